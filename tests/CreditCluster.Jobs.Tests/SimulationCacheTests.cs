using CreditCluster.Jobs.Planning;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Tests;

public sealed class SimulationCacheTests
{
    private const double Megabyte = 1 << 20;

    private readonly SimulationCache<ISimulation> cache = new(capacity: 10 * Megabyte);
    private readonly List<string> prepared = [];

    [Fact]
    public void The_simulation_that_was_used_longest_ago_makes_room()
    {
        var (a, b, c) = (NewSubgroup("a", 4), NewSubgroup("b", 4), NewSubgroup("c", 4));

        Array.ForEach([a, b, a, c, a, b], subgroup => Use(subgroup));

        Assert.Equal(["a", "b", "c", "b"], prepared);
    }

    [Fact]
    public void A_simulation_larger_than_the_cache_is_kept_until_another_is_needed()
    {
        var (large, small) = (NewSubgroup("large", 50), NewSubgroup("small", 1));

        Array.ForEach([large, large, small, large], subgroup => Use(subgroup));

        Assert.Equal(["large", "small", "large"], prepared);
    }

    [Fact]
    public void A_simulation_in_use_is_kept()
    {
        var (a, b) = (NewSubgroup("a", 8), NewSubgroup("b", 8));

        Use(a, _ => Use(b, _ => Use(a)));

        Assert.Equal(["a", "b"], prepared);
    }

    private int Use(Subgroup subgroup, Func<ISimulation, int> use = null) =>
        cache.Use(subgroup, subgroup.Bytes, subgroup.Prepare, use ?? (_ => 0), default);

    private Subgroup NewSubgroup(string name, double megabytes)
    {
        ISimulation Prepare(CancellationToken cancellation)
        {
            prepared.Add(name);
            return new IdleSimulation();
        }

        return new Subgroup(Prepare, PathCost: 1, megabytes * Megabyte);
    }

    private sealed class IdleSimulation : ISimulation
    {
        public SampleStatistics Simulate(long firstBlock, long blocks, LaneWidth width, CancellationToken cancellation) => null;
    }
}
