using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Scenarios;

/// <summary>
/// Reads <c>scenarios</c> from a table. A row without an issuer moves the whole market, and a row with one gives that
/// issuer's keys in the scenario of the same id.
/// </summary>
internal sealed class ScenarioTable
{
    private const string ExpectedColumns =
        "it needs a column \"scenario\", and one of \"spread factor\", \"spread shift (bp)\", \"rate shift (bp)\", " +
        "\"recovery shift\", \"volatility factor\" and \"defaults\"";

    private readonly HashSet<string> knownIds;
    private readonly ColumnName issuerColumn;

    /// <param name="job">The job, with its issuers and indices inlined.</param>
    public ScenarioTable(ObjectNode job)
    {
        knownIds = [.. job.At("issuers").Ids(), .. job.At("indices").Ids()];
        issuerColumn = ScenarioColumns.Issuer(IsKnown);
        ColumnName[] keys = [.. ScenarioColumns.Moves, ScenarioColumns.Defaults];
        Kind = new TableKind(
            (header, _) => header.Has(ScenarioColumns.Id) && Array.Exists(keys, header.Has),
            ExpectedColumns,
            [ScenarioColumns.Id, issuerColumn, .. keys]);
    }

    public TableKind Kind { get; }

    public Node Read(Table table)
    {
        var ids = table.Take(ScenarioColumns.Id)!;
        var moves = new ScenarioCells(table);
        var defaults = table.Take(ScenarioColumns.Defaults);
        var issuers = table.Take(issuerColumn);
        var lastRow = table.Rows.Count > 2 ? table.Rows[^1] : null;
        table.RemoveTotals(row =>
            row == lastRow && Heading.Normalise(row[ids.Index].Text) is "total" or "totals" or "grandtotal");

        OrderedDictionary<string, ScenarioRows> scenarios = [];
        Dictionary<string, Cell> spellings = [];
        foreach (var row in table.Rows.Where(row => !table.HasDefect(row)))
        {
            var id = row[ids.Index];
            if (id.IsEmpty)
            {
                table.Report(id, $"this row has no {ids.Display}: each row needs the id of its scenario");
                continue;
            }

            if (!scenarios.TryGetValue(id.Text, out var scenario))
            {
                scenario = new ScenarioRows(table, id);
                scenarios[id.Text] = scenario;
                RefuseSecondSpelling(id, spellings, table);
            }

            var issuer = IssuerOf(row, issuers);
            var defaulting = defaults is null ? [] : DefaultsIn(row[defaults.Index], issuer);
            scenario.Add(id, issuer, moves.Read(row), defaulting);
            if (issuer is { } own && defaults is not null && FlagIn(row[defaults.Index]) == "false")
                scenario.AddSurvivor(own);
        }

        foreach (var scenario in scenarios.Values)
            scenario.RefuseContradictions();

        RefuseScopes(table, issuers);
        RefuseSecondColumns(table);
        table.Finish([.. Kind.Columns.Skip(1).Where(column => IsAbsent(column, table, issuers))]);
        return new ListNode(table.Location, [.. scenarios.Values.Select(scenario => scenario.ToNode())]);
    }

    /// <summary>"true" or "false" for a cell that says yes or no; otherwise null.</summary>
    private static string? FlagIn(Cell cell) => cell switch
    {
        { StoredItems: not null } => null,
        { Text: "x" or "X" } => "true",
        _ => (CellReader.Flag(cell) as LiteralNode)?.Text,
    };

    private static bool MeansAll(Cell cell) =>
        cell.IsBlank
        || cell.Text == "*"
        || Heading.Normalise(cell.Text) is "all" or "allissuers" or "allnames" or "market" or "parallel";

