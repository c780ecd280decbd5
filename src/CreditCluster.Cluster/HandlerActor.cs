using Akka.Actor;

namespace CreditCluster.Cluster;

/// <summary>
/// An actor that gives each message to the first of its handlers that accepts it. <see cref="ReceiveActor"/> does the
/// same, but first compiles its handlers into one expression, which delays a short run.
/// </summary>
internal abstract class HandlerActor : UntypedActor
{
    private readonly List<Receive> handlers = [];

    /// <summary>The time on the actor system's monotonic clock.</summary>
    protected static TimeSpan Now => Context.System.Scheduler.MonotonicClock;

    protected void Receive<T>(Action<T> handle) => Receive(_ => true, handle);

    protected void Receive<T>(Predicate<T> accepts, Action<T> handle) => handlers.Add(message =>
    {
        if (message is not T typed || !accepts(typed))
            return false;

        handle(typed);
        return true;
    });

    protected sealed override void OnReceive(object message)
    {
        foreach (var handler in handlers)
        {
            if (handler(message))
                return;
        }

        Unhandled(message);
    }
}
