using System.Text.RegularExpressions;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Columns;

/// <summary>What a header such as "Notional (USD mm)" says about the amounts below it.</summary>
/// <param name="Scale">The amount that 1 stands for; null for "M", which desks use for thousands and millions.</param>
/// <param name="Currency">The currency that the header names, if any.</param>
internal readonly partial record struct AmountHeader(decimal? Scale, string? Currency)
{
    public static AmountHeader Of(Heading heading)
    {
        var words = WordsOf(heading);
        var scale = words.Select(ScaleOf).FirstOrDefault(each => each != 1, defaultValue: 1);
        return new AmountHeader(scale, Array.Find(words, CurrencyColumn.IsTradedCode)?.ToUpperInvariant());
    }

    /// <summary>True if the header plainly means the notional, with or without a currency and a scale.</summary>
    public static bool IsPlain(Heading heading) => heading.Unit is null && PlainName().IsMatch(BareName(heading));

    /// <summary>The header's words without a currency and a scale, joined as in <see cref="Heading.Name"/>.</summary>
    public static string BareName(Heading heading)
    {
        var rest = WordsOf(heading).Where(word => word != "in" && ScaleOf(word) == 1);
        return string.Concat(rest.Where(word => !CurrencyColumn.IsTradedCode(word)));
    }

    private static string[] WordsOf(Heading heading) => [.. heading.Words.Split(' ').SelectMany(SplitOffCurrency)];

    /// <summary>Parts a scale from the currency that it is joined to, as in "USDmm" or "MEUR".</summary>
    private static string[] SplitOffCurrency(string word) => word.Length switch
    {
        > 3 when CurrencyColumn.IsTradedCode(word[..3]) && ScaleOf(word[3..]) != 1 => [word[..3], word[3..]],
        > 3 when CurrencyColumn.IsTradedCode(word[^3..]) && ScaleOf(word[..^3]) != 1 => [word[..^3], word[^3..]],
        _ => [word],
    };

    private static decimal? ScaleOf(string word) => word switch
    {
        "k" or "000" or "000s" or "1000" or "1000s" or "thousand" or "thousands" => 1e3m,
        "mm" or "mn" or "mln" or "mio" or "mil" or "mill" or "million" or "millions" => 1e6m,
        "bn" or "billion" or "billions" => 1e9m,
        "m" => null,
        _ => 1,
    };

    [GeneratedRegex(
        @"^(?:trade|deal|current)?(?:notional|nominal|notl|ntl|face|par(?=a))(?:amount|amt|value)?$")]
    private static partial Regex PlainName();
}
