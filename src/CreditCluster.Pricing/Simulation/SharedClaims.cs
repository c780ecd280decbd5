using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// Finds the trades whose claims are equal in every market, so that only one of them need be valued on the paths. These
/// are the swaps of one schedule, whatever their coupons, sides and notionals.
/// </summary>
internal static class SharedClaims
{
    /// <summary>For each trade, the index of its representative: the first trade that has the same claims.</summary>
    public static int[] Representatives(Instrument[] trades)
    {
        Dictionary<CdsSchedule, int> firstTrades = new(SameCashFlows.Comparer);
        int RepresentativeOf(Instrument trade, int index) =>
            trade is Cds swap && !firstTrades.TryAdd(swap.Schedule, index) ? firstTrades[swap.Schedule] : index;

        return [.. trades.Select(RepresentativeOf)];
    }
}
