using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Paths.Schemes;
using CsCheck;
using MathNet.Numerics.Distributions;

namespace CreditCluster.Pricing.Tests;

/// <summary>Expected ends come from the formulas of Andersen (2008), section 3.2, as he writes them.</summary>
public sealed class QuadraticExponentialTests
{
    private static readonly Gen<(double Kappa, double Theta, double Nu, double Length, int Seed)> Steps =
        Gen.Select(Gen.Double[0.05, 3], Gen.Double[0.001, 0.1], Gen.Double[0.02, 1], Gen.Double[0.01, 1], Gen.Int);

    [Fact]
    public void Every_path_takes_Andersens_step_in_either_branch_with_the_same_bits_at_every_width() => Steps.ForAll(60, drawn =>
    {
        var (kappa, theta, nu, length, seed) = drawn;
        var (random, starts, normals) = (new Random(seed), new Row(), new Row());
        for (var path = 0; path < Row.Length; path++)
        {
            starts.Values[path] = path % 10 == 0 ? 0 : Math.Pow(10, -6 * random.NextDouble());
            normals.Values[path] = Normal.Sample(random, 0, 2);
        }

        var step = new OneStep(new DiffusionStep(new SquareRootDiffusion(kappa, kappa * theta, nu), length), starts, normals);
        var (ends, integrals) = step.Run(LaneWidth.Bits256);

        Assert.Equal(ends, step.Run(LaneWidth.Bits128).Ends);
        Assert.Equal(ends, step.Run(LaneWidth.Bits512).Ends);
        for (var path = 0; path < Row.Length; path++)
        {
            var (y, decay) = (starts.Values[path], Math.Exp(-kappa * length));
            var mean = theta + (y - theta) * decay;
            var variance = nu * nu * (1 - decay) / kappa * (y * decay + theta * (1 - decay) / 2);
            Near.Absolute(Andersen(mean, variance, normals.Values[path]), ends[path], 1e-11 * (mean + ends[path] + variance / mean));
            Near.Relative(length * (y + ends[path]) / 2, integrals[path], 1e-15);
        }
    });

    [Fact]
    public void Without_volatility_all_paths_have_the_same_end()
    {
        var (starts, normals) = (new Row(), new Row());
        starts.Values.Fill(0.03);
        normals.Values[..100].Fill(2);
        var step = new OneStep(new DiffusionStep(new SquareRootDiffusion(0.4, 0.4 * 0.01, 0), 0.5), starts, normals);

        Near.Relative(0.01 + 0.02 * Math.Exp(-0.2), Assert.Single(step.Run(Kernels.Widest).Ends.Distinct()), 1e-15);
    }

    private static double Andersen(double mean, double variance, double z)
    {
        var psi = variance / (mean * mean);
        if (psi <= 1.5)
        {
            var b2 = 2 / psi - 1 + Math.Sqrt(2 / psi) * Math.Sqrt(2 / psi - 1);
            return mean / (1 + b2) * Math.Pow(Math.Sqrt(b2) + z, 2);
        }

        var p = (psi - 1) / (psi + 1);
        var beta = (1 - p) / mean;
        return Math.Max(Math.Log((1 - p) / Normal.CDF(0, 1, -z)) / beta, 0);
    }

    private sealed class OneStep(DiffusionStep step, Row starts, Row normals) : IKernel<(double[] Ends, double[] Integrals)>
    {
        public (double[] Ends, double[] Integrals) Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var (ends, integrals) = (new Row(), new Row());
            new QuadraticExponential<T>().AdvanceAndIntegrate(step, starts, normals, ends, integrals);
            return (ends.Values.ToArray(), integrals.Values.ToArray());
        }
    }
}
