using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Reading;

/// <summary>The keys of each type of portfolio trade.</summary>
internal static class BasketReader
{
    private static readonly Bounds Share = new(0, 1, Hint: "write a decimal: 0.03 for 3%");
    private static readonly Bounds Confidence = new(0, 0.999999999, ExcludesLeast: true, Hint: "write a decimal: 0.99 for 99%");

    private static readonly Dictionary<string, Func<Fields, int, BasketContract>> Readers = new(StringComparer.OrdinalIgnoreCase)
    {
        ["jointDefault"] = (trade, size) => new JointDefault(Horizon(trade)) { Size = size },
        ["nthToDefault"] = ReadNth,
        ["tranche"] = ReadTranche,
        ["portfolioLoss"] = (trade, size) =>
            new PortfolioLoss(Horizon(trade), trade.Number("confidence", Confidence, otherwise: 0.99)) { Size = size },
    };

    public static IEnumerable<string> Types => Readers.Keys;

    public static bool IsBasket(Fields trade) => trade.Optional("type")?.Node is TextNode { Text: var type } && Readers.ContainsKey(type);

    /// <param name="size">Of its basket; null if that is wrong.</param>
    public static BasketContract Read(Fields trade, int? size) => Readers[trade.Required("type")!.Text()!](trade, size ?? Limits.Issuers);

    /// <summary>A book may give every trade a notional. A probability or a share does not depend on it.</summary>
    private static double Horizon(Fields trade)
    {
        ContractReader.Notional(trade);
        return ContractReader.Horizon(trade);
    }

    private static NthToDefault ReadNth(Fields trade, int size)
    {
        var given = trade.Required("n");
        var n = (int)(given?.Whole(1, Limits.Issuers) ?? 1);
        if (n > size)
            given!.Refuse($"at most the number of its issuers, {size:N0}", 0);

        var (terms, coupon, side, notional) = ReadSwap(trade);
        return new NthToDefault(terms, n, coupon, side, notional) { Size = size };
    }

    private static Tranche ReadTranche(Fields trade, int size)
    {
        var (attachment, detachment) = (trade.Number("attachment", Share), trade.Number("detachment", Share));
        if (attachment >= detachment)
            trade.Optional("attachment")!.Refuse($"below the detachment, {detachment:G}", 0);

        var (terms, coupon, side, notional) = ReadSwap(trade);
        return new Tranche(terms, attachment, detachment, coupon, side, notional) { Size = size };
    }

    private static Cds ReadSwap(Fields trade) => ContractReader.ReadSwap(trade, start: null, ContractReader.Notional(trade));
}
