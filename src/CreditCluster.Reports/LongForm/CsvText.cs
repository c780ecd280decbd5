using System.Text.RegularExpressions;

namespace CreditCluster.Reports.LongForm;

/// <summary>
/// Keeps users' text from becoming a formula, whether a spreadsheet splits a CSV file at commas, semicolons or tabs.
/// </summary>
/// <remarks>
/// Quotes protect a field only if they open a cell. A spreadsheet that does not split at commas finds the opening quote
/// in the middle of a cell and takes it for text. It then starts a new cell at each semicolon or tab within the field,
/// and a new row at each line break, so each of those places needs the same care as the field's start.
/// </remarks>
internal static partial class CsvText
{
    /// <summary>
    /// Puts an apostrophe wherever a cell could begin with a formula. CsvHelper's own escaping is not used, because it
    /// looks only at a field's start, and would also alter numbers.
    /// </summary>
    public static string Escape(string text) => FormulaStart().Replace(text, "'");

    /// <summary>Whether a field holds a separator other than the comma, at which a spreadsheet may split.</summary>
    public static bool HasOtherSeparator(string? field) => field.AsSpan().ContainsAny(';', '\t');

    /// <summary>
    /// The start of the text, or a place after a separator, that is followed by a formula's first character. A
    /// spreadsheet may pass over spaces and quotes before that character.
    /// </summary>
    [GeneratedRegex("""^(?=[\s"]*[-=+@])|(?<=[;\t\r\n])(?=[\s"-[\t\r\n]]*[-=+@])""")]
    private static partial Regex FormulaStart();
}
