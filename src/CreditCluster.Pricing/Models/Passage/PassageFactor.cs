using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Models.Passage;

/// <summary>
/// First-passage paths that are exact between dates. Each step draws the jumps, which give the step's variance ΔΛ, and
/// then the Brownian motion's end point. Given both ends, the barrier was reached with probability exp(−2x₀x₁/ΔΛ). The
/// crossing is not drawn: its probability is taken out of the path's weight.
/// </summary>
internal sealed class PassageFactor(PassageProcess process, SurvivalCurve survival, TimeGrid timeGrid) : IFactor
{
    private const double Tiny = 1e-300;

    /// <summary>For each step: its end, its deterministic ΔΛ, and what a unit of excess variance adds to ΔΛ.</summary>
    private readonly (double End, double Variance, double Exposure)[] steps =
    [
        .. from step in timeGrid.Steps
           let variance = Math.Max(process.TimeChange.At(step.To) - process.TimeChange.At(step.From), Tiny)
           select (step.To, variance, process.Jumps?.Exposure(step.To - step.From) ?? 0),
    ];

    /// <summary>The survival probability on each observed date.</summary>
    private readonly double[] meanWeights =
        Array.ConvertAll(timeGrid.ObservedIndices, step => Math.Max(survival.Probability(timeGrid.Times[step]), Tiny));

    public bool IsDrivenByNormals => true;

    public IFactorEvolver CreateEvolver<T>(RowPool rows)
        where T : unmanaged, ILanes<T> => new Evolver<T>(this, process, rows);

    private sealed class Evolver<T>(PassageFactor factor, PassageProcess process, RowPool rows) : IFactorEvolver
        where T : unmanaged, ILanes<T>
    {
        private readonly PoissonJumps<T>? jumps =
            process.Jumps is { } given ? new(given.Rate, given.Sizes, rows) : null;

        private readonly double meanReversion = process.Jumps?.MeanReversion ?? 0;
        private readonly Row distance = rows.Rent();
        private readonly Row weight = rows.Rent();
        private readonly Row variance = rows.Rent();

        /// <summary>The excess variance that jumps have left.</summary>
        private readonly Row excess = rows.Rent();

        public void Restart(StreamAddress block)
        {
            jumps?.Restart(block with { Purpose = StreamPurpose.Jumps });
            distance.Values.Fill(process.Distance);
            weight.Values.Fill(1);
            excess.Values.Clear();
        }

        public void TakeLeadingJumps(LeadingJumps leading, long block) => jumps!.TakeLeadingJumps(leading, block);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Advance(int step, Row normals)
        {
            var (end, deterministicVariance, exposure) = factor.steps[step];
            excess.CopyTo(variance);
            variance.Rescale<T>(exposure, deterministicVariance);
            excess.Rescale<T>(Math.Max(1 - meanReversion * exposure, 0), 0);
            jumps?.Apply(end, meanReversion, excess, variance);

            var distances = distance.As<T>();
            var weights = weight.As<T>();
            var variances = variance.As<T>();
            var shocks = normals.As<T>();
            for (var i = 0; i < distances.Length; i++)
            {
                var next = Elementary.AtLeast(T.Fma(T.Sqrt(variances[i]), shocks[i], distances[i]), 0);
                weights[i] *= 1 - Elementary.Exp(Elementary.AtLeast(-2 * distances[i] * next / variances[i], -50));
                distances[i] = next;
            }
        }

        public void Observe(int dateIndex, Observation observation)
        {
            weight.CopyTo(observation.Weight);
            observation.Weight.Rescale<T>(1 / factor.meanWeights[dateIndex], 0);
            if (observation.State is { } state)
                distance.CopyTo(state);
            if (observation.Second is { } second)
                excess.CopyTo(second);
        }
    }
}
