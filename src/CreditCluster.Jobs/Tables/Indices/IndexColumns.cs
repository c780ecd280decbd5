using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;

namespace CreditCluster.Jobs.Tables.Indices;

/// <summary>The columns that several of the tables about credit indices have.</summary>
internal static class IndexColumns
{
    /// <summary>An index's whole id, to which no series is joined.</summary>
    public static ColumnName Id { get; } = ColumnName.OfText("id", "id");

    /// <summary>Markit's "Index ID" differs from term to term, so any other name is preferred to it.</summary>
    public static ColumnName Index { get; } =
        ColumnName.OfText("index", "index indexname indexticker indexfamily indexid");

    public static ColumnName Series { get; } = ColumnName.OfText("series", "series indexseries") with
    {
        MayBe = column => column.Says(@"series|^ser$") && !column.HoldsDates,
    };

    public static ColumnName Version { get; } = ColumnName.OfText("version", "version indexversion");

    /// <summary>The day on which the rows were taken.</summary>
    public static ColumnName Date { get; } = DateColumn.Name with { IsText = true };

    /// <summary>The columns in which all the rows of one index must agree.</summary>
    public static ColumnName[] Edition { get; } = [Series, Version, Date];

    public static ColumnName Attachment { get; } =
        ColumnName.OfFigures("attachment", "attachment attach attachmentpoint");

    public static ColumnName Detachment { get; } =
        ColumnName.OfFigures("detachment", "detachment detach detachmentpoint");

    /// <summary>An attachment and a detachment in one cell, as in "3-7%".</summary>
    public static ColumnName Tranche { get; } = new("tranche")
    {
        IsSynonym = ColumnName.AnyOf("tranche tranchename trancherange attachdetach attachmentdetachment"),
        Fits = IndexCells.IsTranche,
        IsText = true,
    };

    /// <summary>The column of indices, which any other column that names one of the job's indices may be.</summary>
    /// <param name="synonyms">Headers that mean an index if their cells name one of the job's.</param>
    public static ColumnName IndexAmong(IndexIds ids, string synonyms = "underlying") => Index with
    {
        IsSynonym = ColumnName.AnyOf(synonyms),
        Fits = ids.MayBeNamedBy,
        MayBe = column => !column.HoldsAmounts && !column.HoldsDates
            && (column.Says("index|underlying") || column.Any(ids.MayBeNamedBy)),
    };
}
