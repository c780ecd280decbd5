using System.Text.RegularExpressions;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>Names a pandas index that has no name, by the rule that the Python package has for a DataFrame.</summary>
internal static partial class UnnamedIndex
{
    /// <summary>True for the name under which pandas stores an index that has none.</summary>
    public static bool Is(ParquetColumn column) => StoredName().IsMatch(column.Name);

    /// <summary>True for an unnamed index of whole numbers. Periods are stored as such, but have a fault.</summary>
    public static bool CountsRows(ParquetColumn column) =>
        Is(column) && column is { Kind: ParquetKind.Signed or ParquetKind.Unsigned, Fault: null };

    /// <summary>The header of an index that does not just count the rows.</summary>
    /// <param name="readFirstText">Gives the first label of an index of texts.</param>
    public static string HeaderOf(ParquetColumn index, Func<string> readFirstText) => index.Kind switch
    {
        ParquetKind.Date or ParquetKind.Timestamp or ParquetKind.Signed => "date",
        ParquetKind.FloatingPoint => "tenor",
        ParquetKind.Text => HeaderOf(readFirstText()),
        _ => "id",
    };

    private static string HeaderOf(string firstLabel)
    {
        if (IsoDate().IsMatch(firstLabel))
            return "date";

        return Tenor().IsMatch(firstLabel) ? "tenor" : "id";
    }

    [GeneratedRegex(@"^__index_level_\d+__$")]
    private static partial Regex StoredName();

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d$")]
    private static partial Regex IsoDate();

    [GeneratedRegex(@"^\d+(\.\d+)? ?[DWMYdwmy]$")]
    private static partial Regex Tenor();
}
