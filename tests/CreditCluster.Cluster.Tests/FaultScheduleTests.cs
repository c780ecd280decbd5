using Akka.Actor;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Tests;

public class FaultScheduleTests : ClusterSpec
{
    /// <summary>To look into a failure, run <see cref="RunAsync"/> on the seed that it prints.</summary>
    [Fact]
    public Task No_schedule_of_faults_changes_a_result() =>
        Parallel.ForAsync(0, 240, new ParallelOptions { MaxDegreeOfParallelism = 12 }, async (seed, _) =>
        {
            if (await Record.ExceptionAsync(() => RunAsync(seed)) is { } failure)
                Assert.Fail($"The schedule with seed {seed} failed: {failure}");
        });

    [Theory]
    [InlineData("test", 20)]
    [InlineData("another build", 0)]
    public async Task A_job_goes_on_from_saved_progress_unless_another_build_saved_it(string build, long firstUnit)
    {
        // If a fast lease lapsed, an early unit could be queued again behind the one that holds the only thread.
        Pace = Timing.Default;
        var holding = new HashWorkload((_, unit, cancellation) =>
            cancellation.WaitHandle.WaitOne(unit is { Stage: 1, First: >= 20 } ? -1 : 0));
        var first = StartCluster(holding, nodes: 1);
        first.Tell(new StartJob("job", HashWorkload.Job("5;40")), TestActor);
        await FishForMessageAsync<JobProgress>(progress => progress.Done == 0.75, Patience);
        var saved = await first.Ask<JobCheckpoint>(new TakeCheckpoint("job"), Patience);
        Sys.Stop(first);

        var lowest = long.MaxValue;
        var watching = new HashWorkload((_, unit, _) => lowest = Math.Min(lowest, unit.First));
        StartCoordinator(watching, StartNetwork(watching, nodes: 1), build)
            .Tell(new StartJob("job", HashWorkload.Job("5;40"), Checkpoint: saved.Bytes), TestActor);

        Assert.Equal(HashWorkload.Expected("5;40"), (await OutcomeAt(this)).Json);
        Assert.Equal(firstUnit, lowest);
    }

    /// <summary>Draws a cluster, its faults and two jobs, each with the moments at which its coordinator crashes.</summary>
    private async Task RunAsync(int seed)
    {
        var random = new Random(seed);
        double Chance(double most) => random.Next(3) == 0 ? 0 : most * random.NextDouble();
        string Stage() => string.Join(',', Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(0, 14)));
        var faults = new Faults(seed, Lose: Chance(0.15), Repeat: Chance(0.4), Delay: Chance(0.3), Kill: Chance(0.04));
        string[] shapes = [$"{Stage()};{Stage()};1", $"{Stage()},{random.Next(60)};2"];
        var crashes = new Queue<double>(Enumerable.Range(0, random.Next(3)).Select(_ => random.NextDouble()).Order());
        var workload = new HashWorkload();
        var network = StartNetwork(workload, random.Next(1, 5), faults, threads: random.Next(1, 4));
        var owner = CreateTestProbe();

        Dictionary<string, byte[]> unfinished = shapes.ToDictionary(shape => shape, _ => (byte[])null);
        IActorRef Boot()
        {
            var started = StartCoordinator(workload, network);
            foreach (var (shape, checkpoint) in unfinished)
                started.Tell(new StartJob(shape, HashWorkload.Job(shape), random.Next(2), checkpoint), owner);

            return started;
        }

        var (coordinator, crashing) = (Boot(), (string)null);
        while (unfinished.Count > 0)
        {
            switch (await owner.ReceiveOneAsync(Patience) ?? throw new TimeoutException("The job has stalled."))
            {
                case JobFinished { Id: var shape, Outcome: Outcome outcome }:
                    Assert.Equal(HashWorkload.Expected(shape), outcome.Json);
                    unfinished.Remove(shape);
                    break;
                case JobProgress progress when crashing is null && crashes.TryPeek(out var moment) && progress.Done >= moment:
                    crashes.Dequeue();
                    coordinator.Tell(new TakeCheckpoint(crashing = progress.Id), owner);
                    break;
                case JobCheckpoint checkpoint when unfinished.ContainsKey(crashing):
                    unfinished[crashing] = checkpoint.Bytes ?? unfinished[crashing];
                    Sys.Stop(coordinator);
                    (coordinator, crashing) = (Boot(), null);
                    break;
            }
        }

        Array.ForEach([coordinator, network], Sys.Stop);
    }
}
