using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using CreditCluster.Cluster.Coordination;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Tests;

/// <summary>The real coordinator, aggregators and workers in one actor system, at a fast beat.</summary>
public abstract class ClusterSpec() : TestKit(Quiet.WithFallback(NodeConfig.Common))
{
    protected static readonly TimeSpan Patience = Eventually.Patience;

    private protected static readonly Timing Fast = new(TimeSpan.FromMilliseconds(20));

    internal static readonly Akka.Configuration.Config Quiet =
        "akka { actor.provider = local, loglevel = OFF, stdout-loglevel = OFF, test.startup-timeout = 120s }";

    /// <summary>A test that counts attempts slows this, since a busy machine can outlast a fast lease.</summary>
    private protected Timing Pace { get; set; } = Fast;

    private protected static async Task<Outcome> OutcomeAt(TestKitBase owner) =>
        (await owner.FishForMessageAsync<JobFinished>(_ => true, Patience)).Outcome;

    private protected IActorRef StartNetwork(IWorkload workload, int nodes, Faults faults = null, int threads = 1) =>
        Sys.ActorOf(FaultyNetwork.Props(nodes, threads, faults ?? new Faults(), workload, Pace));

    private protected IActorRef StartCoordinator(IWorkload workload, IActorRef network, string build = "test")
    {
        var coordinator = Sys.ActorOf(Coordinator.Props(network, workload, Pace, build));
        network.Tell(coordinator);
        return coordinator;
    }

    private protected IActorRef StartCluster(IWorkload workload, int nodes, Faults faults = null) =>
        StartCoordinator(workload, StartNetwork(workload, nodes, faults));
}
