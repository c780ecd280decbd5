using System.Text;
using CreditCluster.Cluster.Aggregation;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Cluster.Storage;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Planning;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Results;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Cluster.Tests;

public class FaultTests : ClusterSpec
{
    private static readonly Job Swaptions = JobFile.Parse(
        """
        {
          "discount": { "rate": 0.03 },
          "issuers": [
            { "id": "A", "quotes": [ { "maturity": 5, "spreadBp": 277 } ] },
            { "id": "B", "hazard": 0.05, "optionQuotes": [ { "expiry": 1, "maturity": 3, "moneyness": 1, "impliedVol": 0.2 } ] }
          ],
          "calibration": { "starts": 48, "fixed": ["meanReversion", "longRunMean", "volatility", "jumpRate", "jumpMean"] },
          "model": { "type": "jcir", "initial": 0.01, "meanReversion": 0.4, "longRunMean": 0.012, "volatility": 0.09,
                     "jumpRate": 0.5, "jumpMean": 0.008 },
          "trades": [
            { "id": "a", "issuer": "A", "type": "cdsOption", "expiry": 1, "maturity": 5, "strikeBp": 280 },
            { "id": "b", "issuer": "B", "type": "cdsOption", "exerciseDates": [0.5, 1], "maturity": 5, "strikeBp": 300 },
            { "id": "c", "issuer": "B", "type": "cds", "maturity": 5 }
          ],
          "method": { "type": "monteCarlo", "paths": 10001, "stepsPerYear": 4 }
        }
        """u8.ToArray(),
        "job");

    private static readonly Lazy<Task<string>> Undisturbed = new(async () =>
    {
        await using var cluster = new LocalCluster(new PricingWorkload(), threads: 1);
        return ResultDocument.Parse((await cluster.RunAsync(Swaptions.Blob).WaitAsync(Patience)).Json).Fingerprint;
    });

    [Theory]
    [InlineData(0.2, 0, 0, 0)]
    [InlineData(0, 0.5, 0, 0)]
    [InlineData(0, 0, 0.4, 0)]
    [InlineData(0.1, 0.2, 0.2, 0.03)]
    public async Task Units_that_are_lost_repeated_or_reordered_change_no_bit(double lose, double repeat, double delay, double kill)
    {
        var coordinator = StartCluster(new PricingWorkload(batchPaths: 512), nodes: 3, new Faults(Seed: 1, lose, repeat, delay, kill));

        coordinator.Tell(new StartJob("job", Swaptions.Blob), TestActor);

        var result = ResultDocument.Parse((await OutcomeAt(this)).Json);
        Assert.Equal(await Undisturbed.Value, result.Fingerprint);
        Assert.Equal(2 * 3 + 1 + 1 + 2 * 20, result.Run.Batches.Values.Sum());
    }

    [Fact]
    public async Task A_crash_after_any_unit_of_any_stage_changes_no_bit()
    {
        static IPlan NewPlan() => new PricingWorkload(batchPaths: 4096).Open(Swaptions.Blob);
        var run = new JobRun(NewPlan(), new Checkpoint());
        while (run.Stage is not null)
        {
            var unit = run.Units().Last();
            run.Add(new UnitValue(unit, NewPlan().Run(unit, run.Finished, CancellationToken.None), "node", 128));
            run = new JobRun(NewPlan(), Checkpoint.Parser.ParseFrom(run.Save("build").ToByteArray()));
        }

        Assert.Equal(JobStatus.Succeeded, run.Assemble().Status);
        Assert.Equal(await Undisturbed.Value, ResultDocument.Parse(run.Assemble().Json).Fingerprint);
    }

    [Fact]
    public async Task A_unit_that_always_throws_fails_its_own_job_with_the_cause()
    {
        var workload = new HashWorkload((job, unit, _) =>
        {
            if (job == "9" && unit.First == 4)
                throw new InvalidOperationException("poisoned");
        });
        var coordinator = StartCluster(workload, nodes: 2);
        var other = CreateTestProbe();

        coordinator.Tell(new StartJob("bad", HashWorkload.Job("9")), TestActor);
        coordinator.Tell(new StartJob("good", HashWorkload.Job("50;50")), other);

        var failure = await OutcomeAt(this);
        Assert.Equal(JobStatus.Failed, failure.Status);
        Assert.Contains("poisoned", Encoding.UTF8.GetString(failure.Json));
        Assert.Equal(HashWorkload.Expected("50;50"), (await OutcomeAt(other)).Json);
    }

    [Fact]
    public async Task A_unit_that_always_throws_is_tried_three_times()
    {
        Pace = new Timing(Heartbeat: TimeSpan.FromSeconds(10));
        var tries = 0;
        var workload = new HashWorkload((_, _, _) =>
            throw new InvalidOperationException($"poisoned, try {Interlocked.Increment(ref tries)}"));

        StartCluster(workload, nodes: 1).Tell(new StartJob("job", HashWorkload.Job("1")), TestActor);

        Assert.Contains("poisoned, try 3", Encoding.UTF8.GetString((await OutcomeAt(this)).Json));
        Assert.Equal(3, tries);
    }

