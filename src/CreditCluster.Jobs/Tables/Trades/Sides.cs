using System.Text.RegularExpressions;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Trades;

/// <summary>What a blotter means when it calls a swap long.</summary>
internal enum LongIn
{
    /// <summary>The holder has bought protection.</summary>
    Protection,

    /// <summary>The holder has the credit risk, and so has sold protection.</summary>
    Risk,
}

/// <summary>Reads the words in which blotters give a trade's side, and an option's right.</summary>
internal static partial class Sides
{
    private const string Buyer = "buyer";
    private const string Seller = "seller";

    private static readonly HashSet<string> Buying = WithProtection("b buy buys buyer bought bot purchase purchased");
    private static readonly HashSet<string> Selling = WithProtection("s sell sells seller sold sld sale written");
    private static readonly HashSet<string> Paying = [.. "p pay pays payer payfixed paypremium".Split(' ')];

    private static readonly HashSet<string> Receiving =
        [.. "r rec rcv recv receive receives receiver recfixed receivefixed receivepremium".Split(' ')];

    public static bool IsBuyOrSell(Cell cell) =>
        Heading.Normalise(cell.Text) is var word && (Buying.Contains(word) || Selling.Contains(word));

    public static bool IsPayOrReceive(Cell cell) =>
        Heading.Normalise(cell.Text) is var word && (Paying.Contains(word) || Receiving.Contains(word));

    /// <summary>True for any word that may be a side, whether or not its meaning is plain.</summary>
    public static bool IsSide(Cell cell) =>
        IsBuyOrSell(cell) || IsPayOrReceive(cell) || IsLong(Heading.Normalise(cell.Text)) is not null
        || SideWord().IsMatch(cell.Text);

    /// <summary>Reads a side. To buy a swap, or to pay on it, is to buy protection.</summary>
    /// <param name="isSwap">False for a bond or an option, where long can only mean bought.</param>
    /// <param name="meaning">The job's <c>long</c>, if it has one.</param>
    public static Node Read(Cell cell, Heading column, bool isSwap, LongIn? meaning, CellReader cells)
    {
        var word = Heading.Normalise(cell.Text);

        // Under a header such as "L/S", or beside the job's "long", an S is short and not sold.
        if (word == "s" && (meaning is not null || LongShortHeader().IsMatch(column.Words)))
            word = "short";

        if (isSwap && IsReversedBy(column, cell))
        {
            return cells.RefuseOnce(
                cell,
                $"in {column.Display} can be either side: write \"buy protection\" or \"sell protection\", " +
                "or name another side in \"columns\"");
        }

        if (Buying.Contains(word) || (isSwap && Paying.Contains(word)))
            return new TextNode(cell.Location, Buyer);

        if (Selling.Contains(word) || (isSwap && Receiving.Contains(word)))
            return new TextNode(cell.Location, Seller);

        if (IsLong(word) is not { } isLong)
            return new TextNode(cell.Location, word.Length > 0 ? word : cell.Text);

        var stated = isSwap ? MeaningIn(word) ?? MeaningIn(column.Words) ?? meaning : LongIn.Protection;
        if (stated is not null)
            return new TextNode(cell.Location, isLong == (stated == LongIn.Protection) ? Buyer : Seller);

        return cells.RefuseOnce(
            cell,
            $"in {column.Display} can be of protection or of credit risk: give \"long\" beside \"file\", as " +
            "\"protection\" or \"risk\", or name another side in \"columns\"");
    }

    /// <summary>True for "L" or "long", false for "short", and null for any other word.</summary>
    private static bool? IsLong(string word) => word switch
    {
        "l" or "long" or "longprotection" or "longrisk" or "longcredit" => true,
        "short" or "shortprotection" or "shortrisk" or "shortcredit" => false,
        _ => null,
    };

    public static TextNode ReadRight(Cell cell)
    {
        var word = Heading.Normalise(cell.Text);
        var right = Receiving.Contains(word) ? "receiver" : word;

        // A lone P may as well stand for a put.
        return new TextNode(cell.Location, Paying.Contains(word) && word != "p" ? "payer" : right);
    }

    /// <summary>True where the header may turn the word round: to buy risk is to sell protection.</summary>
    private static bool IsReversedBy(Heading column, Cell cell)
    {
        var word = Heading.Normalise(cell.Text);
        var words = column.Words.Split(' ');
        if (words.Contains("risk") && !LongShortHeader().IsMatch(column.Words))
            return IsBuyOrSell(cell) && MeaningIn(word) is null;

        return words is ["protection"] && word is "pay" or "rec" or "receive";
    }

    private static LongIn? MeaningIn(string text)
    {
        if (text.Contains("prot", StringComparison.Ordinal))
            return LongIn.Protection;

        var isRisk = text.Contains("risk", StringComparison.Ordinal)
            || text.Contains("credit", StringComparison.Ordinal);
        return isRisk ? LongIn.Risk : null;
    }

    private static HashSet<string> WithProtection(string words) =>
        [.. words.Split(' ').SelectMany(word => new[] { word, word + "protection", "protection" + word })];

    [GeneratedRegex(@"\bl ?s\b|long (?:or )?short")]
    private static partial Regex LongShortHeader();

    /// <summary>Matches a side in a phrase such as "Sell CDS", or in another language.</summary>
    [GeneratedRegex(
        @"^(?:we )?(?:buy|sell|bought|sold) (?:cds|prot|risk|credit)|" +
        @"^(?:(?:ver)?kauf|achat|vente|compra|vend?(?:ita|a)|venta)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex SideWord();
}
