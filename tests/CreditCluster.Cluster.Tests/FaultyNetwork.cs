using Akka.Actor;
using CreditCluster.Cluster.Wire;
using CreditCluster.Cluster.Workers;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Tests;

/// <summary>The chance of each fault: for a message, that it is lost, repeated or delayed; for a node, that it dies at a beat.</summary>
internal sealed record Faults(int Seed = 0, double Lose = 0, double Repeat = 0, double Delay = 0, double Kill = 0);

/// <summary>
/// Stands in for sharding and the network, with real workers behind it, each on a node of its own. Send it the coordinator's
/// reference, and it offers them there.
/// </summary>
internal sealed class FaultyNetwork : ReceiveActor, IWithTimers
{
    private readonly Dictionary<string, IActorRef> workers = [];
    private readonly Faults faults;
    private readonly IWorkload workload;
    private readonly Timing timing;
    private readonly Random random;
    private readonly Offer[] nodes;
    private IActorRef coordinator = ActorRefs.Nobody;

    public FaultyNetwork(int nodeCount, int threads, Faults faults, IWorkload workload, Timing timing)
    {
        this.faults = faults;
        this.workload = workload;
        this.timing = timing;
        random = new Random(faults.Seed);
        nodes = [.. Enumerable.Range(1, nodeCount).Select(i => new Offer { Address = $"akka.tcp://x@node:{i}", Threads = threads })];
        Array.ForEach(nodes, Boot);

        Receive<IActorRef>(reference =>
        {
            coordinator = reference;
            Timers.StartPeriodicTimer("beat", "beat", TimeSpan.Zero, timing.Heartbeat);
        });
        Receive<string>(_ => Array.ForEach(nodes, Beat));
        Receive<IForWorker>(message => Carry(message, workers.GetValueOrDefault(message.Worker, ActorRefs.Nobody), Self));
        ReceiveAny(message => Carry(message, coordinator, Sender));
    }

    public ITimerScheduler Timers { get; set; }

    public static Props Props(int nodes, int threads, Faults faults, IWorkload workload, Timing timing) =>
        Akka.Actor.Props.Create<FaultyNetwork>(nodes, threads, faults, workload, timing);

    private static string WorkerOn(Offer node) => WorkerId.Of(node.Address, node.Incarnation);

    private void Boot(Offer node)
    {
        var cache = Context.ActorOf(Akka.Actor.Props.Create<InputCache>(timing));
        var inputs = Context.ActorOf(Akka.Actor.Props.Create<CacheWithoutCollections>(cache));
        workers[WorkerOn(node)] = Context.ActorOf(Worker.Props(WorkerOn(node), workload, inputs, timing));
    }

    private void Beat(Offer node)
    {
        if (Happens(faults.Kill) && workers.Remove(WorkerOn(node), out var worker))
        {
            Context.Stop(worker);
            node.Incarnation++;
            Boot(node);
        }

        Carry(node.Clone(), coordinator, Self);
    }

    private void Carry(object message, IActorRef to, IActorRef from)
    {
        for (var copies = Happens(faults.Lose) ? 0 : Happens(faults.Repeat) ? 2 : 1; copies > 0; copies--)
        {
            if (Happens(faults.Delay))
                Context.System.Scheduler.ScheduleTellOnce(timing.UnitLease * 1.5 * random.NextDouble(), to, message, from);
            else
                to.Tell(message, from);
        }
    }

    private bool Happens(double chance) => random.NextDouble() < chance;

    /// <summary>
    /// Passes messages to an input cache, but lets it collect no garbage. All nodes of all tests share this process, so a full
    /// collection at each job's end would pause them all for longer than their leases.
    /// </summary>
    private sealed class CacheWithoutCollections(IActorRef cache) : UntypedActor
    {
        protected override void OnReceive(object message) =>
            cache.Forward(message is ForgetInputs forget ? forget with { ReturnsMemory = false } : message);
    }
}