    /// <summary>Refuses an id that is an earlier one but for case or spacing, which would split a scenario.</summary>
    private static void RefuseSecondSpelling(Cell id, Dictionary<string, Cell> spellings, Table table)
    {
        var letters = id.Text.ToUpperInvariant().TrimEnd('.').Where(each => each != '_' && !char.IsWhiteSpace(each));
        var key = string.Concat(letters);
        if (spellings.TryAdd(key, id))
            return;

        var first = spellings[key];
        table.Report(
            id,
            $"{id.Display} may be the scenario {first.Display} of {first.Location.LineName}: spell them alike, or " +
            "more differently");
    }

    /// <summary>Refuses a column that may be a further one of the kind of a column that is read.</summary>
    private static void RefuseSecondColumns(Table table)
    {
        var unknowns = table.Unused.Select(heading => new UnknownColumn(heading, table)).ToList();
        foreach (var column in ScenarioColumns.Moves.Append(ScenarioColumns.Defaults))
        {
            if (table.Header.Find(column) is not { IsChosen: false } read)
                continue;

            foreach (var other in unknowns.Where(column.MayBe!).Select(unknown => unknown.Heading))
            {
                table.Report(
                    other.Cell,
                    $"{other.Display} may be the {column.Key} as well as {read.Display}, and a scenario has only " +
                    $"one. Say which with \"columns\": {{ \"{column.Key}\": {read.Display} }} beside \"file\"");
            }
        }
    }

    private bool IsAbsent(ColumnName column, Table table, Heading? issuers) =>
        column == issuerColumn ? issuers is null : !table.Header.Has(column);

    /// <summary>True for the id of one of the job's issuers or indices, and for what may be that of a copy.</summary>
    private bool IsKnown(string id) =>
        knownIds.Contains(id)
        || (id.LastIndexOf('-') is > 0 and var dash && knownIds.Contains(id[..dash]) && char.IsAsciiDigit(id[^1]));

    /// <summary>The issuer that a row is about; null for the whole market.</summary>
    private Cell? IssuerOf(Row row, Heading? issuers) =>
        issuers is not null && row[issuers.Index] is var cell && (IsKnown(cell.Text) || !MeansAll(cell)) ? cell : null;

    /// <summary>Reads a list of ids or, in an issuer's row, whether that issuer defaults.</summary>
    private Node[] DefaultsIn(Cell cell, Cell? issuer)
    {
        var flag = FlagIn(cell);
        if (issuer is { } own && flag is not null)
            return flag == "true" ? [CellReader.Text(own)] : [];

        if (IsKnown(cell.Text))
            return [CellReader.Text(cell)];

        if (cell.IsBlank || flag == "false")
            return [];

        const string NeedsIssuer = "does not say who defaults: give an issuer in this row, or list the ids here";
        return flag is null
            ? CellReader.Texts(cell, CellLists.Ids(cell, words => words.Any(IsKnown))).Items
            : [new UnreadableNode(cell.Location, $"{cell.Display} {NeedsIssuer}")];
    }

    /// <summary>Refuses a column that may limit a move to some tenors or issuers, since it would move all.</summary>
    private void RefuseScopes(Table table, Heading? issuers)
    {
        var conditions = (table.Options.Where?.Node as ObjectNode)?.Members ?? [];
        var selecting = conditions.Select(condition => table.Header.FindWritten(condition.Key)).OfType<Heading>();
        foreach (var heading in table.Unused.Except(selecting))
        {
            var column = new UnknownColumn(heading, table);
            var isTenor = column.Says(@"^(tenor|maturity|term|bucket)s?$");
            if (!isTenor && !column.Says(@"\b(sector|industry|rating|currency|ccy|region|country|seniority)\b"))
                continue;

            // In an issuer's row, such a column only describes the issuer.
            bool IsLimited(Row row) => (isTenor || IssuerOf(row, issuers) is null) && !MeansAll(row[heading.Index]);
            if (table.Rows.Find(IsLimited)?[heading.Index] is { } scope)
            {
                table.Report(
                    scope,
                    $"{heading.Display} may limit this move to {scope.Display}, but a row moves every tenor of the " +
                    "whole market, or of one issuer: remove the column if that is meant");
            }
        }
    }
}
