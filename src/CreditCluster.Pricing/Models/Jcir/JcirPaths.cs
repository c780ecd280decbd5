using System.Runtime.CompilerServices;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Simulation;
using CreditCluster.Pricing.Simulation.Schemes;

namespace CreditCluster.Pricing.Models.Jcir;

/// <summary>Paths of y and of ∫y. The shift cancels from a path's relative weight, exp(−∫y)/E[exp(−∫y)].</summary>
internal sealed class JcirPaths(JcirModel model, SurvivalCurve unshifted, Timeline timeline, Scheme scheme) : IPathModel
{
    private readonly JcirModel model = model;
    private readonly Timeline timeline = timeline;
    private readonly double[] logMeanWeights = Array.ConvertAll(timeline.Observed, step => unshifted.LogProbability(timeline.Times[step]));

    private readonly DiffusionStep[] steps =
        [.. timeline.Times.Zip(timeline.Times.Skip(1), (from, to) => new DiffusionStep(model.DiffusionAfter((from + to) / 2), to - from))];

    public IPathGenerator CreateGenerator<T>(RowPool rows)
        where T : unmanaged, ILanes<T> => new Generator<T>(this, Stepper<T>.For(scheme, rows), rows);

    private sealed class Generator<T>(JcirPaths paths, Stepper<T> stepper, RowPool rows) : IPathGenerator
        where T : unmanaged, ILanes<T>
    {
        private readonly ExponentialJumps<T> jumps = new(paths.model.JumpRate, paths.model.JumpMean, rows);
        private readonly Row integral = rows.Rent();
        private Row level = rows.Rent();
        private Row next = rows.Rent();

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Generate(StreamAddress block, Observation[] observations, CancellationToken cancellation)
        {
            stepper.Restart(block with { Purpose = StreamPurpose.Diffusion });
            jumps.Restart(block with { Purpose = StreamPurpose.Jumps });
            level.Values.Fill(paths.model.Initial);
            integral.Values.Clear();

            var reached = 0;
            for (var i = 0; i < observations.Length; i++)
            {
                for (; reached < paths.timeline.Observed[i]; reached++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    ref readonly var step = ref paths.steps[reached];
                    stepper.Advance(step, level, next);
                    AddTrapezoid(step.Length);
                    jumps.Apply(paths.timeline.Times[reached + 1], step.Diffusion.MeanReversion, next, integral);
                    (level, next) = (next, level);
                }

                Observe(observations[i], paths.logMeanWeights[i]);
            }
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

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Observe(Observation observation, double logMeanWeight)
        {
            var sums = integral.As<T>();
            var weights = observation.Weight.As<T>();
            for (var i = 0; i < weights.Length; i++)
                weights[i] = Elementary.Exp(-logMeanWeight - sums[i]);

            if (observation.State is null)
                return;

            var levels = level.As<T>();
            var states = observation.State.As<T>();
            for (var i = 0; i < states.Length; i++)
                states[i] = Elementary.AtLeast(levels[i], stepper.IntensityFloor);
        }
    }
}
