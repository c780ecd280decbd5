using Akka.Actor;
using Akka.Cluster;
using CreditCluster.Cluster.Bookkeeping;
using CreditCluster.Cluster.Coordination;
using CreditCluster.Cluster.Leadership;
using CreditCluster.Cluster.Storage;
using CreditCluster.Cluster.Workers;
using CreditCluster.Work;
using Microsoft.Extensions.Logging;

namespace CreditCluster.Cluster.Hosting;

/// <summary>
/// One actor system of a node. An actor system that has left a cluster can never join again, so the node then makes a
/// new incarnation.
/// </summary>
internal sealed class Incarnation : IAsyncDisposable
{
    /// <summary>The time allowed for each step of a graceful shutdown.</summary>
    private static readonly TimeSpan ShutdownStepTimeout = TimeSpan.FromSeconds(2);

    private readonly TaskCompletionSource<Departure> departure =
        new(TaskCreationOptions.RunContinuationsAsynchronously);

    private readonly ActorSystem system;
    private readonly Akka.Cluster.Cluster cluster;
    private readonly IActorRef agent;

    /// <summary>Starts the actor system, and the actors that the node's roles need.</summary>
    /// <param name="holdsBack">See <see cref="Candidacy.HoldsBack"/>.</param>
    public Incarnation(NodeOptions options, IWorkload workload, Build build, ILoggerFactory loggers, bool holdsBack)
    {
        system = ActorSystem.Create(ActorPaths.SystemName, NodeConfig.SetupFor(options, loggers));
        IgnoreShutdownRequests(system);
        cluster = Akka.Cluster.Cluster.Get(system);
        var timing = options.Timing;
        var workers = WorkerSharding.Start(system, workload, timing);
        Address[] seeds = [.. options.Join.Select(seed => cluster.SelfAddress.WithHost(seed.Host).WithPort(seed.Port))];
        StartEssential(Props.Create<Membership>(seeds, timing, departure), "membership");

        // A store in a file has only one coordinator, so its workers can join while it is still taking the lease.
        if (options.Store is { IsFile: true } && seeds.All(seed => seed == cluster.SelfAddress))
            cluster.Join(cluster.SelfAddress);

        if (options.Store is not null)
        {
            var identity = new LeaseHeld
            {
                Address = cluster.SelfAddress.ToString(),
                Incarnation = cluster.SelfUniqueAddress.Uid,
                Machine = Environment.MachineName,
            };
            var blobs = new BlobStore(system);
            var coordinator = Coordinator.Props(workers, workload, timing, build.ToString());

            Props LedgerOf(Lease lease, IActorRef active) =>
                Props.Create<Ledger>(lease, active, blobs, options.Queue, timing);

            var candidacy = new Candidacy(identity, coordinator, LedgerOf, timing, holdsBack);
            Election = StartEssential(Props.Create<LeaderElection>(candidacy), ActorPaths.LeaderElectionName);
            var watchdog = StartEssential(Props.Create<WorkerWatchdog>(workers, Election, timing), "watchdog");
            var receptionist = Props.Create<Receptionist>(Election, watchdog, build);
            Receptionist = StartEssential(receptionist, ActorPaths.ReceptionistName);
            Jobs = new JobClient(Election, blobs);
        }

        var agentProps = Props.Create<WorkerAgent>(options.Threads, workload.VectorBits, build, timing);
        agent = StartEssential(agentProps, "agent");
    }

    /// <summary>The node's <see cref="LeaderElection"/> actor; null unless the node is a coordinator.</summary>
    public IActorRef? Election { get; }

    /// <summary>The actor that admits nodes' offers; null unless the node is a coordinator.</summary>
    public IActorRef? Receptionist { get; }

    /// <summary>The client for the cluster's jobs; null unless the node is a coordinator.</summary>
    public JobClient? Jobs { get; }

    /// <summary>Completes when this actor system can no longer take part in the cluster.</summary>
    public Task<Departure> Departure => departure.Task;

    public ActorSystem System => system;

    public bool IsUp => !cluster.IsTerminated && cluster.SelfMember.Status == MemberStatus.Up;

    public string Name => WorkerId.NameOf(cluster.SelfAddress);

    /// <summary>
    /// Gives back the node's units and lease, and tells the other nodes that it has gone, so that none of them waits
    /// for it.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await WaitBrieflyAsync(agent.GracefulStop(ShutdownStepTimeout)).ConfigureAwait(false);
        if (Election is not null)
            await WaitBrieflyAsync(Election.GracefulStop(ShutdownStepTimeout, new Resign())).ConfigureAwait(false);

        if (!cluster.IsTerminated && !cluster.State.Members.IsEmpty)
        {
            var removed = new TaskCompletionSource();
            cluster.RegisterOnMemberRemoved(() => removed.TrySetResult());
            cluster.Down(cluster.SelfAddress);
            await WaitBrieflyAsync(removed.Task).ConfigureAwait(false);
        }

        await system.Terminate().ConfigureAwait(false);
    }

    /// <summary>
    /// Starts an actor without which the node would look alive and do nothing. If the actor stops, the incarnation
    /// ends.
    /// </summary>
    private IActorRef StartEssential(Props props, string name)
    {
        var actor = system.ActorOf(props, name);
        _ = actor.WatchAsync().ContinueWith(
            _ => departure.TrySetResult(new Departure($"its {name} stopped")), TaskScheduler.Default);
        return actor;
    }

    /// <summary>Waits for a step of the shutdown, and ignores its failure or timeout.</summary>
    private static async Task WaitBrieflyAsync(Task step) =>
        await step.WaitAsync(ShutdownStepTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>
    /// Disables Akka's coordinated shutdown. Akka runs that shutdown when a peer that it dials fails the TLS handshake,
    /// so a stranger on a dead member's port could stop this node. A first task that fails ends the shutdown before it
    /// has done anything.
    /// </summary>
    private static void IgnoreShutdownRequests(ActorSystem system) => CoordinatedShutdown.Get(system).AddTask(
        CoordinatedShutdown.PhaseBeforeServiceUnbind,
        "stay",
        () => Task.FromException<Akka.Done>(
            new InvalidOperationException("This node stops only when its process is told to.")));
}
