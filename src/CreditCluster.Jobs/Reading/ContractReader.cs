using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads the keys of each type of single-name trade.</summary>
internal static class ContractReader
{
    private static readonly Bounds Participation = new(0, 10, Hint: "write a decimal: 0.8 for 80%");
    private static readonly Bounds Leverage = new(0, 1000, ExcludesMin: true);
    private static readonly Bounds QuantileLevel = new(0, 1, Hint: "write a decimal: 0.95 for 95%");

    private static readonly Bounds Trigger =
        new(0, 10, ExcludesMin: true, Hint: "write a decimal: 0.6 for 60% of the principal");

    private static readonly Dictionary<string, Func<Fields, double, Contract>> Readers =
        new(StringComparer.OrdinalIgnoreCase)
        {
            ["survival"] = (trade, _) => new Survival(ReadHorizon(IgnoreNotional(trade))),
            ["defaultDigital"] = (trade, notional) => new DefaultDigital(ReadHorizon(trade), notional),
            ["recoveryLock"] = ReadRecoveryLock,
            ["bond"] = ReadBond,
            ["cds"] = (trade, notional) => ReadCds(trade, trade.Optional("start"), notional),
            ["cdsOption"] = OptionReader.Read,
            ["constantMaturityCds"] = ReadConstantMaturityCds,
            ["leveragedNote"] = (trade, _) => ReadLeveragedNote(IgnoreNotional(trade)),
            ["spreadScenarios"] = (trade, _) => ReadSpreadPaths(IgnoreNotional(trade)),
        };

    /// <summary>Every type of trade. Those on baskets and indices are there for a message to suggest.</summary>
    private static readonly Dictionary<string, string> AllTypes =
        Readers.Keys.Concat(BasketReader.Types).Concat(IndexTradeReader.Types)
            .ToDictionary(type => type, StringComparer.OrdinalIgnoreCase);

    /// <summary>A trade's type as the manual spells it; null if it is missing or unknown.</summary>
    public static string? TypeOf(Fields trade) =>
        trade.Optional("type")?.Node is TextNode type ? AllTypes.GetValueOrDefault(type.Text) : null;

    public static bool IsSingleName(Fields trade) =>
        trade.Optional("type")?.Node is TextNode type && Readers.ContainsKey(type.Text);

    /// <summary>Reads a trade that is not a portfolio trade; null if its type is missing or unknown.</summary>
    public static Contract? Read(Fields trade)
    {
        var type = trade.Required("type");
        var notional = ReadNotional(trade);
        if (type is not null && type.TryLookUp(AllTypes, "type of trade", out var name))
            return Readers[name](trade, notional);

        // Every type has a maturity, which can still be checked.
        ReadHorizon(trade);
        return null;
    }

    public static double ReadNotional(Fields trade) => trade.Number("notional", Bounds.Amount, otherwise: 1);

    /// <summary>
    /// Accepts a notional, with a warning, on a trade whose measures are not amounts of money. A desk's book may give
    /// one to every trade.
    /// </summary>
    public static Fields IgnoreNotional(Fields trade)
    {
        if (ReadNotional(trade) != 1)
            trade.Optional("notional")!.WarnNoEffect("this trade's measures are not amounts of money");

        return trade;
    }

    /// <summary>The notional of a bond or an option, negative if its <c>side</c> says that it was sold.</summary>
    public static double SignedBySide(Fields trade, double notional) =>
        (int)trade.Choice("side", Side.Buyer) * notional;

    /// <summary>Reads a CDS.</summary>
    /// <param name="start">When protection starts; null for today.</param>
    public static Cds ReadCds(Fields trade, Value? start, double notional) => new(
        CdsScheduleReader.Read(trade.Required("maturity"), start, Bounds.Time, trade.Optional("premium")),
        ReadCoupon(trade),
        trade.Choice("side", Side.Buyer),
        notional);

