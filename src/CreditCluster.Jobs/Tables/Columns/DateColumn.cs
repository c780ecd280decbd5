using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Columns;

/// <summary>The column of the day on which figures were taken, which a table of any kind may have.</summary>
internal static class DateColumn
{
    public static ColumnName Name { get; } =
        ColumnName.OfFigures("date", "date asof asofdate quotedate businessdate valuationdate dates day");
}
