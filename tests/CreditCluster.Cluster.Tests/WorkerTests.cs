using System.Text;
using Akka.Actor;
using CreditCluster.Cluster.Coordination;
using CreditCluster.Cluster.Wire;
using CreditCluster.Cluster.Workers;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Tests;

public class WorkerTests : ClusterSpec
{
    [Fact]
    public async Task A_run_comes_back_as_the_largest_nodes_of_its_series_tree()
    {
        var worker = Sys.ActorOf(Worker.Props("worker", new HashWorkload(), ActorRefs.Nobody, new Timing(Patience)));
        var units = Enumerable.Range(3, 11).Select(first => new AssignedUnit { First = first });
        var inputs = new RunInputs([HashWorkload.Job("100")], new Blob[11]);

        worker.Tell(new Assign { Threads = 1, Ticket = 3, Units = { units }, LocalInputs = inputs }, TestActor);

        byte[] Node(long first, int level) => HashWorkload.Node(salt: " 0", leaves: 100, first, level);
        var done = await ExpectMsgAsync<DoneLocally>(Patience);
        Assert.Equal([Node(3, 0), Node(4, 2), Node(8, 2), Node(12, 1)], done.Values.Select(value => value.Value));
    }

    [Fact]
    public async Task A_run_on_which_the_worker_itself_throws_fails_its_job_at_the_third_try()
    {
        var tries = 0;
        var emptyCache = ActorOf(actor => actor.Receive<NeedInputs>((need, context) =>
        {
            Interlocked.Increment(ref tries);
            context.Sender.Tell(new InputsReady(need.Ticket, new Dictionary<string, Blob>()));
        }));
        var offer = new Offer { Address = "akka.tcp://x@node:1", Threads = 1 };
        var slow = new Timing(Heartbeat: TimeSpan.FromHours(1));
        var worker = Sys.ActorOf(Worker.Props(WorkerId.Of(offer.Address, 0), new HashWorkload(), emptyCache, slow));
        var coordinator = Sys.ActorOf(Coordinator.Props(worker, new HashWorkload(), slow, "test"));

        coordinator.Tell(offer);
        coordinator.Tell(new StartJob("job", HashWorkload.Job("1")), TestActor);

        var result = Encoding.UTF8.GetString((await OutcomeAt(this)).Json);
        Assert.Contains("a unit failed 3 times, last on node:1: KeyNotFoundException", result);
        Assert.Equal(3, tries);
    }

    [Fact]
    public void Only_a_more_urgent_unit_gets_a_spare_thread_and_only_once_the_running_unit_is_overdue()
    {
        var queue = new UnitQueue(threads: 1, patience: TimeSpan.FromSeconds(1));
        TimeSpan soon = TimeSpan.FromSeconds(0.9), late = TimeSpan.FromSeconds(1.1);
        queue.Add(TaskOf("long", priority: 0));
        queue.Start(TimeSpan.Zero);

        queue.Add(TaskOf("peer", priority: 0));
        Assert.False(queue.CanStart(late));

        queue.Add(TaskOf("urgent", priority: 1));
        queue.Add(TaskOf("urgent", priority: 1));
        Assert.False(queue.CanStart(soon));
        Assert.Equal("urgent", queue.Start(late).Job);
        Assert.False(queue.CanStart(late));
    }

    [Fact]
    public void A_new_job_of_equal_priority_starts_before_the_rest_of_another_jobs_run()
    {
        var queue = new UnitQueue(threads: 1, patience: TimeSpan.FromSeconds(1));
        for (var i = 0; i < 10; i++)
            queue.Add(TaskOf("large", priority: 0));

        var running = queue.Start(TimeSpan.Zero);
        queue.Add(TaskOf("small", priority: 0));
        queue.End(running, TimeSpan.FromSeconds(0.1));

        Assert.Equal("small", queue.Start(TimeSpan.FromSeconds(0.1)).Job);
    }

    private static UnitTask TaskOf(string job, int priority) =>
        new AssignedRun(new Assign { Job = job, Priority = priority, Units = { new AssignedUnit() } }, null, null).Unfinished.Single();
}
