using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Jobs.Reading;

/// <summary>The keys of each type of trade.</summary>
internal static class ContractReader
{
    private static readonly Bounds Participation = new(0, 10, Hint: "write a decimal: 0.8 for 80%");

    private static readonly Dictionary<string, Func<Fields, double, Contract>> Types = new(StringComparer.OrdinalIgnoreCase)
    {
        ["survival"] = (trade, _) => new Survival(Horizon(trade)),
        ["defaultDigital"] = (trade, notional) => new DefaultDigital(Horizon(trade), notional),
        ["recoveryLock"] = (trade, notional) => new RecoveryLock(Horizon(trade), trade.Number("strike", Bounds.Recovery), notional),
        ["bond"] = ReadBond,
        ["cds"] = ReadCds,
        ["cdsOption"] = OptionReader.Read,
        ["constantMaturityCds"] = ReadConstantMaturity,
    };

    /// <returns>Null if the type is wrong.</returns>
    public static Contract? Read(Fields trade)
    {
        var type = trade.Required("type");
        var notional = trade.Number("notional", Bounds.Amount, otherwise: 1);
        if (type is not null && type.TryLookUp(Types, "type of trade", out var read))
            return read(trade, notional);

        Horizon(trade);
        return null;
    }

    private static double Horizon(Fields trade) => trade.Required("maturity")?.Years(Bounds.FutureTime) ?? double.NaN;

    private static Bond ReadBond(Fields trade, double notional) => new(
        Horizon(trade),
        trade.Number("coupon", Bounds.Coupon, otherwise: 0),
        (int)(trade.Optional("couponsPerYear")?.Whole(1, 52) ?? 2),
        trade.Choice("recoveryOf", RecoveryBasis.Par),
        notional);

    private static ConstantMaturityCds ReadConstantMaturity(Fields trade, double notional)
    {
        var premium = trade.Optional("premium");
        var terms = TermsReader.Read(trade.Required("maturity"), trade.Optional("start"), Bounds.Time, premium);
        if (terms is TextbookTerms { Premium: PremiumFrequency.Continuous })
            premium!.Report("a floating premium is fixed for a period at a time, so it cannot be continuous");

        return new ConstantMaturityCds(
            terms,
            trade.Required("tenor")?.Length() ?? double.NaN,
            trade.Number("participation", Participation, otherwise: 1),
            trade.Number("capBp", Bounds.BasisPoints, otherwise: double.PositiveInfinity) * BasisPoints.One,
            trade.Choice("side", Side.Buyer),
            notional);
    }

    private static Cds ReadCds(Fields trade, double notional) => new(
        TermsReader.Read(trade.Required("maturity"), trade.Optional("start"), Bounds.Time, trade.Optional("premium")),
        trade.Optional("couponBp")?.Number(Bounds.BasisPoints) * BasisPoints.One,
        trade.Choice("side", Side.Buyer),
        notional);
}