    [Fact]
    public async Task A_job_that_takes_the_memory_fails_and_one_whose_units_threw_beside_it_does_not()
    {
        var hogs = 0;
        var hasThrownBeside = new TaskCompletionSource();
        var workload = new HashWorkload((job, unit, _) =>
        {
            if (job == "1")
            {
                Interlocked.Increment(ref hogs);
                hasThrownBeside.Task.Wait(Patience, CancellationToken.None);
                Interlocked.Decrement(ref hogs);
                throw new InsufficientMemoryException("no room");
            }

            if (unit.First == 0 && !hasThrownBeside.Task.IsCompleted)
                SpinWait.SpinUntil(() => Volatile.Read(ref hogs) > 0 || hasThrownBeside.Task.IsCompleted, Patience);

            if (Volatile.Read(ref hogs) > 0)
            {
                hasThrownBeside.TrySetResult();
                throw new InsufficientMemoryException("no room");
            }
        });
        var coordinator = StartCoordinator(workload, StartNetwork(workload, nodes: 1, threads: 3));
        var other = CreateTestProbe();

        coordinator.Tell(new StartJob("hog", HashWorkload.Job("1")), TestActor);
        coordinator.Tell(new StartJob("modest", HashWorkload.Job("50")), other);

        Assert.Contains("ran out of memory on this job 3 times", Encoding.UTF8.GetString((await OutcomeAt(this)).Json));
        Assert.Equal(HashWorkload.Expected("50"), (await OutcomeAt(other)).Json);
    }

    [Fact]
    public async Task An_urgent_job_ends_while_less_urgent_units_hold_every_thread()
    {
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var workload = new HashWorkload((job, _, cancellation) =>
        {
            if (job == "100")
            {
                started.TrySetResult();
                cancellation.WaitHandle.WaitOne();
            }
        });
        var coordinator = StartCluster(workload, nodes: 1);
        coordinator.Tell(new StartJob("long", HashWorkload.Job("100")), CreateTestProbe());
        await started.Task.WaitAsync(Patience);

        coordinator.Tell(new StartJob("urgent", HashWorkload.Job("3;2"), Priority: 100), TestActor);

        Assert.Equal(HashWorkload.Expected("3;2"), (await OutcomeAt(this)).Json);
    }

    [Fact]
    public async Task A_unit_that_throws_once_is_tried_again()
    {
        var runs = 0;
        var workload = new HashWorkload((_, _, _) => ArgumentOutOfRangeException.ThrowIfEqual(Interlocked.Increment(ref runs), 3));

        StartCluster(workload, nodes: 1).Tell(new StartJob("job", HashWorkload.Job("6")), TestActor);

        Assert.Equal(HashWorkload.Expected("6"), (await OutcomeAt(this)).Json);
    }

    [Fact]
    public async Task A_deleted_job_that_starts_late_does_not_displace_the_next_under_its_id()
    {
        var coordinator = StartCluster(new HashWorkload(), nodes: 1);

        coordinator.Tell(new StartJob("job", HashWorkload.Job("7"), Serial: 2), TestActor);
        coordinator.Tell(new StartJob("job", HashWorkload.Job("3"), Serial: 1), CreateTestProbe());

        Assert.Equal(HashWorkload.Expected("7"), (await OutcomeAt(this)).Json);
    }

    [Fact]
    public async Task A_job_that_cannot_be_planned_fails()
    {
        StartCluster(new HashWorkload(), nodes: 1).Tell(new StartJob("job", HashWorkload.Job("no number")), TestActor);

        Assert.Contains("planFailed", Encoding.UTF8.GetString((await OutcomeAt(this)).Json));
    }

    [Fact]
    public async Task A_unit_that_hangs_on_a_live_worker_is_done_by_another()
    {
        var hung = 0;
        var workload = new HashWorkload((_, unit, cancellation) =>
        {
            if (unit.First == 2 && Interlocked.Exchange(ref hung, 1) == 0)
                cancellation.WaitHandle.WaitOne();
        });

        StartCluster(workload, nodes: 2).Tell(new StartJob("job", HashWorkload.Job("12")), TestActor);

        Assert.Equal(HashWorkload.Expected("12"), (await OutcomeAt(this)).Json);
    }

    [Fact]
    public async Task Stopping_a_job_frees_a_worker_in_the_middle_of_its_unit()
    {
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var workload = new HashWorkload((job, _, cancellation) =>
        {
            if (job == "1000000000000")
            {
                started.TrySetResult();
                cancellation.WaitHandle.WaitOne();
            }
        });
        var coordinator = StartCluster(workload, nodes: 1);
        var owner = CreateTestProbe();
        coordinator.Tell(new StartJob("endless", HashWorkload.Job("1000000000000")), owner);
        await started.Task.WaitAsync(Patience);

        coordinator.Tell(new StopJob("endless"), owner);
        coordinator.Tell(new StartJob("next", HashWorkload.Job("3")), TestActor);

        Assert.Equal(HashWorkload.Expected("3"), (await OutcomeAt(this)).Json);
    }
}
