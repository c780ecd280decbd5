using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Columns;

/// <summary>The column of currency codes, which a table of any kind may have.</summary>
internal static class CurrencyColumn
{
    /// <summary>The codes by which a column of currencies is told from one of tickers or ratings.</summary>
    private static readonly HashSet<string> TradedCodes = new(
        "USD EUR GBP JPY CHF AUD CAD NZD SEK NOK DKK HKD SGD CNY CNH KRW INR BRL MXN ZAR PLN CZK HUF TRY".Split(' '),
        StringComparer.OrdinalIgnoreCase);

    public static ColumnName Name { get; } = new("currency")
    {
        IsSynonym = ColumnName.AnyOf(
            "currency ccy cur curr crncy currencycode ccycode tradecurrency tradeccy dealcurrency dealccy " +
            "notionalcurrency notionalccy curvecurrency curveccy"),
        Fits = cell => Read(cell) is TextNode,
        IsText = true,
    };

    public static bool IsTradedCode(string text) => TradedCodes.Contains(text);

    /// <summary>The column, with any column of codes taken for it if a code could select another curve.</summary>
    /// <param name="assumed">The currencies that a row could otherwise be taken to have.</param>
    public static ColumnName Among(string[] assumed) => Name with
    {
        MayBe = column => assumed.Length > 0
            && (column.Heading.Name is "currency" or "ccy" || column.Mostly(cell => IsTradedCode(cell.Text)))
            && !column.Says("report|base|collateral|settle|pnl|p l")
            && column.Any(cell => assumed.Any(code => !code.Equals(cell.Text, StringComparison.OrdinalIgnoreCase))),
    };

    public static string CodeOf(Cell cell) => Heading.Normalise(cell.Text).ToUpperInvariant();

    public static Node Read(Cell cell) => CodeOf(cell) is { Length: 3 } code && code.All(char.IsAsciiLetter)
        ? new TextNode(cell.Location, code)
        : new UnreadableNode(cell.Location, $"{cell.Display} is no currency code, such as USD");
}
