using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Indices;

/// <summary>Values a swap on an index, as the mean of the swaps on its live names.</summary>
public static class IndexCdsPricer
{
    private static readonly Warning NoQuotedSpread = new(
        "noQuotedSpread", "no flat hazard rate gives its price at the index's recovery, so it has no quoted spread");

    public static double Pv(IndexCds swap, IndexMarket market) =>
        swap.Notional * market.Inputs.Factor * market.BuyersValue(swap.Schedule);

    public static Valuation Value(IndexCds swap, IndexMarket market)
    {
        var inputs = market.Inputs;
        var schedule = swap.Schedule;
        var liveNotional = swap.Notional * inputs.Factor;
        var (protection, annuity) = market.Legs(schedule);
        var buyersValue = protection - inputs.Coupon * annuity;
        var upfront = buyersValue / market.Discount.DiscountFactor(schedule.SettlementTime);
        var accrued = inputs.Coupon * (schedule.AccruedYearFraction ?? 0);
        List<Measure> measures =
        [
            new(Measure.Pv, liveNotional * buyersValue),
            new("upfront", liveNotional * upfront),
            new("accrued", liveNotional * accrued),
            new("cashAmount", liveNotional * (upfront - accrued)),
            new(Measure.ParSpread, protection / annuity / BasisPoints.One),
            new("price", 100 * (1 - upfront)),
            new("factor", inputs.Factor),
        ];

        var quotedSpread = inputs.QuotedSpreadOf(schedule, upfront);
        if (quotedSpread is { } spread)
            measures.Add(new Measure("quotedSpreadBp", spread / BasisPoints.One));
        if (market.Intrinsic is { } intrinsic)
            measures.Add(new Measure("intrinsicSpreadBp", ParSpread(schedule, intrinsic) / BasisPoints.One));

        return new Valuation(measures, quotedSpread is null ? [NoQuotedSpread] : []);
    }

    /// <summary>The change in the swap's value when one constituent has another curve.</summary>
    public static double IssuerCs01(IndexCds swap, IndexMarket market, int position, CreditMarket bumped) =>
        ValueOfName(swap, market, market.Adjusted(bumped)) - ValueOfName(swap, market, market.Names[position]);

    /// <summary>The change in the swap's value when one constituent defaults now, with the protection paid.</summary>
    public static double IssuerJumpToDefault(IndexCds swap, IndexMarket market, int position)
    {
        var name = market.Names[position];
        return NotionalOfName(swap, market) * name.LossGivenDefault - ValueOfName(swap, market, name);
    }

    /// <summary>The protection that is paid at once for the defaults that a moved market has beyond today's.</summary>
    public static double ProtectionPaid(IndexCds swap, IndexMarket today, IndexMarket moved) =>
        swap.Notional * (moved.Inputs.Loss - today.Inputs.Loss);

    /// <summary>The index's par spread by maturity, and with constituents their own.</summary>
    /// <param name="schedules">Swaps that start today, in order of maturity.</param>
    public static Table SpreadTable(IndexMarket market, IEnumerable<CdsSchedule> schedules)
    {
        IndexMarket[] markets = market.Intrinsic is { } intrinsic ? [market, intrinsic] : [market];
        string[] columns = ["maturity", Measure.ParSpread, "intrinsicSpreadBp"];
        double[] RowOf(CdsSchedule schedule) =>
            [schedule.Maturity, .. markets.Select(each => ParSpread(schedule, each) / BasisPoints.One)];

        return new Table("spreads", columns[..(1 + markets.Length)], [.. schedules.Select(RowOf)]);
    }

    private static double ParSpread(CdsSchedule schedule, IndexMarket market)
    {
        var (protection, annuity) = market.Legs(schedule);
        return protection / annuity;
    }

    private static double NotionalOfName(IndexCds swap, IndexMarket market) =>
        swap.Notional / market.Inputs.Size!.Value;

    private static double ValueOfName(IndexCds swap, IndexMarket market, CreditMarket name)
    {
        var (parSpread, annuity) = LegPricer.ParSpreadAndAnnuity(swap.Schedule, name);
        return NotionalOfName(swap, market) * (parSpread - market.Inputs.Coupon) * annuity;
    }
}
