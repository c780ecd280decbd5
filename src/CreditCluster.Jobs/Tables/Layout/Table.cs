using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>
/// A table's header, and the data rows that <c>where</c> keeps. Rows and columns that are not read get a warning, so
/// that nothing is dropped silently.
/// </summary>
internal sealed class Table
{
    private const int MaxNamesListed = 30;

    private readonly HashSet<Heading> usedColumns = [];
    private readonly HashSet<Heading> textColumns = [];
    private readonly HashSet<int> labelColumns = [];
    private readonly Dictionary<Row, (SourceLocation Location, string Cause)> defects = [];
    private readonly NoteQuota noteQuota = new();
    private readonly Problems problems;
    private readonly Dictionary<int, string> unreadableColumns;
    private readonly bool isSample;

    /// <param name="isSample">True for the first rows of a <see cref="BatchedTable"/>, which are not filtered.</param>
    public Table(FoundHeader found, List<Row> rows, TableOptions options, bool isSample = false)
    {
        var header = found.Header;
        this.isSample = isSample;
        Header = header;
        Titles = found.Titles;
        IsVerbatim = found.Sheet.IsVerbatim;
        Options = options;
        problems = options.Problems;
        unreadableColumns = found.Sheet.UnreadableColumns;

        Row headerRow = [.. header.Written.Select(heading => heading.Cell)];
        Cells = new CellReader(rows.Prepend(headerRow), IsNumericColumn, options, found.Sheet.IsCommaSeparated);
        Rows = RowShapes.Regularise(rows, this, defects);
        foreach (var joined in header.Added.SelectMany(sources => sources))
            MarkLabel(joined);

        if (!isSample)
            RowFilter.Apply(this);
    }

    public Header Header { get; }

    public Heading[] Headings => Header.Headings;

    public TableOptions Options { get; }

    /// <summary>The words of the rows above the header, as <see cref="Heading.Words"/> spells them.</summary>
    public string Titles { get; }

    /// <summary>True if every row is data, so that none is taken for a remark or a total.</summary>
    public bool IsVerbatim { get; }

    /// <summary>The data rows. Each is at least as long as the header.</summary>
    public List<Row> Rows { get; }

    public CellReader Cells { get; }

    /// <summary>The location of the header's first cell.</summary>
    public SourceLocation Location => Headings[0].Cell.Location;

    /// <summary>The location of a message that is about no one cell.</summary>
    public SourceLocation WholeFile => new(Location.File);

    /// <summary>The file's name without its extension: the id of an issuer or index that no column names.</summary>
    public Cell IdFromFileName =>
        new(Path.GetFileNameWithoutExtension(Options.File!.Node.Content().Replace('\\', '/')), Location);

    /// <summary>The columns that nothing has been read from, and that are not empty.</summary>
    public IEnumerable<Heading> Unused =>
        Headings.Where(heading => !usedColumns.Contains(heading) && MayHoldValues(heading));

    /// <summary>Lists the first few names for a message, and counts the rest.</summary>
    public static string FormatNames(IReadOnlyCollection<string> names) => NameList.Of(names, MaxNamesListed);

    /// <summary>Finds a column and marks it as used. A second column of the same name is reported.</summary>
    public Heading? Take(ColumnName column)
    {
        if ((Header.Find(column) ?? FindSynonym(column)) is not { } found)
            return null;

        var duplicates = Headings.Where(other => !found.IsChosen && other != found && other.Name == found.Name);
        foreach (var duplicate in duplicates)
        {
            MarkUsed(duplicate);
            Report(duplicate.Cell, $"{duplicate.Display} is the same column as {found.Display} before it: remove one");
        }

        if (column.IsText)
            textColumns.Add(found);

        return MarkUsed(found);
    }

    /// <summary>Like <see cref="Take"/>, for a column that the table may have several times.</summary>
    public Heading?[] TakeAll(ColumnName column) => Header.Find(column) is { IsChosen: false } found
        ? [.. Headings.Where(heading => heading.Name == found.Name).Select(MarkUsed)]
        : [Take(column)];

