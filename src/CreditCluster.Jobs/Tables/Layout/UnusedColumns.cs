using CreditCluster.Work;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>Checks the columns that nothing was read from, once a table has been read.</summary>
internal static class UnusedColumns
{
    /// <summary>Refuses each that may be one of the absent columns, and warns of the others.</summary>
    public static void Check(Table table, ColumnName[] absent)
    {
        RefuseTenorUnits(table);
        var open = Array.FindAll(absent, column => !table.Header.IsSettled(column.Key));
        List<string> ignored = [];
        foreach (var heading in table.Unused)
        {
            var isLabel = table.IsLabel(heading);
            var unknown = new UnknownColumn(heading, table);
            if (!isLabel && Array.Find(open, column => IsNearMiss(heading, column)) is { } meant)
                Refuse(unknown, meant, $"unknown column {heading.Display}; did you mean \"{meant.Key}\"? If so,");
            else if (!heading.IsChosen && Array.Find(open, column => MayBe(unknown, column)) is { } likely)
                Refuse(unknown, likely, $"{heading.Display} may be the {likely.Key}, and is not read. If it is,");
            else if (!isLabel)
                ignored.Add(heading.Display);
        }

        if (ignored.Count > 0)
            table.Note(table.WholeFile, $"these columns are not used: {Table.FormatNames(ignored)}");
    }

    private static bool IsNearMiss(Heading heading, ColumnName column)
    {
        var name = Heading.Normalise(column.Key);
        return column.RefusesNearMiss
            && (Spelling.IsTypo(heading.Name, name) || heading.Name.StartsWith(name, StringComparison.Ordinal));
    }

    /// <summary>True if the column looks like the absent one, or is one of several synonyms of it.</summary>
    private static bool MayBe(UnknownColumn unknown, ColumnName column) =>
        column.MayBe is not null && (column.MayBe(unknown) || unknown.IsSynonymOf(column));

    private static void Refuse(UnknownColumn unknown, ColumnName column, string doubt) => unknown.Table.Report(
        unknown.Heading.Cell,
        $"{doubt} give \"columns\": {{ \"{column.Key}\": {unknown.Heading.Cell.Display} }} beside \"file\"; " +
        $"if not, \"columns\": {{ \"{column.Key}\": null }}");

    /// <summary>Refuses tenors that take two columns, such as "3" and "MO". A bare number is years.</summary>
    private static void RefuseTenorUnits(Table table)
    {
        var counts = table.Headings.Except(table.Unused)
            .Where(each => each.Name is "tenor" or "term" or "maturity")
            .FirstOrDefault(each => new UnknownColumn(each, table).AllNumbers((number, _) => number < 1000));
        if (counts is null)
            return;

        if (table.Unused.FirstOrDefault(each => HoldsTenorUnits(new UnknownColumn(each, table))) is { } units)
        {
            table.Report(
                units.Cell,
                $"{units.Display} may be the unit of {counts.Display}, whose numbers would be read as years: " +
                "write each tenor in one cell, as in 3M");
        }
    }

    private static bool HoldsTenorUnits(UnknownColumn column) => column.Says("unit|period|tenor|term")
        && column.Any(cell => Heading.Normalise(cell.Text) is "m" or "mo" or "month" or "months" or "w" or "wk" or "d");
}
