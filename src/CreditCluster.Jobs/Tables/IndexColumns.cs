namespace CreditCluster.Jobs.Tables;

/// <summary>The columns that several of the tables about credit indices have.</summary>
internal static class IndexColumns
{
    /// <summary>An index's whole id, to which no series is joined.</summary>
    public static ColumnName Id { get; } = Label("id", "id");

    /// <summary>Markit's "Index ID" differs from term to term, so any other name is preferred to it.</summary>
    public static ColumnName Index { get; } = Label("index", "index indexname indexticker indexfamily indexid");

    public static ColumnName Series { get; } = Label("series", "series indexseries") with
    {
        MayBe = column => column.Says(@"series|^ser$") && !column.HoldsDates,
    };

    public static ColumnName Version { get; } = Label("version", "version indexversion");

    /// <summary>The day on which the rows were taken.</summary>
    public static ColumnName Date { get; } = QuoteColumns.Date with { IsText = true };

    /// <summary>The columns in which all the rows of one index must agree.</summary>
    public static ColumnName[] Edition { get; } = [Series, Version, Date];

    public static ColumnName Attachment { get; } = Figure("attachment", "attachment attach attachmentpoint");

    public static ColumnName Detachment { get; } = Figure("detachment", "detachment detach detachmentpoint");

    /// <summary>An attachment and a detachment in one cell, as in "3-7%".</summary>
    public static ColumnName Tranche { get; } = new("tranche")
    {
        IsSynonym = ColumnName.AnyOf("tranche tranchename trancherange attachdetach attachmentdetachment"),
        Fits = IndexCells.IsTranche,
        IsText = true,
    };

    /// <summary>A column of numbers, whose headers are parted by spaces.</summary>
    public static ColumnName Figure(string key, string names) => new(key, names.Split(' '));

    /// <summary>A column of names or words, whose headers are parted by spaces.</summary>
    public static ColumnName Label(string key, string names) => Figure(key, names) with { IsText = true };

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
