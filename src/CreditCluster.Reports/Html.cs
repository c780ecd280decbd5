using System.Globalization;
using System.Net;
using System.Text;

namespace CreditCluster.Reports;

/// <summary>A page that is being written. The text that is put into its markup is always escaped.</summary>
internal sealed class Html
{
    /// <summary>A longer text is cut, so that no one name can make a page huge.</summary>
    private const int LongestText = 1000;

    private readonly StringBuilder text = new();

    public void Add(FormattableString markup) =>
        text.AppendFormat(CultureInfo.InvariantCulture, markup.Format, Array.ConvertAll(markup.GetArguments(), Escaped)).Append('\n');

    /// <param name="numbers">The columns that are aligned to the right.</param>
    public void AddTable(string[] header, IEnumerable<string[]> rows, params int[] numbers)
    {
        Add($"<div class=\"scroll\"><table>");
        foreach (var (row, tag) in rows.Select(row => (row, "td")).Prepend((header, "th")))
        {
            Add($"<tr>");
            foreach (var (column, cell) in row.Index())
                Add($"<{tag} class=\"{(numbers.Contains(column) ? "number" : "text")}\">{cell}</{tag}>");
            Add($"</tr>");
        }

        Add($"</table></div>");
    }

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(text.ToString());

    private static object? Escaped(object? argument) => argument switch
    {
        Markup markup => markup.Text,
        null or IFormattable => argument,
        _ => WebUtility.HtmlEncode(Clipped($"{argument}")),
    };

    private static string Clipped(string plain) => plain.Length > LongestText ? plain[..LongestText] + "…" : plain;
}

/// <summary>Text that is markup already, and goes into a page as it is.</summary>
internal sealed record Markup(string Text);
