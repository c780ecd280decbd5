using System.Text;
using Akka.Actor;
using CreditCluster.Cluster.Coordination;
using CreditCluster.Cluster.Wire;
using CreditCluster.Cluster.Workers;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Tests;

/// <summary>What the coordinator tells a job's owner when its own process has no memory left.</summary>
public class CoordinatorMemoryTests : ClusterSpec
{
    [Fact]
    public async Task An_input_that_there_is_no_room_to_pack_ends_its_job_for_the_owner_to_try_again()
    {
        var workload = new HashWorkload { WorkerJob = new Blob(() => throw new InsufficientMemoryException()) };

        StartCluster(workload, nodes: 1).Tell(new StartJob("job", HashWorkload.Job("5")), TestActor);

        var finished = await FishForMessageAsync<JobFinished>(_ => true, Patience);
        Assert.True(finished.MayRetry);
        Assert.Contains("outOfMemory", Encoding.UTF8.GetString(finished.Outcome.Json));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_trial_on_the_coordinators_own_node_is_final_only_if_it_holds_no_other_job(bool holdsAnother)
    {
        var workload = new HashWorkload((job, _, _) =>
        {
            if (job == "1")
                throw new InsufficientMemoryException();
        });
        var offer = new Offer { Address = ((ExtendedActorSystem)Sys).Provider.DefaultAddress.ToString(), Threads = 1 };
        var slow = new Timing(Heartbeat: TimeSpan.FromHours(1));
        var worker = Sys.ActorOf(Worker.Props(WorkerId.Of(offer.Address, 0), workload, ActorRefs.Nobody, slow));
        var coordinator = Sys.ActorOf(Coordinator.Props(worker, workload, slow, "test"));
        coordinator.Tell(new StartJob("job", HashWorkload.Job("1"), Priority: 1), TestActor);
        await FishForMessageAsync<JobProgress>(progress => progress.IsPlanned, Patience);
        if (holdsAnother)
            coordinator.Tell(new StartJob("other", HashWorkload.Job("1000000000000")), CreateTestProbe());

        coordinator.Tell(offer);

        Assert.Equal(holdsAnother, (await FishForMessageAsync<JobFinished>(_ => true, Patience)).MayRetry);
    }
}
