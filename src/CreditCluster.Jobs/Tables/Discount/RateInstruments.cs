using System.Text.RegularExpressions;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Discount;

/// <summary>The instrument whose par rate is quoted.</summary>
internal enum RateInstrument
{
    Deposit,
    Swap,
    Ois,
}

/// <summary>Recognises the instrument of a par rate from a cell, a header or a title.</summary>
internal static partial class RateInstruments
{
    /// <summary>The key of a discount curve that holds the instrument's rates.</summary>
    public static string KeyOf(RateInstrument instrument) => instrument switch
    {
        RateInstrument.Deposit => "depositRates",
        RateInstrument.Swap => "swapRates",
        _ => "oisRates",
    };

    /// <summary>The instrument that a cell of an instrument type column names, if any.</summary>
    public static RateInstrument? InCell(Cell cell) => Heading.Normalise(cell.Text) switch
    {
        "m" or "d" or "mm" or "dep" or "libor" or "euribor" => RateInstrument.Deposit,
        "cash" or "cashrate" or "cashrates" => RateInstrument.Deposit,
        "s" or "sw" or "par" or "parrate" => RateInstrument.Swap,
        "o" => RateInstrument.Ois,
        _ => Heading.Of(cell, index: 0).Words is var words && !NotPar().IsMatch(words) ? InWords(words) : null,
    };

    /// <summary>True if a header says that the figures below it are par rates.</summary>
    public static bool IsParHeader(Heading heading) =>
        heading.Words is var words && !NotPar().IsMatch(words) && (InWords(words) is not null || Par().IsMatch(words));

    /// <summary>True if the titles above a table say that it holds par rates.</summary>
    public static bool IsParTitle(string words) => ParTitle().IsMatch(words) && !NotPar().IsMatch(words);

    /// <summary>The instrument that a text names; null if it names none, or both deposits and swaps.</summary>
    public static RateInstrument? InWords(string words) => (Deposit().IsMatch(words), Swap().IsMatch(words)) switch
    {
        (true, true) => null,
        (true, _) => RateInstrument.Deposit,
        _ when Overnight().IsMatch(words) => RateInstrument.Ois,
        (_, true) => RateInstrument.Swap,
        _ => null,
    };

    [GeneratedRegex(@"\bdepo|money ?market")]
    private static partial Regex Deposit();

    [GeneratedRegex(@"swap|\birs\b")]
    private static partial Regex Swap();

    [GeneratedRegex(@"\bois(?:rates?)?\b|overnight ?index|(?:sofr|sonia|e?str|saron|tonar?|aonia|eonia) ?swap")]
    private static partial Regex Overnight();

    [GeneratedRegex(@"\bpar(?:rates?|yields?)?\b")]
    private static partial Regex Par();

    [GeneratedRegex(@"\b(?:swap|par|deposit|ois) rates\b")]
    private static partial Regex ParTitle();

    [GeneratedRegex(@"zero|\bdf\b|factor|spread|basis(?! ?points)|forward|\bdate|tenor|term\b|maturity|type|ticker")]
    private static partial Regex NotPar();
}