    /// <summary>Reads a trade's <c>maturity</c> as years from today.</summary>
    public static double ReadHorizon(Fields trade) =>
        trade.Required("maturity")?.Years(Bounds.FutureTime) ?? double.NaN;

    private static RecoveryLock ReadRecoveryLock(Fields trade, double notional) =>
        new(ReadHorizon(trade), trade.Number("strike", Bounds.Recovery), notional);

    /// <summary>Reads a bond. If its maturity is a date or a tenor, its coupons fall on calendar dates.</summary>
    private static Bond ReadBond(Fields trade, double notional)
    {
        var bond = new Bond(
            ReadHorizon(trade),
            trade.Number("coupon", Bounds.Coupon, otherwise: 0),
            trade.Whole("couponsPerYear", 1, 52, otherwise: 2),
            trade.Choice("recoveryOf", RecoveryBasis.Par),
            SignedBySide(trade, notional));
        if (double.IsNaN(bond.Redemption) || trade.Self.Today is not { } today)
            return bond;

        return trade.Optional("maturity")!.AsDate() is { } maturity
            ? bond with { CouponDates = new BondSchedule(today, maturity, bond.CouponsPerYear) }
            : bond;
    }

    private static ConstantMaturityCds ReadConstantMaturityCds(Fields trade, double notional)
    {
        var premium = trade.Optional("premium");
        var maturity = trade.Required("maturity");
        var schedule = CdsScheduleReader.Read(maturity, trade.Optional("start"), Bounds.Time, premium);
        if (schedule is TextbookCdsSchedule { Premium: PremiumFrequency.Continuous })
            premium!.Report("a constant-maturity premium is fixed for a period at a time, so it cannot be continuous");

        return new ConstantMaturityCds(
            schedule,
            trade.Required("tenor")?.TenorInYears() ?? double.NaN,
            trade.Number("participation", Participation, otherwise: 1),
            trade.Number("capBp", Bounds.BasisPoints, otherwise: double.PositiveInfinity) * BasisPoints.One,
            trade.Choice("side", Side.Buyer),
            notional);
    }

    /// <summary>Reads <c>couponBp</c> as a decimal; null if the trade has no coupon.</summary>
    public static double? ReadCoupon(Fields trade) =>
        trade.Optional("couponBp")?.Number(Bounds.BasisPoints) * BasisPoints.One;

    private static LeveragedNote ReadLeveragedNote(Fields trade) => new(
        ReadHorizon(trade),
        trade.Number("leverage", Leverage),
        trade.Number("trigger", Trigger),
        trade.Whole("monitoringPerYear", 1, 366, otherwise: 52),
        ReadCoupon(trade));

    private static SpreadPaths ReadSpreadPaths(Fields trade)
    {
        double[] defaultLevels = [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99];
        var paths = new SpreadPaths(
            ReadHorizon(trade),
            ReadSortedSet(trade.Optional("tenors"), tenor => tenor.TenorInYears()) ?? [5],
            ReadSortedSet(trade.Optional("quantiles"), level => level.Number(QuantileLevel)) ?? defaultLevels,
            trade.Whole("samples", 0, SpreadPaths.MaxSamples, otherwise: 10),
            trade.Whole("datesPerYear", 1, 366, otherwise: 12),
            trade.Choice("premium", PremiumFrequency.Quarterly));

        var cells = paths.Horizon * paths.DatesPerYear * 2 * (1 + paths.Tenors.Length);
        if (cells > Limits.SpreadPathCells)
        {
            trade.Self.Report(
                $"{cells:N0} dates times quantities are more than the limit of {Limits.SpreadPathCells:N0}; " +
                "lower \"datesPerYear\"");
        }

        return paths;
    }

    /// <summary>A list's different numbers in ascending order. Null without a list; NaN for an invalid one.</summary>
    private static double[]? ReadSortedSet(Value? list, Func<Value, double> read) =>
        list?.Items(Limits.Quotes).Select(read).Distinct().Order().DefaultIfEmpty(double.NaN).ToArray();
}
