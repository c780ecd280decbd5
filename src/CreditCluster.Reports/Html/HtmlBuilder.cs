using System.Globalization;
using System.Net;
using System.Text;

namespace CreditCluster.Reports.Html;

/// <summary>Builds an HTML page. Text that is interpolated into its markup is always escaped.</summary>
internal sealed class HtmlBuilder
{
    /// <summary>A longer text is cut, so that no one name can make a page huge.</summary>
    private const int MaxTextLength = 1000;

    private readonly StringBuilder text = new();

    /// <summary>Appends a line of markup. String arguments are escaped; a <see cref="Markup"/> is not.</summary>
    public void Add(FormattableString markup)
    {
        var arguments = Array.ConvertAll(markup.GetArguments(), Escape);
        text.AppendFormat(CultureInfo.InvariantCulture, markup.Format, arguments).Append('\n');
    }

    /// <summary>Appends a table of text.</summary>
    /// <param name="numberColumns">The indices of the columns that are aligned to the right.</param>
    public void AddTable(string[] header, IEnumerable<string[]> rows, params int[] numberColumns)
    {
        Add($"<div class=\"scroll\"><table>");
        foreach (var (row, tag) in rows.Select(row => (row, "td")).Prepend((header, "th")))
        {
            Add($"<tr>");
            foreach (var (column, cell) in row.Index())
            {
                var cssClass = numberColumns.Contains(column) ? "number" : "text";
                Add($"<{tag} class=\"{cssClass}\">{cell}</{tag}>");
            }

            Add($"</tr>");
        }

        Add($"</table></div>");
    }

    /// <summary>Appends a note that says how much of a table is shown, and that the CSV has the rest.</summary>
    public void AddTruncationNote(string shown)
    {
        var advice = new Markup("The CSV has all: use <code>--out results.csv</code>, or the dashboard's button.");
        Add($"<p class=\"note\">{shown} {advice}</p>");
    }

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(text.ToString());

    private static object? Escape(object? argument) => argument switch
    {
        Markup markup => markup.Text,
        null or IFormattable => argument,
        _ => WebUtility.HtmlEncode(Truncate($"{argument}")),
    };

    private static string Truncate(string plain) =>
        plain.Length > MaxTextLength ? plain[..MaxTextLength] + "…" : plain;
}

/// <summary>Text that is markup already, and goes into a page as it is.</summary>
internal sealed record Markup(string Text);
