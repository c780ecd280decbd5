using CreditCluster.Jobs.Checking;

namespace CreditCluster.Jobs.Definition;

/// <summary>
/// A trade that is known not to have a value before the job runs, such as an invalid one that is skipped.
/// </summary>
/// <param name="Error">The trade's entry under the result's errors.</param>
/// <param name="Groups">As <see cref="Trade.Groups"/>, as far as they could be read.</param>
internal sealed record SkippedTrade(Notice Error, string[] Groups)
{
    /// <inheritdoc cref="Trade.Labels"/>
    public TradeLabels? Labels { get; init; }
}