    /// <summary>Marks a column that labels or selects rows. It is not unused, but may still hold a value.</summary>
    public Heading MarkLabel(Heading heading)
    {
        CheckReadable(heading);
        labelColumns.Add(heading.Index);
        return heading;
    }

    public bool IsLabel(Heading heading) => labelColumns.Contains(heading.Index);

    /// <summary>Records a fault of one cell that spoils its whole row.</summary>
    public void AddDefect(Row row, Cell cell, string cause) =>
        defects.TryAdd(row, (cell.Location, $"{cell.Display} {cause}"));

    public bool HasDefect(Row row) => defects.Count > 0 && defects.ContainsKey(row);

    /// <summary>
    /// What is wrong with a row as a whole, for the caller to count against the row's trade or issuer. A defect that
    /// nobody takes is reported by <see cref="Finish"/>.
    /// </summary>
    public (SourceLocation Location, string Cause)? TakeDefect(Row row) =>
        defects.Count > 0 && defects.Remove(row, out var defect) ? defect : null;

    /// <summary>Like <see cref="TakeDefect"/>, for every row at once.</summary>
    public Dictionary<Row, (SourceLocation Location, string Cause)> TakeDefects()
    {
        var taken = defects.ToDictionary();
        defects.Clear();
        return taken;
    }

    /// <summary>Leaves out the rows of totals, each with a warning.</summary>
    public void RemoveTotals(Func<Row, bool> isTotal) => Rows.RemoveAll(row =>
    {
        if (IsVerbatim || !isTotal(row))
            return false;

        defects.Remove(row);
        var first = row.FirstWithText;
        Note(first.Location, $"the row {first.Display} is taken for a row of totals, and left out");
        return true;
    });

    public Heading MarkUsed(Heading heading)
    {
        CheckReadable(heading);
        usedColumns.Add(heading);
        return heading;
    }

    /// <summary>Reports a problem that makes the job invalid.</summary>
    public void Report(Cell cell, string cause) => problems.Add(cell.Location, () => cause);

    /// <summary>Adds a warning, unless there are enough of its kind.</summary>
    public void Note(SourceLocation location, string text)
    {
        var left = noteQuota.Take(text);
        if (left < 0)
            return;

        var suffix = left == 0 ? " (further ones like this are not listed)" : "";
        problems.Notes.Add($"{location}: {text}{suffix}");
    }

    /// <summary>Ends the reading of the table, and warns of the columns that were not used.</summary>
    /// <param name="absent">
    /// The optional columns that the table lacks. An unused column that may be one of them is an error, because a
    /// default would silently replace its values.
    /// </param>
    public void Finish(params ColumnName[] absent)
    {
        foreach (var (location, cause) in defects.Values)
            problems.Add(location, () => cause);

        UnusedColumns.Check(this, absent);
    }

    /// <summary>The one unused column under a synonym. Of several, one that is named as the key is taken.</summary>
    private Heading? FindSynonym(ColumnName column)
    {
        if (column.IsSynonym is null || Header.IsSettled(column.Key))
            return null;

        var named = Array.FindAll(
            Headings, heading => !heading.IsChosen && !usedColumns.Contains(heading) && column.IsSynonym(heading));

        // An empty column is taken too, so that each default that fills it is warned of.
        if (named is [var alone] && !column.IsText && !Unused.Contains(alone))
            return alone;

        var synonyms = named.Where(heading => new UnknownColumn(heading, this).IsSynonymOf(column)).ToList();
        return synonyms is [var only] ? only : synonyms.Find(each => each.Name == Heading.Normalise(column.Key));
    }

    private void CheckReadable(Heading heading)
    {
        if (unreadableColumns.TryGetValue(heading.Index, out var cause))
            throw new InvalidJobException(heading.Cell.Location, cause);
    }

    private bool MayHoldValues(Heading heading) =>
        (isSample && !heading.Cell.IsEmpty) || Rows.Exists(row => !row.IsEmptyAt(heading.Index));

    private bool IsNumericColumn(int column) =>
        column < Header.Written.Length
        && usedColumns.Contains(Headings[column])
        && !textColumns.Contains(Headings[column]);
}
