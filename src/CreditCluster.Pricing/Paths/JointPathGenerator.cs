using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;

namespace CreditCluster.Pricing.Paths;

/// <summary>One issuer among those that are simulated together.</summary>
/// <param name="Number">Its number in the <see cref="IntensityCorrelation"/>.</param>
/// <param name="Streams">The address of its random streams, before a block and a purpose are chosen.</param>
/// <param name="Factors">Its factor, and the same with other parameters. All take the same random numbers.</param>
internal sealed record PathMember(int Number, StreamAddress Streams, List<IFactor> Factors);

/// <summary>
/// Generates the paths of many issuers at once, with correlated Brownian motions and independent jumps. Only the last
/// few observations are kept, so memory does not grow with the dates. An instance is immutable, and threads share it.
/// </summary>
internal sealed class JointPathGenerator
{
    private readonly PathMember[] members;
    private readonly int[] observedSteps;
    private readonly int depth;
    private readonly CorrelationFactor correlation;

    /// <summary>Each member's position among those that normals drive; null for any other.</summary>
    private readonly int?[] motions;

    /// <summary>Prepares the correlations.</summary>
    /// <param name="depth">The number of consecutive observations that are needed at once.</param>
    public JointPathGenerator(PathMember[] members, IntensityCorrelation correlation, TimeGrid timeGrid, int depth)
    {
        static bool IsDriven(PathMember member) => member.Factors[0].IsDrivenByNormals;
        this.members = members;
        this.depth = depth;
        this.correlation = new CorrelationFactor(correlation, [.. members.Where(IsDriven).Select(each => each.Number)]);
        observedSteps = timeGrid.ObservedIndices;
        var motionCount = 0;
        motions = Array.ConvertAll(members, member => IsDriven(member) ? motionCount++ : (int?)null);
    }

    /// <summary>Generates blocks of paths on one thread, without allocating.</summary>
    public sealed class BlockGenerator<T>
        where T : unmanaged, ILanes<T>
    {
        private readonly JointPathGenerator generator;
        private readonly CorrelatedNormals<T> normals;

        /// <summary>Stands for the normals of a member that takes none.</summary>
        private readonly Row unused;

        /// <summary>By member and factor.</summary>
        private readonly IFactorEvolver[][] evolvers;

        /// <summary>By member, factor, and the observation's index modulo the depth.</summary>
        private readonly Observation[][][] observations;

        private int step;

        public BlockGenerator(JointPathGenerator generator, RowPool rows)
        {
            Observation[] NewObservations() =>
                [.. Enumerable.Range(0, generator.depth).Select(_ => new Observation(rows.Rent(), rows.Rent()))];

            this.generator = generator;
            normals = new CorrelatedNormals<T>(generator.correlation, rows);
            unused = rows.Rent();
            evolvers = Array.ConvertAll(
                generator.members, member => member.Factors.Select(factor => factor.CreateEvolver<T>(rows)).ToArray());
            observations = Array.ConvertAll(evolvers, ofMember => Array.ConvertAll(ofMember, _ => NewObservations()));
        }

        /// <summary>One of the last few observations of a member's factor.</summary>
        public Observation At(int member, int factor, int observation) =>
            observations[member][factor][observation % generator.depth];

        /// <summary>Starts a block of paths at time 0.</summary>
        public void Restart(long block)
        {
            step = 0;
            for (var member = 0; member < evolvers.Length; member++)
            {
                var streams = generator.members[member].Streams with { Block = block };
                if (generator.motions[member] is { } motion)
                    normals.Restart(motion, streams with { Purpose = StreamPurpose.Diffusion });

                foreach (var evolver in evolvers[member])
                    evolver.Restart(streams);
            }
        }

        /// <summary>Steps all the members to the next observation date, and observes them there.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AdvanceTo(int observation, CancellationToken cancellation)
        {
            var lastStep = generator.observedSteps[observation];
            do
            {
                var count = Math.Min(lastStep - step, CorrelatedNormals<T>.MaxSteps);
                normals.BeginSteps(count);
                for (var member = 0; member < evolvers.Length; member++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Advance(member, count);
                    for (var factor = 0; factor < evolvers[member].Length && step + count == lastStep; factor++)
                        evolvers[member][factor].Observe(observation, At(member, factor, observation));
                }

                step += count;
            }
            while (step < lastStep);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Advance(int member, int count)
        {
            for (var offset = 0; offset < count; offset++)
            {
                var drawn = generator.motions[member] is { } motion ? normals.Draw(motion, offset) : unused;
                foreach (var evolver in evolvers[member])
                    evolver.Advance(step + offset, drawn);
            }
        }
    }
}
