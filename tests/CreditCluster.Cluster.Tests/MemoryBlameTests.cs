using CsCheck;

namespace CreditCluster.Cluster.Tests;

public class MemoryBlameTests
{
    private const int TooMuch = SimulatedCluster.LimitMegabytes;

    private static readonly Gen<(int Nodes, int Threads, int Seed)> Clusters = Gen.Select(Gen.Int[1, 5], Gen.Int[1, 4], Gen.Int);

    [Fact]
    public void A_job_whose_units_all_kill_fails_after_three_rounds_and_the_job_beside_it_ends() => Clusters.ForAll(20, drawn =>
    {
        var cluster = new SimulatedCluster(drawn.Nodes, drawn.Threads);
        var modest = cluster.Submit(new SimulatedJob("modest", Units: 2_000));
        cluster.RunUntil(() => modest.Done > drawn.Seed % 100);
        var hog = cluster.Submit(new SimulatedJob("hog", Units: 1_000, Megabytes: _ => TooMuch));

        cluster.RunToEnd();

        Assert.Contains("3 times without progress", hog.Failure);
        Assert.Contains("260 MB and growing", hog.Failure);
        Assert.Null(modest.Failure);

        // The first round can take each node, and again as it restarts before its death is noticed.
        Assert.InRange(cluster.MemoryKills, 3, 2 * drawn.Nodes + 2);
    });

    [Fact]
    public void One_unit_that_kills_fails_its_job_although_the_others_finish() => Clusters.ForAll(20, drawn =>
    {
        var cluster = new SimulatedCluster(drawn.Nodes, drawn.Threads);
        var fatal = new Random(drawn.Seed).Next(1_000);
        var hog = cluster.Submit(new SimulatedJob("hog", Units: 1_000, Megabytes: unit => unit == fatal ? TooMuch : 0));
        var modest = cluster.Submit(new SimulatedJob("modest", Units: 2_000));

        cluster.RunToEnd();

        Assert.Contains("outOfMemory", hog.Failure);
        Assert.Null(modest.Failure);
    });

    [Fact]
    public void Jobs_that_fit_alone_but_not_together_both_end()
    {
        var cluster = new SimulatedCluster(nodes: 1, threads: 2);
        var first = cluster.Submit(new SimulatedJob("first", Units: 1_000, Megabytes: unit => unit % 2 == 0 ? 100 : 0));
        var second = cluster.Submit(new SimulatedJob("second", Units: 1_000, UnitSeconds: 0.13, Megabytes: _ => 70));

        cluster.RunToEnd();

        Assert.Equal((null, null), (first.Failure, second.Failure));
        Assert.InRange(cluster.MemoryKills, 1, 4);
    }

    [Fact]
    public void A_job_that_kills_a_node_after_every_few_units_fails_in_the_end()
    {
        var cluster = new SimulatedCluster(nodes: 1, threads: 1);
        var started = 0;
        var job = cluster.Submit(new SimulatedJob("job", Units: 10_000, Megabytes: _ => ++started % 12 == 0 ? TooMuch : 0));

        cluster.RunToEnd();

        Assert.Contains("10 times with little progress", job.Failure);
    }

    [Fact]
    public void Machines_that_are_killed_or_cut_off_at_random_fail_no_job() => Clusters.ForAll(30, drawn =>
    {
        var random = new Random(drawn.Seed);
        var cluster = new SimulatedCluster(drawn.Nodes, drawn.Threads);
        var job = cluster.Submit(new SimulatedJob("job", Units: 3_000, Megabytes: _ => 150 / drawn.Threads));
        for (var fault = 0; fault < 30; fault++)
        {
            cluster.After(150 * random.NextDouble(), () =>
            {
                if (cluster.Nodes.Count == 0)
                    return;

                var node = cluster.Nodes[random.Next(cluster.Nodes.Count)];
                if (random.Next(2) == 0)
                    cluster.Kill(node);
                else
                    cluster.CutOff(node, seconds: 15 * random.NextDouble());
            });
        }

        cluster.RunToEnd();

        Assert.Null(job.Failure);
    });

    [Theory]
    [InlineData(3, false)]
    [InlineData(0.2, true)]
    public void A_long_unit_is_not_blamed_for_nodes_that_die_with_steady_memory_or_that_come_back(double after, bool comesBack)
    {
        var cluster = new SimulatedCluster(nodes: 1, threads: 1);
        var job = cluster.Submit(new SimulatedJob("job", Units: 1, UnitSeconds: 60, Megabytes: _ => 150));
        for (var fault = 0; fault < 5; fault++)
        {
            cluster.RunUntil(() => job.EndedAt is not null || cluster.Nodes is [{ Running: 1 }]);
            var due = cluster.Now + after;
            cluster.RunUntil(() => cluster.Now >= due);
            if (comesBack)
                cluster.CutOff(cluster.Nodes[0], seconds: 12);
            else
                cluster.Kill(cluster.Nodes[0]);
        }

        cluster.RunToEnd();

        Assert.Null(job.Failure);
    }

    [Fact]
    public void A_unit_during_which_every_worker_dies_is_not_tried_for_ever()
    {
        var cluster = new SimulatedCluster(nodes: 1, threads: 1);
        var job = cluster.Submit(new SimulatedJob("job", Units: 1, UnitSeconds: 60, Megabytes: _ => 150));
        var deaths = 0;
        for (; deaths < 30; deaths++)
        {
            cluster.RunUntil(() => job.EndedAt is not null || cluster.Nodes is [{ Running: 1 }]);
            if (job.EndedAt is not null)
                break;

            var due = cluster.Now + 10;
            cluster.RunUntil(() => cluster.Now >= due);
            cluster.Kill(cluster.Nodes[0]);
        }

        Assert.InRange(deaths, 20, 21);
        Assert.Contains("20 workers died one after another", job.Failure);
    }

    [Fact]
    public void A_job_is_not_blamed_for_nodes_that_are_killed_at_different_sizes_while_their_memory_grows()
    {
        var cluster = new SimulatedCluster(nodes: 1, threads: 1);
        var job = cluster.Submit(new SimulatedJob("job", Units: 1, UnitSeconds: 60));
        foreach (var megabytes in new[] { 160, 250, 170, 180, 240 })
        {
            cluster.RunUntil(() => job.EndedAt is not null || cluster.Nodes is [{ Running: 1 }]);
            Assert.Null(job.Failure);
            cluster.Nodes[0].Megabytes = megabytes;
            var due = cluster.Now + 0.6;
            cluster.RunUntil(() => cluster.Now >= due);
            cluster.Kill(cluster.Nodes[0]);
        }

        cluster.RunToEnd();

        Assert.Null(job.Failure);
    }

    [Fact]
    public void Nodes_that_all_die_at_once_while_their_memory_grows_count_once()
    {
        var cluster = new SimulatedCluster(nodes: 20, threads: 1);
        var job = cluster.Submit(new SimulatedJob("job", Units: 100, UnitSeconds: 2, Megabytes: _ => 150));
        cluster.After(1, () => cluster.Nodes.ToList().ForEach(cluster.Kill));

        cluster.RunToEnd();

        Assert.Null(job.Failure);
    }
}
