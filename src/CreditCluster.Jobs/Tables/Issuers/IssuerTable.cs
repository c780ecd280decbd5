using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables.Issuers;

/// <summary>Reads issuers from a table of CDS quotes in any of the <see cref="QuoteLayouts"/>.</summary>
internal sealed class IssuerTable
{
    private readonly Node? recovery;
    private readonly Node? currency;
    private readonly Node? negativeHazard;
    private readonly Node? ownModel;
    private readonly Node? model;
    private readonly Value? parameters;
    private readonly Value? optionQuotes;
    private readonly ColumnName[] modelColumns;
    private readonly QuoteKeys keys;
    private readonly QuoteLayouts layouts;
    private readonly IssuerFiles details;

    /// <param name="reference">The object in the job that names the file.</param>
    public IssuerTable(Fields reference, JobFacts job, IssuerFiles details)
    {
        this.details = details;
        recovery = reference.Optional("recovery")?.Node;
        currency = reference.Optional("currency")?.Node;
        negativeHazard = reference.Optional("negativeHazard")?.Node;
        ownModel = reference.Optional("model")?.Node;
        parameters = reference.Optional(IssuerFiles.Parameters);
        optionQuotes = reference.Optional(IssuerFiles.OptionQuotes);
        model = ownModel ?? job.Model;
        modelColumns = ModelColumns.Of(model);
        keys = new QuoteKeys(reference);

        var currencies = CurrencyColumn.Among(currency.AsText() is { } code ? [code] : job.Currencies);
        var weights = ModelColumns.IsOfPortfolios(model)
            ? QuoteColumns.Weight
            : QuoteColumns.Weight with { MayBe = null };
        layouts = new QuoteLayouts(
            keys, [QuoteColumns.Recovery, currencies, QuoteColumns.Defaulted, weights, .. modelColumns]);
    }

    public TableKind Kind => layouts.Kind;

    /// <summary>Turns the table into the value of a job's <c>issuers</c>.</summary>
    public Node Read(Table table)
    {
        var entries = layouts.Read(table);
        var currencies = entries.Take(1).SelectMany(entry => entry.Facts).Where(fact => fact.Key == "currency");
        Heading[] curveKeys =
        [
            .. table.Unused.Where(heading => QuoteColumns.CurveKeys.Contains(heading.Name)),
            .. currencies.Select(fact => fact.Value.Column),
        ];
        var byIssuer = entries.Where(entry => !entry.Id.IsEmpty).GroupBy(entry => entry.Id.Text).ToList();
        var ids = byIssuer.ConvertAll(group => group.First().Id);
        var parametersOf = details.ReadShared(IssuerFiles.Parameters, parameters, model, ids, table);
        var optionQuotesOf = details.ReadShared(IssuerFiles.OptionQuotes, optionQuotes, model, ids, table);
        List<Node> issuers = [];
        foreach (var (group, id) in byIssuer.Zip(ids))
        {
            var rows = new IssuerRows(group, table, curveKeys);
            issuers.Add(ReadIssuer(id, rows, table, parametersOf(id), optionQuotesOf(id)));
        }

        issuers.AddRange(entries.Where(entry => entry.Id.IsEmpty).Select(entry => Nameless(entry, table)));
        NoteIdsDifferingInCase(ids, table);
        NoteOtherQuoteDate(table, Array.Find(curveKeys, key => key.Name is "date" or "asof" or "asofdate"));
        keys.Finish(table);
        table.Finish([.. layouts.Absent]);
        return new ListNode(table.Location, [.. issuers]);
    }

    private static ObjectNode Nameless(IssuerEntry entry, Table table)
    {
        var location = entry.Id.Location;
        var id = MemberOf("id", new UnreadableNode(location, "this row has no issuer"));
        return new ObjectNode(location, [id, MemberOf("quotes", NoQuotes(location))])
        {
            Defects = table.TakeDefect(entry.Row) is { } defect ? [defect] : [],
        };
    }

    private static void NoteIdsDifferingInCase(List<Cell> ids, Table table)
    {
        var groups = ids.GroupBy(id => id.Text, StringComparer.OrdinalIgnoreCase);
        foreach (var alike in groups.Where(group => group.Count() > 1))
        {
            var first = alike.First();
            var last = alike.Last();
            table.Note(last.Location, $"{last.Display} and {first.Display} are taken for different issuers");
        }
    }

    /// <summary>Reads a recovery. A plain number up to 1 is a fraction of par; a larger one needs a unit.</summary>
    private static Node ReadRecovery(ColumnCell value, CellReader cells)
    {
        const string Cause = "has no unit: write 40% or 0.4, or call the column \"recovery %\"";
        var number = NumberText.Parse(value.Cell.Text);
        var isLarge = number.IsNumber && !(number.WithPoint <= 1 || number.WithComma <= 1);
        return isLarge && (number.Unit ?? value.Column.Unit) is null
            ? new UnreadableNode(value.Cell.Location, $"{value.Cell.Display} {Cause}")
            : cells.Decimal(value.Cell, value.Column);
    }

