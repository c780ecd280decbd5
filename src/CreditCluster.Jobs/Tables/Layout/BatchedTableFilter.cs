using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>Applies one condition of <c>where</c> to a <see cref="BatchedTable"/>, a row at a time.</summary>
internal sealed class BatchedTableFilter
{
    private readonly RowFilter filter;
    private readonly CellCache<bool> keeps;
    private readonly HashSet<string> present = [];
    private bool hasKept;

    public BatchedTableFilter(RowFilter filter, Header header)
    {
        this.filter = filter;
        keeps = new(header, [filter.Column], Judge);
    }

    public bool Keeps(Row row) => keeps.Of(row);

    /// <summary>Reports the condition if it has kept none of the rows that came to it.</summary>
    public void Finish()
    {
        if (!hasKept && present.Count > 0)
            filter.ReportNoRowLeft(present);
    }

    private bool Judge(Row row)
    {
        var isKept = filter.Keeps(row);
        hasKept |= isKept;
        if (!hasKept && present.Count < Syntax.Limits.Issuers)
            present.Add(row[filter.Column.Index].Display);

        return isKept;
    }
}
