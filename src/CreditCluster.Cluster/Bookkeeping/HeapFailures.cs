namespace CreditCluster.Cluster.Bookkeeping;

/// <summary>
/// Counts the times that one job has found the coordinator's heap full. Another job may have filled it, so the job
/// fails only if that happens while it runs alone.
/// </summary>
internal sealed class HeapFailures
{
    private const int MaxWithoutProgress = 3;

    /// <summary>The least share of a job that counts as progress, so that no job is tried for ever.</summary>
    private const double LeastProgress = 0.01;

    private double doneAtFirst;

    /// <summary>The failures since the job's last progress.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the job should run alone.</summary>
    public bool NeedsTrial { get; private set; }

    /// <summary>Counts a failure, and returns whether the job must fail.</summary>
    /// <param name="done">The fraction of the job that is done.</param>
    /// <param name="wasAlone">Whether the job had the coordinator to itself.</param>
    public bool Add(double done, bool wasAlone)
    {
        if (HasProgressed(done))
        {
            Count = 0;
            doneAtFirst = done;
        }

        Count++;
        NeedsTrial = Count >= MaxWithoutProgress - 1;
        return wasAlone && Count >= MaxWithoutProgress;
    }

    /// <summary>
    /// Notes a saved checkpoint, and returns whether that ends the job's trial. Any ends the first, since the other
    /// jobs are waiting. A further trial lasts until the job has made progress.
    /// </summary>
    public bool EndsTrial(double done)
    {
        if (!NeedsTrial || (Count >= MaxWithoutProgress && !HasProgressed(done)))
            return false;

        NeedsTrial = false;
        return true;
    }

    private bool HasProgressed(double done) => done >= doneAtFirst + LeastProgress;
}
