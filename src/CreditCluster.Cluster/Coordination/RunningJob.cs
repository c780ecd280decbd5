using Akka.Actor;

namespace CreditCluster.Cluster.Coordination;

/// <summary>A job in the coordinator's hands, and what its owner was last told of it.</summary>
internal sealed class RunningJob(StartJob start, IActorRef owner, IActorRef aggregator)
{
    public IActorRef Owner => owner;

    public IActorRef Aggregator => aggregator;

    public int Priority { get; } = start.Priority;

    public long Serial { get; } = start.Serial;

    public JobProgress Progress { get; private set; } = new(start.Id, Done: 0);

    public void Report(JobProgress progress)
    {
        if (progress != Progress)
            owner.Tell(Progress = progress);
    }
}
