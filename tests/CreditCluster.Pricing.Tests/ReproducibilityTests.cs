using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.HullWhite;
using CreditCluster.Pricing.Models.Jcir;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation;
using CsCheck;
using static CreditCluster.Pricing.Tests.Issuers;

namespace CreditCluster.Pricing.Tests;

/// <summary>One job has one answer, and any amount of it can be simulated in the same memory.</summary>
public sealed class ReproducibilityTests
{
    private static readonly Contract[] Contracts =
        [new CdsOption(new TextbookCdsSchedule(1, 5), Strike: 0.02), new Cds(new TextbookCdsSchedule(0, 1.5)), new Survival(0.8)];

    public static TheoryData<Scheme> Schemes => [.. Enum.GetValues<Scheme>()];

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Every_lane_width_gives_the_same_bits(Scheme scheme)
    {
        var simulation = Simulation(paths: 1_400, scheme);
        var narrowest = simulation.Simulate(0, 3, LaneWidth.Bits128);

        Assert.True(double.IsFinite(narrowest.Moments.Estimates(0)[0].Value));
        Assert.Equal(narrowest.ToBytes(), simulation.Simulate(0, 3, LaneWidth.Bits256).ToBytes());
        Assert.Equal(narrowest.ToBytes(), simulation.Simulate(0, 3, LaneWidth.Bits512).ToBytes());
    }

    [Fact]
    public void Any_split_into_aligned_batches_gives_the_same_bits() =>
        Gen.Select(Gen.Int[2, 20 * Row.Length], Gen.Enum<Scheme>(), Gen.Int).ForAll(40, drawn =>
        {
            var (paths, scheme, random) = (drawn.Item1, drawn.Item2, new Random(drawn.Item3));
            var (simulation, blocks) = (Simulation(paths, scheme), new SimulationSettings(paths).Blocks);

            // Each subtree is one batch or is split again, and its later half is simulated first.
            SampleStatistics Subtree(long first, long size)
            {
                if (size == 1 || (size < blocks && random.Next(3) == 0))
                    return SampleStatistics.FromBytes(simulation.Simulate(first, Math.Min(size, blocks - first), Kernels.Widest).ToBytes());

                if (first + size / 2 >= blocks)
                    return Subtree(first, size / 2);

                var later = Subtree(first + size / 2, size / 2);
                var earlier = Subtree(first, size / 2);
                earlier.Append(later);
                return earlier;
            }

            Assert.Equal(simulation.Simulate(0, blocks, Kernels.Widest).ToBytes(), Subtree(0, 32).ToBytes());
        });

    [Fact]
    public void Threads_can_share_a_simulation()
    {
        var simulation = Simulation(paths: 32 * Row.Length);
        byte[] Block(int block) => simulation.Simulate(block, 1, Kernels.Widest).ToBytes();

        Assert.Equal(Enumerable.Range(0, 32).Select(Block), Enumerable.Range(0, 32).AsParallel().AsOrdered().Select(Block));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(511)]
    [InlineData(512)]
    [InlineData(513)]
    [InlineData(10_007)]
    public void Exactly_the_paths_asked_for_are_counted(long paths) =>
        Assert.Equal(paths, Simulation(paths).Simulate(0, new SimulationSettings(paths).Blocks, Kernels.Widest).Moments.Count);

    [Fact]
    public void The_last_block_of_a_trillion_paths_is_cut_short() =>
        Assert.Equal(7, Simulation((1L << 40) + 7).Simulate((1L << 40) / Row.Length, 1, Kernels.Widest).Moments.Count);

    [Fact]
    public void Another_seed_or_issuer_has_other_paths()
    {
        static byte[] Bits(string name, ulong seed) =>
            Valuing.EngineOf(new IssuerSimulationGroup(name, Model4.On(), Contracts, new(Row.Length, seed))).Simulate(
                0, 1, Kernels.Widest).ToBytes();

        Assert.Equal(Bits("A", 1), Bits("A", 1));
        Assert.NotEqual(Bits("A", 1), Bits("A", 2));
        Assert.NotEqual(Bits("A", 1), Bits("B", 1));
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void The_path_loop_allocates_nothing(Scheme scheme)
    {
        var simulation = Simulation(paths: 1_000_000, scheme);
        long Allocated(long blocks)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            simulation.Simulate(64, blocks, Kernels.Widest);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // A first run fills the thread's pool of rows, and a collection that another test causes adds to a run's count.
        long Least(long blocks) => Enumerable.Range(0, 5).Min(_ => Allocated(blocks));

        // Both counts need a merge tree of the same depth. One object for each block would be 744 bytes.
        Assert.InRange(Least(63) - Least(32), -500, 500);
    }

    [Fact]
    public void A_simulation_can_be_cancelled() => Assert.Throws<OperationCanceledException>(
        () => Simulation(paths: 1L << 40).Simulate(0, 1L << 31, Kernels.Widest, new CancellationToken(canceled: true)));

    [Fact]
    public void Paths_stop_at_expiry_and_step_on_every_date_and_knot()
    {
        Contract[] option = [new CdsOption(new TextbookCdsSchedule(1, 5), Strike: 0.02)];

        Assert.Equal(52, Model4.On().Group(new(), option).Steps);
        Assert.Equal(53, Stepped.On().Group(new(), option).Steps);
        Assert.Equal(54, Stepped.On().Group(new(), [.. option, new Survival(0.01)]).Steps);
    }

    /// <summary>It has jumps and, where the scheme allows that, an intensity that reaches zero, so that every branch is taken.</summary>
    /// <remarks>Each kind of short rate, and each way of sampling, goes with some of the schemes.</remarks>
    private static MonteCarlo Simulation(long paths, Scheme scheme = Scheme.Qe)
    {
        var model = scheme == Scheme.Implicit ? Model4 : FellerViolated with { JumpRate = 1, JumpMean = 0.02 };
        var rate = scheme switch
        {
            Scheme.Milstein => new ShortRate(new CirModel(0.01, 0.2, 0.02, 0.2), Correlation: 0.5),
            Scheme.Diop => new ShortRate(new HullWhiteModel(0.1, 0.01), Correlation: -0.5),
            _ => null,
        };
        var settings = new SimulationSettings(paths, Seed: 9, StepsPerYear: 8, scheme)
        {
            Sampler = scheme is Scheme.Milstein or Scheme.Implicit ? Sampler.Sobol : Sampler.Pseudo,
            IsAntithetic = scheme is Scheme.Implicit or Scheme.Euler && paths % 2 == 0 && paths > 2,
            UsesControls = scheme is Scheme.Diop or Scheme.Implicit,
            HalvesStep = scheme is Scheme.Milstein or Scheme.Euler,
        };
        return model.On(curve: null, rate).Prepare(settings, Contracts);
    }
}
