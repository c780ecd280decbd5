using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads the keys of each type of portfolio trade.</summary>
internal static class BasketReader
{
    public static readonly Bounds TranchePoint = new(0, 1, Hint: "write a decimal: 0.03 for 3%");

    private static readonly Bounds Confidence =
        new(0, 0.999999999, ExcludesMin: true, Hint: "write a decimal: 0.99 for 99%");

    private static readonly Dictionary<string, Func<Fields, int, BasketContract>> Readers =
        new(StringComparer.OrdinalIgnoreCase)
        {
            ["jointDefault"] = (trade, size) => new JointDefault(ReadHorizon(trade)) { IssuerCount = size },
            ["nthToDefault"] = ReadNthToDefault,
            ["tranche"] = ReadTranche,
            ["portfolioLoss"] = ReadPortfolioLoss,
        };

    /// <summary>The values of <c>type</c> that make a trade a portfolio trade.</summary>
    public static IEnumerable<string> Types => Readers.Keys;

    public static bool IsBasket(Node? type) => type is TextNode name && Readers.ContainsKey(name.Text);

    /// <summary>Reads a trade for which <see cref="IsBasket"/> is true.</summary>
    /// <param name="size">The number of the basket's constituents; null if the basket is invalid.</param>
    public static BasketContract Read(Fields trade, int? size)
    {
        var type = trade.Required("type")!.Text()!;
        return Readers[type](trade, size ?? Limits.Issuers);
    }

    public static (double Attachment, double Detachment) ReadTranchePoints(Fields tranche)
    {
        var attachment = tranche.Number("attachment", TranchePoint);
        var detachment = tranche.Number("detachment", TranchePoint);
        if (attachment >= detachment)
            tranche.Optional("attachment")!.Refuse($"below the detachment, {detachment:G}");

        return (attachment, detachment);
    }

    /// <summary>Reads the maturity of a trade whose measures are probabilities or fractions.</summary>
    private static double ReadHorizon(Fields trade) => ContractReader.ReadHorizon(ContractReader.IgnoreNotional(trade));

    private static PortfolioLoss ReadPortfolioLoss(Fields trade, int size) =>
        new(ReadHorizon(trade), trade.Number("confidence", Confidence, otherwise: 0.99)) { IssuerCount = size };

    private static NthToDefault ReadNthToDefault(Fields trade, int size)
    {
        var given = trade.Required("n");
        var n = (int)(given?.Whole(1, Limits.Issuers) ?? 1);
        if (n > size)
            given!.Refuse($"at most the number of its issuers, {size:N0}");

        var (schedule, coupon, side, notional) = ReadSpotCds(trade);
        return new NthToDefault(schedule, n, coupon, side, notional) { IssuerCount = size };
    }

    private static Tranche ReadTranche(Fields trade, int size)
    {
        var (attachment, detachment) = ReadTranchePoints(trade);
        var (schedule, coupon, side, notional) = ReadSpotCds(trade);
        return new Tranche(schedule, attachment, detachment, coupon, side, notional) { IssuerCount = size };
    }

    /// <summary>Reads the keys that a basket swap shares with a CDS that starts today.</summary>
    private static Cds ReadSpotCds(Fields trade) =>
        ContractReader.ReadCds(trade, start: null, ContractReader.ReadNotional(trade));
}
