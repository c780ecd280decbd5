using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tables.Issuers;

/// <summary>Merges all that a table says about one issuer, and collects the defects of its rows.</summary>
internal sealed class IssuerRows
{
    private readonly List<IssuerEntry> entries = [];
    private readonly Table table;

    /// <param name="curveKeys">The columns in which the rows of one curve must agree.</param>
    public IssuerRows(IEnumerable<IssuerEntry> all, Table table, Heading[] curveKeys)
    {
        this.table = table;
        foreach (var entry in all)
        {
            if (table.TakeDefect(entry.Row) is { } defect)
                Defects.Add(defect);
            else
                entries.Add(entry);
        }

        if (entries is not [var first, var next, ..])
            return;

        if (entries.Skip(1).FirstOrDefault(entry => IsOtherCurve(first, entry, curveKeys)) is { } second)
        {
            AddConflict(first, second, second.Id, "two curves");
            entries = [first];
        }
        else if (first.IsWholeCurve)
        {
            table.Note(next.Id.Location, $"the curve of issuer {first.Id.Display} is a repeat, and counts once");
        }
    }

    public List<(SourceLocation Location, string Cause)> Defects { get; } = [];

    /// <summary>Reads the issuer's quotes, one for each maturity.</summary>
    public Node[] ReadQuotes(QuoteKeys keys)
    {
        OrderedDictionary<string, (ObjectNode Quote, IssuerEntry Source)> byMaturity = [];
        foreach (var entry in entries)
        {
            foreach (var quote in entry.Quotes.Where(quote => !quote.Price.Cell.IsMissing))
            {
                var node = keys.Read(quote, table);
                var maturityNode = node.Members[0].Value;
                var maturity = maturityNode is UnreadableNode ? quote.Maturity.Text : maturityNode.Content();
                if (byMaturity.TryAdd(maturity, (node, entry)))
                    continue;

                var earlier = byMaturity[maturity];
                var conflict = $"two quotes for {Spelling.Sanitise(maturity)}";
                if (earlier.Quote.Content() != node.Content())
                    AddConflict(earlier.Source, entry, quote.Price.Cell, conflict);
                else if (!entry.IsWholeCurve || earlier.Source == entry)
                    table.Note(node.Location, $"this quote for issuer {entry.Id.Display} is a repeat, and counts once");
            }
        }

        return [.. byMaturity.Values.Select(each => each.Quote)];
    }

    /// <summary>Reads a key on which the issuer's rows must agree; null if none gives it.</summary>
    /// <param name="whenEmpty">Called with the first cell if the table has such a column, but no value in it.</param>
    public Node? ReadFact(string key, Func<ColumnCell, Node> read, Action<ColumnCell> whenEmpty)
    {
        (IssuerEntry Entry, Node Node)? found = null;
        ColumnCell? blank = null;
        foreach (var entry in entries)
        {
            foreach (var (_, value) in entry.Facts.Where(fact => fact.Key == key))
            {
                if (value.Cell.IsMissing)
                {
                    blank ??= value;
                    continue;
                }

                var node = read(value);
                found ??= (entry, node);
                if (found.Value.Node.Content() == node.Content())
                    continue;

                var plural = key.EndsWith('y') ? key[..^1] + "ies" : key + "s";
                AddConflict(found.Value.Entry, entry, value.Cell, $"two {plural}");
                return found.Value.Node;
            }
        }

        if (found is null && blank is not null)
            whenEmpty(blank.Value);

        return found?.Node;
    }

    /// <summary>Records two entries that disagree, and any columns that tell them apart.</summary>
    /// <param name="conflict">What the issuer has, such as "two curves".</param>
    private void AddConflict(IssuerEntry first, IssuerEntry second, Cell cell, string conflict)
    {
        var currencies = first.Facts.Where(fact => fact.Key == "currency").Select(fact => fact.Value.Column);
        var columns = first.Row.Length == 0 ? [] : table.Unused.Concat(currencies);
        var differing = columns.Where(each => Differ(first, second, each)).Select(each => each.Display).ToList();
        var remedy = differing.Count == 0
            ? "remove one"
            : $"they differ in {Table.FormatNames(differing)}, so choose with \"where\" beside \"file\", " +
                "or join several columns into the id with \"columns\"";
        var line = (first.Row.Length == 0 ? first.Id : first.Row[0]).Location.LineName;
        Defects.Add((cell.Location, $"issuer {first.Id.Display} has {conflict}, here and on {line}: {remedy}"));
    }

    /// <summary>True if both entries have a value in the column, and the values differ.</summary>
    private bool Differ(IssuerEntry first, IssuerEntry second, Heading column)
    {
        var firstCell = first.Row[column.Index];
        var secondCell = second.Row[column.Index];
        if (firstCell.Text == secondCell.Text || firstCell.IsEmpty || secondCell.IsEmpty)
            return false;

        return table.Cells.ComparisonKey(firstCell) != table.Cells.ComparisonKey(secondCell);
    }

    /// <summary>True if two entries differ in a curve key or, as whole curves, in their quotes.</summary>
    private bool IsOtherCurve(IssuerEntry first, IssuerEntry other, Heading[] curveKeys)
    {
        static IEnumerable<string> Prices(IssuerEntry entry) => entry.Quotes.Select(quote => quote.Price.Cell.Text);

        return (first.Row.Length > 0 && curveKeys.Any(key => Differ(first, other, key)))
            || (other.IsWholeCurve && !Prices(other).SequenceEqual(Prices(first)));
    }
}
