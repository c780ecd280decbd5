using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tables;

/// <summary>
/// A table's header, and the data rows that <c>where</c> keeps. Rows and columns that are not read get a warning, so
/// that nothing is dropped silently.
/// </summary>
internal sealed class Table
{
    /// <summary>Warnings are limited for each kind, so that many of one kind cannot hide another kind.</summary>
    public const int MaxNotesPerKind = 20;

    private const int MaxNamesListed = 30;

    private readonly HashSet<Heading> usedColumns = [];
    private readonly HashSet<Heading> textColumns = [];
    private readonly HashSet<int> labelColumns = [];
    private readonly Dictionary<Row, (SourceLocation Location, string Cause)> defects = [];
    private readonly Dictionary<string, int> noteCounts = [];
    private readonly Problems problems;
    private readonly bool isSample;

    /// <param name="isSample">True for the first rows of a <see cref="LongTable"/>, which are not filtered.</param>
    public Table(FoundHeader found, List<Row> rows, TableOptions options, bool isSample = false)
    {
        var header = found.Header;
        this.isSample = isSample;
        Header = header;
        Titles = found.Titles;
        IsVerbatim = found.Sheet.IsVerbatim;
        Options = options;
        problems = options.Problems;

        Row headerRow = [.. header.Written.Select(heading => heading.Cell)];
        Cells = new CellReader(rows.Prepend(headerRow), IsNumericColumn, options, found.Sheet.IsCommaSeparated);
        Rows = RowShapes.Regularise(rows, this, defects);
        labelColumns.UnionWith(header.Added.SelectMany(sources => sources).Select(source => source.Index));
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

    /// <summary>The columns that nothing has been read from, and that are not empty.</summary>
    public IEnumerable<Heading> Unused =>
        Headings.Where(heading => !usedColumns.Contains(heading) && MayHoldValues(heading));

    /// <summary>Lists the first few names for a message, and counts the rest.</summary>
    public static string FormatNames(IReadOnlyCollection<string> names)
    {
        var listed = string.Join(", ", names.Take(MaxNamesListed));
        return names.Count > MaxNamesListed ? $"{listed} and {names.Count - MaxNamesListed:N0} more" : listed;
    }

    /// <summary>Counts a warning, and returns how many there are of its kind.</summary>
    /// <remarks>Warnings that differ only inside quotation marks are of one kind.</remarks>
    public static int CountNote(Dictionary<string, int> counts, string text)
    {
        var kind = string.Concat(text.Split('"').Where((_, part) => part % 2 == 0));
        counts[kind] = counts.GetValueOrDefault(kind) + 1;
        return counts[kind];
    }

    /// <summary>Finds a column and marks it as used. A second column of the same name is reported.</summary>
    public Heading? Take(ColumnName column)
    {
        if ((Header.Find(column) ?? FindSynonym(column)) is not { } found)
            return null;

        foreach (var duplicate in Headings.Where(other => other != found && other.Name == found.Name))
        {
            if (found.IsChosen)
                break;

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
        labelColumns.Add(heading.Index);
        return heading;
    }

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
        usedColumns.Add(heading);
        return heading;
    }

    /// <summary>Reports a problem that makes the job invalid.</summary>
    public void Report(Cell cell, string cause) => problems.Add(cell.Location, () => cause);

    /// <summary>Adds a warning, unless there are enough of its kind.</summary>
    public void Note(SourceLocation location, string text)
    {
        var count = CountNote(noteCounts, text);
        if (count > MaxNotesPerKind)
            return;

        var suffix = count == MaxNotesPerKind ? " (further ones like this are not listed)" : "";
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

        TenorUnits.Refuse(this);
        var open = Array.FindAll(absent, column => !Header.IsSettled(column.Key));
        List<string> ignored = [];
        foreach (var heading in Unused)
        {
            var isLabel = labelColumns.Contains(heading.Index);
            var lookalike = new Lookalike(heading, this);
            if (!isLabel && Array.Find(open, column => IsNearMiss(heading, column)) is { } meant)
                Refuse(heading, $"unknown column {heading.Display}; did you mean \"{meant.Key}\"? If so,", meant.Key);
            else if (!heading.IsChosen && Array.Find(open, column => MayBe(lookalike, column)) is { } likely)
                Refuse(heading, $"{heading.Display} may be the {likely.Key}, and is not read. If it is,", likely.Key);
            else if (!isLabel)
                ignored.Add(heading.Display);
        }

        if (ignored.Count > 0)
            Note(new SourceLocation(Location.File), $"these columns are not used: {FormatNames(ignored)}");
    }

    private static bool IsNearMiss(Heading heading, ColumnName column)
    {
        var name = Heading.Normalise(column.Key);
        return column.RefusesNearMiss
            && (Spelling.IsTypo(heading.Name, name) || heading.Name.StartsWith(name, StringComparison.Ordinal));
    }

    /// <summary>True if the column looks like the absent one, or is one of several synonyms of it.</summary>
    private static bool MayBe(Lookalike lookalike, ColumnName column) => column.MayBe is not null
        && (column.MayBe(lookalike) || IsSynonym(lookalike, column));

    private static bool IsSynonym(Lookalike lookalike, ColumnName column) =>
        column.IsSynonym?.Invoke(lookalike.Heading) == true && lookalike.Mostly(column.Fits);

    private void Refuse(Heading heading, string doubt, string key) => Report(
        heading.Cell,
        $"{doubt} give \"columns\": {{ \"{key}\": {heading.Cell.Display} }} beside \"file\"; " +
        $"if not, \"columns\": {{ \"{key}\": null }}");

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

        var synonyms = named.Where(heading => IsSynonym(new Lookalike(heading, this), column)).ToList();
        return synonyms is [var only] ? only : synonyms.Find(each => each.Name == Heading.Normalise(column.Key));
    }

    private bool MayHoldValues(Heading heading) =>
        (isSample && !heading.Cell.IsEmpty) || Rows.Exists(row => !row.IsEmptyAt(heading.Index));

    private bool IsNumericColumn(int column) =>
        column < Header.Written.Length
        && usedColumns.Contains(Headings[column])
        && !textColumns.Contains(Headings[column]);
}
