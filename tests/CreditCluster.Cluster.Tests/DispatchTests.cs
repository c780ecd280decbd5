using CreditCluster.Cluster.Coordination;
using CreditCluster.Cluster.Wire;

namespace CreditCluster.Cluster.Tests;

public class DispatchTests
{
    private readonly Dispatch dispatch = new(Timing.Default, lastTicket: 0);
    private TimeSpan now;

    [Fact]
    public void Every_worker_has_one_unit_before_any_has_two()
    {
        Enrol("a", "b", "c");
        Begin("job", units: 4);

        Assert.Equal([1, 1, 2], Assign().CountBy(attempt => attempt.Slot.Id).Select(count => count.Value).Order());
    }

    [Fact]
    public void A_higher_priority_does_not_wait_for_the_places_that_a_lower_one_holds()
    {
        Enrol("a");
        Begin("low", units: 100);
        Assign();
        Begin("high", units: 3, priority: 1);

        var held = new Queue<UnitAttempt>(Assign());

        Assert.Equal(["high", "high"], held.Select(attempt => attempt.Backlog.Stage.Job));
        Assert.Equal(["high"], Turns(held, 1));
    }

    [Fact]
    public void Equal_priorities_take_turns_so_a_small_job_is_not_stuck_behind_large_ones()
    {
        Enrol("a");
        Begin("first", units: 1000);
        Begin("second", units: 1000);
        var held = new Queue<UnitAttempt>(Assign());
        Begin("small", units: 10);

        Assert.Equal([10, 10, 10], Turns(held, 30).CountBy(job => job).Select(count => count.Value));
    }

    [Fact]
    public void A_silent_workers_units_go_to_others_after_four_seconds_and_it_gets_no_more()
    {
        Enrol("silent", "sound");
        Begin("job", units: 100);
        var held = Assign().ToLookup(attempt => attempt.Slot.Id);

        Assert.Empty(PassTo(3.9, held["sound"]));
        Assert.Equal(held["silent"].ToHashSet(), PassTo(4.1, held["sound"]).ToHashSet());

        held["sound"].ToList().ForEach(attempt => Complete(attempt));
        Assert.Equal(held["silent"].Select(attempt => ("sound", attempt.Pending.Unit)), Assign().Select(t => (t.Slot.Id, t.Pending.Unit)));
    }

    [Fact]
    public void A_straggler_is_copied_to_another_node_and_the_first_answer_recalls_the_other()
    {
        Enrol("slow");
        Begin("job", units: 1);
        var original = Assert.Single(Assign());
        PassTo(2, [original]);
        Assert.Empty(Assign());

        Enrol("fast");
        var copy = Assert.Single(Assign());

        Assert.Equal(("fast", original.Pending.Unit), (copy.Slot.Id, copy.Pending.Unit));
        Assert.Equal([original], Complete(copy).Superseded);
    }

    [Fact]
    public void A_node_on_which_units_throw_sits_out_and_cannot_fail_a_job_alone()
    {
        Enrol("sick");
        Begin("job", units: 1);
        var attempt = Assert.Single(Assign());
        Enrol("sound");

        Assert.Equal(1, dispatch.Fail(attempt, now));
        Assert.Equal("sound", Assert.Single(Assign()).Slot.Id);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_unit_that_throws_goes_to_each_other_node_and_every_try_counts(int nodes)
    {
        Enrol([.. Enumerable.Range(1, nodes).Select(node => $"node {node}")]);
        Begin("job", units: 1);
        HashSet<string> tried = [];

        for (var tries = 1; tries <= 3; tries++)
        {
            var attempt = Assert.Single(Assign());
            tried.Add(attempt.Slot.Node);
            Assert.Equal(tries, dispatch.Fail(attempt, now));
        }

        Assert.Equal(nodes, tried.Count);
    }

    [Fact]
    public void A_merged_value_that_overlaps_another_is_not_used_and_its_other_units_are_done_again()
    {
        Enrol("a");
        Begin("job", units: 2);
        var held = Assign();
        Complete(held[0]);

        Assert.Null(Complete(held[0], units: 2));
        Assert.Equal(1, Assert.Single(Assign()).Pending.Unit.First);
    }

    [Fact]
    public void A_worker_that_falls_silent_is_counted_as_lost_once_and_one_that_leaves_is_not()
    {
        Enrol("silent", "leaving");

        dispatch.Withdraw("leaving");
        PassTo(5, []);
        PassTo(6, []);

        Assert.Equal((1, 0), (dispatch.LostWorkers, dispatch.Threads));
    }

    private void Enrol(params string[] workers)
    {
        foreach (var worker in workers)
        {
            dispatch.Offer(new WorkerSlot(worker, node: worker, threads: 1, vectorBits: 128), now);
            dispatch.RecordHeartbeat(new Holding { Worker = worker }, now);
        }
    }

    private void Begin(string job, int units, int priority = 0) =>
        dispatch.BeginStage(SimulatedCluster.StageOf(job, units), priority);

    private List<UnitAttempt> Assign() => [.. dispatch.AssignUnits(now).SelectMany(run => run.Attempts)];

    private Completion Complete(UnitAttempt attempt, int units = 1) =>
        dispatch.Complete(new MergedValue(attempt.Ticket, units, Seconds: units, Bytes: 0, Value: []), now);

    /// <returns>The attempts that lapse.</returns>
    private List<UnitAttempt> PassTo(double seconds, IEnumerable<UnitAttempt> vouchedFor)
    {
        now = TimeSpan.FromSeconds(seconds);
        foreach (var attempt in vouchedFor)
            dispatch.RecordHeartbeat(new Holding { Worker = attempt.Slot.Id, Tickets = { attempt.Ticket } }, now);

        return dispatch.Expire(now);
    }

    /// <summary>Completes the oldest unit again and again, and gives the job that gets each free place.</summary>
    private List<string> Turns(Queue<UnitAttempt> held, int count) =>
    [
        .. Enumerable.Range(0, count).Select(_ =>
        {
            Complete(held.Dequeue());
            held.Enqueue(Assert.Single(Assign()));
            return held.Last().Pending.Backlog.Stage.Job;
        }),
    ];
}