    private static Node ReadDefaulted(ColumnCell value) => Heading.Normalise(value.Cell.Text) switch
    {
        "defaulted" or "default" or "indefault" => new LiteralNode(value.Cell.Location, "true"),
        "active" or "live" or "alive" or "performing" => new LiteralNode(value.Cell.Location, "false"),
        _ => CellReader.Flag(value.Cell),
    };

    /// <summary>
    /// One quote whose spread is <c>null</c>, which is how a job writes a missing quote. An issuer that has no other
    /// fails by itself, and is listed among the result's errors.
    /// </summary>
    private static ListNode NoQuotes(SourceLocation location)
    {
        var maturity = MemberOf("maturity", new NumberNode(location, "1"));
        var spread = MemberOf("spreadBp", new LiteralNode(location, "null"));
        return new ListNode(location, [new ObjectNode(location, [maturity, spread])]);
    }

    /// <summary>
    /// Reads an issuer's portfolio weight. Every issuer must have one, because beside the others' weights a default of
    /// 1 could be dominant or negligible.
    /// </summary>
    private static Node? ReadWeight(Cell id, IssuerRows rows, CellReader cells) => rows.ReadFact(
        "notional",
        value => value.Cell.Text.EndsWith('%')
            ? cells.Fraction(value.Cell, value.Column)
            : cells.PlainNumber(value.Cell),
        blank => rows.Defects.Add(
            (blank.Cell.Location, $"issuer {id.Display} has no {blank.Column.Display}, though others have")));

    private ObjectNode ReadIssuer(Cell id, IssuerRows rows, Table table, Node? givenParameters, Node? givenOptions)
    {
        Node? Fact(string key, Func<ColumnCell, Node> read, string otherwise) => rows.ReadFact(
            key,
            read,
            blank => table.Note(blank.Cell.Location, $"issuer {id.Display} has no {key}, so it is {otherwise}"));

        const string Beside = "the one beside \"file\"";
        var cells = table.Cells;
        var ownRecovery = Fact(
            "recovery",
            value => ReadRecovery(value, cells),
            recovery is null ? "0.4; \"recovery\" beside \"file\" can give another" : Beside);
        var ownCurrency = Fact(
            "currency", value => CurrencyColumn.Read(value.Cell), currency is null ? "the discount curve's" : Beside);
        var defaulted = Fact("defaulted", ReadDefaulted, "false");
        var hasDefaulted = defaulted is LiteralNode { Text: "true" };
        var quotes = rows.ReadQuotes(keys);
        var ownParameters = Present(modelColumns.Select(column =>
            (column.Key, Fact(column.Key, value => ModelColumns.Read(column.Key, value, cells), "the model's"))));
        var noQuotes = hasDefaulted ? null : NoQuotes(id.Location);
        var members = Present(
        [
            ("id", CellReader.Text(id)),
            ("quotes", quotes.Length > 0 ? new ListNode(id.Location, quotes) : noQuotes),
            ("recovery", ownRecovery ?? recovery),
            ("currency", ownCurrency ?? currency),
            ("defaulted", defaulted is LiteralNode { Text: "false" } ? null : defaulted),
            ("negativeHazard", negativeHazard),
            ("notional", ReadWeight(id, rows, cells)),
            ("model", ownModel),
            (IssuerFiles.Parameters, Merge(ownParameters, givenParameters)),
            (IssuerFiles.OptionQuotes, givenOptions),
        ]);
        return new ObjectNode(id.Location, members) { Defects = [.. rows.Defects] };
    }

    private static Member[] Present(IEnumerable<(string Key, Node? Value)> values) =>
        [.. values.Where(each => each.Value is not null).Select(each => MemberOf(each.Key, each.Value!))];

    /// <summary>
    /// Joins the parameters from the table of quotes with those beside its <c>file</c>. They replace those written in
    /// the job; one that two files give stays twice, to be reported.
    /// </summary>
    private Node? Merge(Member[] own, Node? given) => given switch
    {
        _ when own.Length == 0 => given,
        null => new ObjectNode(own[0].Location, own),
        ObjectNode written when parameters!.Node.At("file") is null =>
            written with { Members = [.. own.UnionBy(written.Members, member => member.Key)] },
        ObjectNode read => read with { Members = [.. own, .. read.Members] },
        _ => given,
    };

    /// <summary>Warns if any quote is dated other than the job's valuation date.</summary>
    private void NoteOtherQuoteDate(Table table, Heading? dates)
    {
        if (dates is null || keys.Today is not { } today)
            return;

        var valuationDate = DateText.Iso(today);
        foreach (var cell in table.Rows.Select(row => row[dates.Index]).DistinctBy(cell => cell.Text))
        {
            if (cell.IsEmpty || table.Cells.ComparisonKey(cell) == valuationDate)
                continue;

            table.Note(cell.Location, $"these quotes are of {cell.Display}, and the valuation date is {valuationDate}");
            return;
        }
    }
}
