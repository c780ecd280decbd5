using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>How to recognise one kind of table, such as a discount curve, CDS quotes or trades.</summary>
/// <param name="IsHeader">Tells whether a row is the header, given that row and the next non-empty one.</param>
/// <param name="ExpectedColumns">Describes the columns, for the message when no row is a header.</param>
/// <param name="Columns">The columns that a job's <c>columns</c> can name.</param>
/// <param name="HasTags">True if any other name in <c>columns</c> is a tag.</param>
internal sealed record TableKind(
    Func<Header, Row, bool> IsHeader, string ExpectedColumns, ColumnName[] Columns, bool HasTags = false)
{
    /// <summary>True for a list of names, in which one column is a table and a name may be alone in its row.</summary>
    public bool IsList { get; init; }
}
