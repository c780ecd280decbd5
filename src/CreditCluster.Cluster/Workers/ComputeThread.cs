using System.Collections.Concurrent;

namespace CreditCluster.Cluster.Workers;

/// <summary>
/// Runs work in turn on a thread of its own. On a dispatcher, a kernel would starve the cluster's heartbeats; and the thread
/// goes from one unit to the next without waiting for its actor.
/// </summary>
internal sealed class ComputeThread : IDisposable
{
    private readonly BlockingCollection<Action> queue = [];

    public ComputeThread() => new Thread(Work) { IsBackground = true, Name = "compute" }.Start();

    /// <param name="work">Must not throw.</param>
    public void Post(Action work) => queue.Add(work);

    /// <summary>The thread ends when what was posted is done.</summary>
    public void Dispose() => queue.CompleteAdding();

    private void Work()
    {
        using (queue)
        {
            foreach (var work in queue.GetConsumingEnumerable())
                work();
        }
    }
}
