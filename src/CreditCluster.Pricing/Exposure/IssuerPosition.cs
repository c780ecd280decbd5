using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Exposure;

/// <summary>A netting set's swaps on one issuer, netted by schedule. No path ever sees a single trade.</summary>
internal sealed class IssuerPosition
{
    /// <summary>Nets the swaps.</summary>
    /// <param name="trades">The swaps, each with its position among the set's trades.</param>
    /// <param name="today">The issuer's market, which fixes a coupon that is set at par.</param>
    public IssuerPosition(IEnumerable<(int Index, NettedTrade Item)> trades, CreditMarket today)
    {
        SwapAmounts AmountsOf((int Index, NettedTrade Item) trade)
        {
            var swap = trade.Item.Swap!;
            return new SwapAmounts(trade.Index, swap.SignedNotional, swap.SignedNotional * swap.CouponIn(today));
        }

        var bySchedule = trades.GroupBy<(int, NettedTrade Item), CdsSchedule, SwapAmounts>(
            trade => trade.Item.Swap!.Schedule, AmountsOf, SameCashFlows.Comparer);
        Schedules =
        [
            .. bySchedule
                .Select(swaps => new NettedSchedule(new FutureLegs(swaps.Key), [.. swaps]))
                .OrderByDescending(schedule => schedule.Legs.LastPayment),
        ];
    }

    /// <summary>The longest come first, so those that are live on any date come before the others.</summary>
    public NettedSchedule[] Schedules { get; }

    /// <summary>The schedules that have something left to pay after a time.</summary>
    public ReadOnlySpan<NettedSchedule> LiveAfter(double time)
    {
        var count = 0;
        while (count < Schedules.Length && Schedules[count].Legs.LastPayment > time + Schedule.TimeTolerance)
            count++;

        return Schedules.AsSpan(0, count);
    }
}

/// <summary>The swaps that have one schedule.</summary>
internal sealed record NettedSchedule(FutureLegs Legs, SwapAmounts[] Swaps)
{
    /// <summary>The net notional of protection bought.</summary>
    public double Notional { get; } = Swaps.Sum(swap => swap.Notional);

    /// <summary>The net premium paid each year.</summary>
    public double Premium { get; } = Swaps.Sum(swap => swap.Premium);
}

/// <summary>One swap's notional and yearly premium, both negative for a seller of protection.</summary>
/// <param name="Trade">Its position among the set's trades.</param>
internal readonly record struct SwapAmounts(int Trade, double Notional, double Premium);
