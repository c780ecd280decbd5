using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables;

/// <summary>A header and the rows that <c>where</c> keeps. It notes what was not read, so that nothing is dropped silently.</summary>
internal sealed class Table
{
    private const int MostNamed = 12;

    private readonly HashSet<Heading> used = [];
    private readonly Problems problems;

    public Table(Heading[] headings, List<Cell[]> rows, TableOptions options, bool isCommaSeparated)
    {
        Headings = headings;
        problems = options.Problems;
        Cells = new CellReader(rows.Prepend(Array.ConvertAll(headings, heading => heading.Cell)), options, isCommaSeparated);
        Rows = [.. rows.Where(IsData).Select(Padded)];
        if (options.Where?.Fields() is { Self: { Node: ObjectNode conditions } where })
            Array.ForEach(conditions.Members, condition => Keep(new Value(condition.Value, where, condition.Key), condition.Key));
    }

    public Heading[] Headings { get; }

    public List<Cell[]> Rows { get; }

    public CellReader Cells { get; }

    public Place Place => Headings[0].Cell.Place;

    /// <summary>The columns that nothing has been read from, and that are not empty.</summary>
    public IEnumerable<Heading> Unused =>
        Headings.Where(heading => !used.Contains(heading) && Rows.Exists(row => !row[heading.Index].IsEmpty));

    public static string Listed(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Count > MostNamed ? $" and {names.Count - MostNamed:N0} more" : "");

    /// <summary>The column with the earliest of these names.</summary>
    public Heading? Take(string[] names)
    {
        if (Heading.Find(Headings, names) is not { } found)
            return null;

        foreach (var twin in Headings.Where(other => other != found && other.Name == found.Name))
            Report(Use(twin).Cell, $"{twin.Shown} is the same column as {found.Shown} before it: remove one");

        return Use(found);
    }

    public Heading Use(Heading heading)
    {
        used.Add(heading);
        return heading;
    }

    public void Report(Cell cell, string cause) => problems.Add(cell.Place, () => cause);

    public void Note(Place place, string text)
    {
        if (problems.Notes.Count <= Limits.ListedProblems)
            problems.Notes.Add(problems.Notes.Count < Limits.ListedProblems ? $"{place}: {text}" : "further warnings are left out");
    }

    /// <summary>Call when the table has been read.</summary>
    /// <param name="absent">Columns that it could have had. A near miss of one is an error, since a default would take its place.</param>
    public void Finish(params string[] absent)
    {
        List<string> ignored = [];
        foreach (var heading in Unused)
        {
            if (Array.Find(absent, name => Spelling.IsSlip(heading.Name, Heading.Simplify(name))) is { } meant)
                Report(heading.Cell, $"unknown column {heading.Shown}; did you mean \"{meant}\"?");
            else
                ignored.Add(heading.Shown);
        }

        if (ignored.Count > 0)
            Note(new Place(Place.File), $"these columns are not used: {Listed(ignored)}");
    }

    private bool IsData(Cell[] row)
    {
        if (Array.FindIndex(row, Math.Min(Headings.Length, row.Length), cell => !cell.IsEmpty) is >= 0 and var extra)
        {
            Report(row[extra], $"{row[extra].Shown} is beyond the header's last column; a value that holds the separator needs quotes");
            return false;
        }

        // A remark, such as a footer, stands alone. What is one word with its separators may be an issuer that has no quotes.
        var isRemark = Array.FindLastIndex(row, cell => !cell.IsEmpty) == 0
            && (row.Length == 1 || row[0].Text[0] == '#' || row[0].Text.Contains(": ", StringComparison.Ordinal));
        if (isRemark)
            Note(row[0].Place, $"{row[0].Shown} is taken for a remark, and left out");

        return !isRemark;
    }

    private Cell[] Padded(Cell[] row) => row.Length >= Headings.Length
        ? row
        : [.. row, .. Headings[row.Length..].Select(heading => new Cell("", row[0].Place with { Column = heading.Index + 1 }))];

    private void Keep(Value condition, string column)
    {
        var name = Heading.Simplify(column);
        if (Array.Find(Headings, heading => Heading.Simplify(heading.Cell.Text) == name) is not { } found)
        {
            condition.Report($"{Place.File} has no such column{Spelling.Advice(column, Headings.Select(heading => heading.Cell.Text))}");
            return;
        }

        var index = Use(found).Index;
        var choices = condition.Node is ListNode ? condition.Items(Limits.Issuers) : [condition];
        var wanted = choices.Select(choice => choice.Node is NumberNode number ? number.Text : choice.Text() ?? "")
            .Select(text => Cells.Comparable(Cell.Typed(text, default)))
            .ToHashSet();
        List<string> present = [.. Rows.Select(row => row[index].Shown).Distinct()];
        Rows.RemoveAll(row => !wanted.Contains(Cells.Comparable(row[index])));
        if (Rows.Count == 0 && present.Count > 0)
            condition.Report($"no row of {Place.File} is left; in this column it has {Listed(present)}");
    }
}
