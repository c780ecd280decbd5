using CreditCluster.Jobs.Definition;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// Tells the indices that a job needs, for which a failure to fit is an error. A vendor's file has many old series, so
/// one that nothing uses gets only a warning.
/// </summary>
internal sealed class IndexUsage(Job job)
{
    private readonly HashSet<int?> traded = [.. job.UnslicedTrades.Select(trade => trade.Index?.Position)];

    public bool IsNeeded(CreditIndex index) => traded.Contains(index.Position) || index.IsCalibrated;
}
