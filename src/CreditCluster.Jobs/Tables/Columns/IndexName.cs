using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Columns;

/// <summary>An index as a row names it.</summary>
/// <param name="Series">Empty if the row gives none.</param>
internal readonly record struct IndexName(string Name, string Series)
{
    /// <summary>The name joined with the series by a dot, unless it ends in the series already.</summary>
    public string Id => Series.Length == 0 || EndsInSeries ? Name : $"{Name}.{Series}";

    private bool EndsInSeries => Name.Length > Series.Length
        && Name.EndsWith(Series, StringComparison.OrdinalIgnoreCase)
        && !char.IsAsciiDigit(Name[^(Series.Length + 1)]);

    /// <summary>A row's index. An id, and a name that <c>columns</c> has joined, need no series.</summary>
    public static IndexName Of(Row row, Heading names, Heading? series, Table table)
    {
        var isWhole = names.Name is "id" or "indexid" || names.Index >= table.Header.Written.Length;
        var hasSeries = !isWhole && series is not null && !row[series.Index].IsMissing;
        return new IndexName(row[names.Index].Text, hasSeries ? row[series!.Index].Text : "");
    }

    /// <summary>The names that come with more than one series.</summary>
    public static HashSet<string> WithSeveralSeries(IEnumerable<IndexName> names)
    {
        var counts = names.Where(each => each.Series.Length > 0).Distinct().CountBy(each => each.Name);
        return [.. counts.Where(count => count.Value > 1).Select(count => count.Key)];
    }
}
