using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Paths.Schemes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>
/// <see cref="SquareRootProcess.Transform"/> for u = 0 and v = 1, from one date to many times, with a time in each
/// vector lane.
/// </summary>
internal sealed class SquareRootTransforms(SquareRootProcess process, double from, double[] times)
    : IKernel<(double[] A, double[] B)>
{
    /// <summary>A and B of E[exp(−∫y) | y(from)] = exp(A − B y(from)), up to each time.</summary>
    /// <param name="times">In increasing order, and none before <paramref name="from"/>.</param>
    public static (double[] A, double[] B) Of(SquareRootProcess process, double from, double[] times) =>
        new SquareRootTransforms(process, from, times).Run(Kernels.Widest);

    /// <summary>ln E[exp(−∫y)] from today to each of some increasing times.</summary>
    public static double[] LogProbabilities(SquareRootProcess process, double[] times)
    {
        var (logs, b) = Of(process, 0, times);
        for (var i = 0; i < logs.Length; i++)
            logs[i] -= b[i] * process.Initial;

        return logs;
    }

    [MethodImpl(AggressiveOptimization)]
    public (double[] A, double[] B) Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var allA = new double[times.Length];
        var allB = new double[times.Length];
        Span<T> vectors = [default, default, default];
        var lanes = MemoryMarshal.Cast<T, double>(vectors);
        for (var first = 0; first < times.Length; first += T.Count)
        {
            var count = Math.Min(T.Count, times.Length - first);
            for (var lane = 0; lane < T.Count; lane++)
                lanes[2 * T.Count + lane] = times[first + Math.Min(lane, count - 1)];

            vectors[0] = 0;
            vectors[1] = 0;
            var to = times[first + count - 1];
            for (var regime = process.RegimeBefore(to); to > from; regime--)
            {
                // A time before the regime spends none in it, which leaves its A and B at zero.
                var start = process.StartOf(regime, from);
                var tau = Elementary.AtLeast(Elementary.AtMost(vectors[2], to) - start, 0);
                vectors[0] += Solve(process.Regimes[regime], tau, ref vectors[1]);
                to = start;
            }

            for (var lane = 0; lane < count; lane++)
            {
                allA[first + lane] = lanes[lane];
                allB[first + lane] = lanes[T.Count + lane];
            }
        }

        return (allA, allB);
    }

    /// <summary>∫ g/(1 + k g) over [0, τ], by its series where the closed form cancels.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static T Ramp<T>(T k, double delta, T tau, T g)
        where T : unmanaged, ILanes<T>
    {
        var rate = delta + k;
        var closedForm = (tau - g * LaneMeans.Reciprocal(k * g)) / rate;
        var p = (rate + k) * tau;
        var q = k * rate * tau * tau;
        var series = 0.5 - 1.0 / 6 * p + 1.0 / 24 * (p * p + 2 * q) - 1.0 / 120 * p * (p * p + 8 * q);
        return T.Select((delta + T.Abs(k)) * tau > 1e-3, closedForm, tau * tau * series);
    }

    /// <summary>Solves the Riccati equations over one regime, as <see cref="SquareRootProcess"/> does.</summary>
    /// <param name="b">B at the regime's end on entry, and at its start on return.</param>
    /// <returns>The regime's part of A.</returns>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private T Solve<T>(SquareRootDiffusion diffusion, T tau, ref T b)
        where T : unmanaged, ILanes<T>
    {
        var kappa = diffusion.MeanReversion;
        var nu2 = diffusion.Variance;
        var delta = Math.Sqrt(kappa * kappa + 2 * nu2);
        var u = b;
        var g = tau * LaneMeans.Decay(delta * tau);
        var n = 1 - (delta + kappa) / 2 * u;
        var m = nu2 / 2 * u - (delta > 0 ? nu2 / (delta + kappa) : 0);
        var slope = 1 - (kappa + nu2 / 2 * u) * u;
        b = (u + n * g) / (1 + m * g);

        var a = diffusion.Offset * (u + tau - b) - diffusion.Inflow * (u * tau + slope * Ramp(m, delta, tau, g));
        if (!process.Jumps.Occur)
            return a;

        var gamma = process.Jumps.Mean;
        var share = 1 / (1 + gamma * u);
        var ramp = Ramp((m + gamma * n) * share, delta, tau, g);
        return a - process.Jumps.Rate * gamma * share * (u * tau + slope * share * ramp);
    }
}
