using System.Runtime.CompilerServices;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Simulation;
using CreditCluster.Pricing.Simulation.Schemes;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>Paths of y and of ∫y. Any shift cancels from a path's relative weight, exp(−∫y)/E[exp(−∫y)].</summary>
internal sealed class SquareRootFactor(SquareRootProcess process, Timeline timeline, Scheme scheme) : IFactor
{
    private readonly SquareRootProcess process = process;
    private readonly double[] times = timeline.Times;
    private readonly double[] logMeanWeights = Array.ConvertAll(timeline.Observed, step => process.LogProbability(timeline.Times[step]));

    private readonly DiffusionStep[] steps =
        [.. timeline.Steps.Select(step => new DiffusionStep(process.After((step.From + step.To) / 2), step.To - step.From))];

    public bool TakesNormals => scheme != Scheme.Exact;

    /// <inheritdoc cref="CreditModel.Objection"/>
    public static string? Objection(Scheme scheme, ShortRate? rate) => scheme == Scheme.Exact && rate is { Correlation: not 0 }
        ? "\"exact\" draws no Brownian motion that the short rate could be correlated with; \"qe\" does"
        : null;

    public IFactorWalk Walk<T>(RowPool rows)
        where T : unmanaged, ILanes<T> => new Walker<T>(this, Stepper<T>.For(scheme, rows), rows);

    private sealed class Walker<T>(SquareRootFactor factor, Stepper<T> stepper, RowPool rows) : IFactorWalk
        where T : unmanaged, ILanes<T>
    {
        private readonly ExponentialJumps<T> jumps = new(factor.process.Jumps.Rate, factor.process.Jumps.Mean, rows);
        private readonly Row integral = rows.Rent();
        private Row level = rows.Rent();
        private Row next = rows.Rent();

        public void Restart(StreamAddress block)
        {
            stepper.Restart(block with { Purpose = StreamPurpose.Diffusion });
            jumps.Restart(block with { Purpose = StreamPurpose.Jumps });
            level.Values.Fill(factor.process.Initial);
            integral.Values.Clear();
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Advance(int step, Row normals)
        {
            ref readonly var current = ref factor.steps[step];
            stepper.Advance(current, level, normals, next);
            AddTrapezoid(current.Length);
            jumps.Apply(factor.times[step + 1], current.Diffusion.MeanReversion, next, integral);
            (level, next) = (next, level);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Observe(int place, Observation observation)
        {
            observation.SetWeights<T>(integral, factor.logMeanWeights[place]);
            if (observation.State is null)
                return;

            var levels = level.As<T>();
            var states = observation.State.As<T>();
            for (var i = 0; i < states.Length; i++)
                states[i] = Elementary.AtLeast(levels[i], stepper.IntensityFloor);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddTrapezoid(double length)
        {
            T floor = stepper.IntensityFloor;
            T half = length / 2;
            var starts = level.As<T>();
            var ends = next.As<T>();
            var sums = integral.As<T>();
            for (var i = 0; i < sums.Length; i++)
                sums[i] = T.Fma(half, Elementary.AtLeast(starts[i], floor) + Elementary.AtLeast(ends[i], floor), sums[i]);
        }
    }
}
