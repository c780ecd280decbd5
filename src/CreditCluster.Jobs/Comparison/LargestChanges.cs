namespace CreditCluster.Jobs.Comparison;

/// <summary>Counts changes, and keeps only the largest. Those beyond the tolerance rank above all within it.</summary>
public sealed class LargestChanges
{
    /// <summary>The head of the queue is the lowest in rank. Of equal changes, the later is the lower.</summary>
    private readonly PriorityQueue<NumberChange, (bool IsBeyond, double Size, long Earliness)> kept = new();

    private readonly int maxKept;

    internal LargestChanges(int maxKept) => this.maxKept = maxKept;

    /// <summary>The number of changes, also of those that are not kept.</summary>
    public long Count { get; private set; }

    /// <summary>The changes that are kept, from the highest in rank.</summary>
    public IEnumerable<NumberChange> Largest =>
        kept.UnorderedItems.OrderByDescending(each => each.Priority).Select(each => each.Element);

    internal void Add(NumberChange change, double size)
    {
        Count++;
        var rank = (!change.IsWithinTolerance, size, -Count);
        if (kept.Count < maxKept)
            kept.Enqueue(change, rank);
        else
            kept.EnqueueDequeue(change, rank);
    }
}
