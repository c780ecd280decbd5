using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Paths.Schemes;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>
/// Monte Carlo paths of a square-root process y and of ∫y. Any shift cancels from a path's relative weight,
/// exp(−∫y)/E[exp(−∫y)].
/// </summary>
/// <remarks>
/// The scheme steps the level, which is y plus its regime's offset. Below zero the level has no diffusion, and follows
/// its drift.
/// </remarks>
internal sealed class SquareRootFactor : IFactor
{
    private readonly SquareRootProcess process;
    private readonly Scheme scheme;
    private readonly double[] times;
    private readonly DiffusionStep[] steps;
    private readonly bool canBeNegative;

    /// <summary>ln E[exp(−∫level)] on each observed date.</summary>
    private readonly double[] logMeanWeights;

    public SquareRootFactor(SquareRootProcess process, TimeGrid timeGrid, Scheme scheme)
    {
        this.process = process;
        this.scheme = scheme;
        times = timeGrid.Times;
        steps =
        [
            .. from step in timeGrid.Steps
               select new DiffusionStep(process.After((step.From + step.To) / 2), step.To - step.From),
        ];
        canBeNegative = process.NegativeFrom(times[^1]) is not null;

        var offsets = new double[times.Length];
        for (var i = 0; i < steps.Length; i++)
            offsets[i + 1] = offsets[i] + steps[i].Diffusion.Offset * steps[i].Length;

        logMeanWeights = Array.ConvertAll(
            timeGrid.ObservedIndices, step => process.LogProbability(times[step]) - offsets[step]);
    }

    public bool IsDrivenByNormals => scheme != Scheme.Exact;

    /// <inheritdoc cref="CreditModel.SchemeError"/>
    public static string? Objection(Scheme scheme, ShortRate? rate) =>
        scheme == Scheme.Exact && rate is { Correlation: not 0 }
            ? "\"exact\" draws no Brownian motion that the short rate could be correlated with; \"qe\" does"
            : null;

    public IFactorEvolver CreateEvolver<T>(RowPool rows)
        where T : unmanaged, ILanes<T> => new Evolver<T>(this, Stepper<T>.For(scheme), rows);

    private sealed class Evolver<T>(SquareRootFactor factor, Stepper<T> stepper, RowPool rows) : IFactorEvolver
        where T : unmanaged, ILanes<T>
    {
        private readonly PoissonJumps<T> jumps =
            new(factor.process.Jumps.Rate, JumpSizes.Exponential(factor.process.Jumps.Mean), rows);

        private readonly Row integral = rows.Rent();
        private readonly Row positivePart = rows.Rent();
        private readonly double floor = factor.canBeNegative ? double.NegativeInfinity : stepper.IntensityFloor;
        private Row level = rows.Rent();
        private Row next = rows.Rent();
        private double offset;

        public void Restart(StreamAddress block)
        {
            stepper.Restart(block with { Purpose = StreamPurpose.Diffusion });
            jumps.Restart(block with { Purpose = StreamPurpose.Jumps });
            level.Values.Fill(factor.process.Initial);
            integral.Values.Clear();
            offset = 0;
        }

        public void TakeLeadingJumps(LeadingJumps leading, long block) => jumps.TakeLeadingJumps(leading, block);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Advance(int step, Row normals)
        {
            ref readonly var current = ref factor.steps[step];
            if (current.Diffusion.Offset != offset)
                MoveOffset(current.Diffusion.Offset);

            if (factor.canBeNegative)
                AdvanceFromAnyLevel(current, normals);
            else
                stepper.AdvanceAndIntegrate(current, level, normals, next, integral);

            jumps.Apply(factor.times[step + 1], current.Diffusion.MeanReversion, next, integral);
            (level, next) = (next, level);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Observe(int dateIndex, Observation observation)
        {
            observation.SetWeights<T>(integral, factor.logMeanWeights[dateIndex]);
            if (observation.State is null)
                return;

            var levels = level.As<T>();
            var states = observation.State.As<T>();
            for (var i = 0; i < states.Length; i++)
                states[i] = Elementary.AtLeast(levels[i], floor) - offset;
        }

        /// <summary>Moves the levels to a new regime's offset, which leaves y unchanged.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void MoveOffset(double to)
        {
            foreach (ref var value in level.As<T>())
                value += to - offset;

            offset = to;
        }

        /// <summary>
        /// Takes a step where the level or the inflow may be negative. The scheme gets their positive parts. The
        /// negative parts are added with their decay, which preserves the mean.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AdvanceFromAnyLevel(in DiffusionStep step, Row normals)
        {
            var starts = level.As<T>();
            var parts = positivePart.As<T>();
            var ends = next.As<T>();
            for (var i = 0; i < parts.Length; i++)
                parts[i] = Elementary.AtLeast(starts[i], 0);

            var inflow = step.Diffusion.Inflow;
            var positiveStep = step with { Diffusion = step.Diffusion with { Inflow = Math.Max(inflow, 0) } };
            stepper.Advance(positiveStep, positivePart, normals, next);

            T decay = step.Decay;
            T outflow = Math.Min(inflow, 0) * step.DecayedLength;
            for (var i = 0; i < ends.Length; i++)
                ends[i] += T.Fma(decay, starts[i] - parts[i], outflow);

            Stepper<T>.AddTrapezoid(step.Length, floor, level, next, integral);
        }
    }
}
