using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Jobs.Reading;

/// <summary>The keys of each type of trade.</summary>
internal static class ContractReader
{
    private static readonly Dictionary<string, Func<Fields, double, double, Contract>> Types = new(StringComparer.OrdinalIgnoreCase)
    {
        ["survival"] = (_, maturity, _) => new Survival(maturity),
        ["bond"] = ReadBond,
        ["cds"] = ReadCds,
        ["cdsOption"] = ReadOption,
    };

    /// <returns>Null if the type is wrong.</returns>
    public static Contract? Read(Fields trade)
    {
        var type = trade.Required("type");
        var maturity = trade.Required("maturity")?.Years(Bounds.FutureTime) ?? double.NaN;
        var notional = trade.Number("notional", Bounds.Amount, otherwise: 1);
        return type is not null && type.TryLookUp(Types, "type of trade", out var read) ? read(trade, maturity, notional) : null;
    }

    private static Bond ReadBond(Fields trade, double maturity, double notional) => new(
        maturity,
        trade.Number("coupon", Bounds.Coupon, otherwise: 0),
        (int)(trade.Optional("couponsPerYear")?.Whole(1, 52) ?? 2),
        trade.Choice("recoveryOf", RecoveryBasis.Par),
        notional);

    private static Cds ReadCds(Fields trade, double maturity, double notional) => new(
        ReadTerms(trade, trade.Optional("start"), Bounds.Time, maturity),
        trade.Optional("couponBp")?.Number(Bounds.BasisPoints) * BasisPoints.One,
        trade.Choice("side", Side.Buyer),
        notional);

    private static CdsOption ReadOption(Fields trade, double maturity, double notional) => new(
        ReadTerms(trade, trade.Required("expiry"), Bounds.FutureTime, maturity),
        trade.Number("strikeBp", Bounds.BasisPoints) * BasisPoints.One,
        trade.Choice("right", OptionRight.Payer),
        notional);

    private static TextbookTerms ReadTerms(Fields trade, Value? from, Bounds bounds, double maturity)
    {
        var start = from?.Years(bounds) ?? 0;
        if (start >= maturity)
            from?.Refuse($"before the maturity, {maturity:G}", start);

        return new TextbookTerms(start, maturity, trade.Choice("premium", PremiumFrequency.Quarterly));
    }
}
