using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using CreditCluster.Cluster.Leadership;
using CreditCluster.Cluster.Wire;
using CreditCluster.Cluster.Workers;

namespace CreditCluster.Cluster.Hosting;

/// <summary>Asks for a <see cref="NodeInfo"/> for each member of the cluster.</summary>
internal sealed record GetNodes;

/// <summary>
/// Receives nodes' offers of threads on a coordinator node. It passes on the offers of members that have this node's
/// build, and refuses other builds.
/// </summary>
internal sealed class Receptionist : ReceiveActor
{
    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Dictionary<UniqueAddress, Offer> offers = [];
    private readonly IActorRef election;
    private readonly IActorRef watchdog;
    private readonly Build build;
    private HolderSeen? holder;

    public Receptionist(IActorRef election, IActorRef watchdog, Build build)
    {
        this.election = election;
        this.watchdog = watchdog;
        this.build = build;

        Receive<Offer>(OnOffer);
        Receive<HolderSeen>(seen => holder = seen);
        Receive<ClusterEvent.MemberRemoved>(removed => offers.Remove(removed.Member.UniqueAddress));
        Receive<GetNodes>(_ => Sender.Tell(cluster.State.Members.Select(Describe).ToList()));
    }

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe<HolderSeen>(Self);
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberRemoved));
    }

    private void OnOffer(Offer offer)
    {
        var node = new UniqueAddress(Address.Parse(offer.Address), offer.Incarnation);
        if (!cluster.State.Members.Any(member => member.UniqueAddress == node && member.Status == MemberStatus.Up))
            return;

        var isNew = offers.TryAdd(node, offer);
        if (build.ReasonToRefuse(offer) is not { } objection)
        {
            offers[node] = offer;
            election.Tell(offer);
            if (holder is { IsSelf: true })
                watchdog.Tell(offer);
        }
        else if (holder is { IsSelf: true })
        {
            Sender.Tell(new Refusal { Reason = objection });
            if (isNew)
            {
                var name = WorkerId.NameOf(node.Address);
                Context.GetLogger().Warning("Node {Node} is refused: {Reason}", name, objection);
            }
        }
    }

    private NodeInfo Describe(Member member)
    {
        var offer = offers.GetValueOrDefault(member.UniqueAddress);
        var status = StatusOf(member, offer);
        string[] roles = [.. member.Roles.Order(StringComparer.Ordinal)];
        var isActive = member.Address == holder?.Holder && status == "up";
        var name = WorkerId.NameOf(member.Address);
        return new NodeInfo(name, roles, status, offer?.Threads ?? 0, offer?.VectorBits ?? 0, isActive);
    }

    private string StatusOf(Member member, Offer? offer)
    {
        if (member.Status is not (MemberStatus.Up or MemberStatus.Joining))
            return "leaving";

        if (cluster.State.Unreachable.Contains(member))
            return "unreachable";

        if (offer is null)
            return "joining";

        return build.ReasonToRefuse(offer) is null ? "up" : "refused";
    }
}
