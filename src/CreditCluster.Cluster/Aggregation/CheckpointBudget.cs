using CreditCluster.Work;

namespace CreditCluster.Cluster.Aggregation;

/// <summary>
/// Decides which of a stage's series a checkpoint holds. It limits the large values of series that have one leaf or an
/// input of their own, such as slices of a book. Each of those is about as quick to compute again as to keep saving.
/// </summary>
internal sealed class CheckpointBudget
{
    private const long MaxBytes = 8 << 20;

    /// <summary>A smaller value does not count against <see cref="MaxBytes"/>.</summary>
    private const int LargeValueBytes = 16 << 10;

    private readonly HashSet<int> omittedSeries = [];
    private long countedBytes;

    /// <summary>The number of finished leaves that a checkpoint would hold.</summary>
    public long Leaves { get; private set; }

    /// <summary>Whether a checkpoint holds the series with this index.</summary>
    public bool Holds(int index) => !omittedSeries.Contains(index);

    /// <summary>Counts a unit's value. If there is no room for it, its whole series is left out from now on.</summary>
    /// <param name="leavesBefore">The number of the series' leaves that were done before this unit.</param>
    public void Add(Series series, Unit unit, int valueBytes, long leavesBefore)
    {
        if (!Holds(unit.Series))
            return;

        var isLimited = series.Leaves == 1 || series.Input is not null;
        var bytes = isLimited && valueBytes >= LargeValueBytes ? valueBytes : 0;
        if (countedBytes + bytes > MaxBytes)
        {
            omittedSeries.Add(unit.Series);
            Leaves -= leavesBefore;
            return;
        }

        countedBytes += bytes;
        Leaves += series.LeavesUnder(unit.First, unit.Level);
    }
}
