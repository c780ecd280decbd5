using System.Collections.Concurrent;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Issuers;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;

namespace CreditCluster.Jobs.Tables.Trades;

/// <summary>Reads trades from a table with a row for each trade and a column for each key or tag.</summary>
/// <param name="reference">The object in the job that names the file.</param>
internal sealed class TradeTable(Fields reference, JobFacts job)
{
    private readonly TradeColumn[] columns = TradeColumns.For(job);
    private readonly LongIn? longIn = reference.Optional("long")?.Choice<LongIn>();

    public TableKind Kind => new(
        (header, _) => header.Has(TradeColumns.Id)
            && header.Has(TradeColumns.Type)
            && header.Has(TradeColumns.Maturity),
        "it needs the columns \"id\", \"type\" and \"maturity\", and one for each other key",
        [.. columns.Select(column => column.Name), TradeColumns.Tenor, QuoteColumns.Recovery],
        HasTags: true);

    /// <summary>Turns the table into the value of a job's <c>trades</c>.</summary>
    public Node Read(Table table)
    {
        var types = table.Header.Find(TradeColumns.Type)!;
        var maturities = table.Header.Find(TradeColumns.Maturity)!;
        TotalRows.Remove(table, types, maturities);
        var writtenTypes = table.Rows.Select(row => row[types.Index].Text).Distinct();
        string[] presentTypes = [.. writtenTypes.Select(Heading.Normalise)];
        var (found, absent) = TakeColumns(table, presentTypes);
        var indexTrades = job.Indices is { } ids && presentTypes.Any(IndexTrades.IsOnIndex)
            ? new IndexTrades(table, found, ids)
            : null;
        if (indexTrades is { NamesEveryIndex: true })
            absent.RemoveAll(column => column.Key == "index");

        // A trade date matters only to a tenor, and to an option on an index.
        bool HasTenor(Row row) => Tenor.Parse(row[maturities.Index].Text) is not null;
        if (table.Unused.Any() && !presentTypes.Contains(TradeColumns.IndexOption) && !table.Rows.Exists(HasTenor))
            absent.RemoveAll(column => column.Key == "tradeDate");

        CheckRecoveries(table);
        var tags = TakeTags(table, found);
        return InChunks(
            table,
            messages => new TradeRows(table, [.. found], tags, indexTrades, longIn, job.Today, messages),
            absent);
    }

    /// <summary>The table's trades, of which a chunk is made only when the job's reader asks for it.</summary>
    private static ChunkedListNode InChunks(
        Table table, Func<ChunkMessages, TradeRows> readerFor, List<ColumnName> absent)
    {
        var defects = table.TakeDefects();
        var messages = new ConcurrentDictionary<int, ChunkMessages>();
        Node[] ReadChunk(int chunk)
        {
            messages[chunk] = new ChunkMessages();
            var reader = readerFor(messages[chunk]);
            var range = ChunkedListNode.RangeOf(chunk, table.Rows.Count);
            var rows = table.Rows.Take(range);
            return [.. rows.Select(row => reader.Read(row, defects.TryGetValue(row, out var defect) ? defect : null))];
        }

        void Finish()
        {
            foreach (var (_, chunkMessages) in messages.OrderBy(each => each.Key))
                chunkMessages.PassTo(table);

            table.Finish([.. absent]);
        }

        return new ChunkedListNode(table.Location, table.Rows.Count, ReadChunk) { Finish = Finish };
    }

    /// <summary>Finds the columns that the table's types of trade can have, and those that it lacks.</summary>
    private (List<TradeSource> Found, List<ColumnName> Absent) TakeColumns(Table table, string[] presentTypes)
    {
        List<TradeSource> found = [];
        List<ColumnName> absent = [];
        foreach (var column in columns)
        {
            var isRelevant = presentTypes.Any(column.AppliesTo);
            if (column.NeedsType && !isRelevant)
                continue;

            // Swaps and bonds may each have a column of coupons, in their own unit.
            var headings = column.Key is "coupon" or "strike" ? table.TakeAll(column.Name) : [table.Take(column.Name)];
            found.AddRange(headings.OfType<Heading>().Select(heading => new TradeSource(column, heading)));
            if (headings is [] or [null])
                absent.Add(isRelevant ? column.Name : column.Name with { MayBe = null });
        }

        if (found.Exists(source => source.Column.Key == "knockOutDates"))
            absent.RemoveAll(column => column.Key == "knockOut");

        // A blotter's one column of underlyings names the issuers too.
        var underlyings = found.Find(source => source is { Column.Key: "index", Heading.Name: "underlying" });
        var hasIssuers = found.Exists(source => source.Column.Key == "issuer");
        if (underlyings is not null && !table.Header.IsSettled("issuer") && !hasIssuers)
            found.Add(new TradeSource(Array.Find(columns, column => column.Key == "issuer")!, underlyings.Heading));

        var hasTenors = table.Header.Find(TradeColumns.Tenor) is { } tenors && table.Unused.Contains(tenors);
        if (hasTenors && presentTypes.Contains(TradeColumns.ConstantMaturity))
        {
            var column = new TradeColumn(TradeColumns.Tenor, TradeCell.Time, TradeColumns.ConstantMaturity);
            found.Add(new TradeSource(column, table.Take(TradeColumns.Tenor)!));
        }

        return (found, absent);
    }

    /// <summary>A recovery is its issuer's. A column of them is refused if the default would take its place.</summary>
    private void CheckRecoveries(Table table)
    {
        var owner = job.Indices is null ? "issuer" : "issuer or index";
        var cause = $"is not read, because a recovery belongs to the {owner}";
        var remedy = $"give each {owner} its \"recovery\", or give \"columns\": {{ \"recovery\": null }}";
        var isDismissed = table.Header.IsSettled("recovery") && table.Header.Chosen("recovery") is null;
        foreach (var heading in table.Unused.ToList())
        {
            var column = new UnknownColumn(heading, table);
            var isNamed = QuoteColumns.Recovery.Names.Contains(heading.Name) || column.Says("recov(?!.*01)");
            if (!isNamed || !column.HoldsAmounts)
                continue;

            table.MarkUsed(heading);
            if (job.AssumesRecovery && !isDismissed && !column.AllNumbers((number, _) => number is 0.4m or 40))
                table.Report(heading.Cell, $"{heading.Display} {cause}: {remedy}");
            else
                table.Note(heading.Cell.Location, $"{heading.Display} {cause}");
        }
    }

    /// <summary>Finds the column of each tag that <c>columns</c>, <c>totals.by</c> or a netting set names.</summary>
    private (string Name, Heading Heading)[] TakeTags(Table table, List<TradeSource> found)
    {
        List<(string, Heading)> tags = [];
        var chosenTags = table.Options.Columns.Where(choice => choice.IsTag).Select(choice => choice.Key);
        foreach (var name in chosenTags.Union(job.Tags))
        {
            var heading = table.Header.IsSettled(name)
                ? table.Header.Chosen(name)
                : table.Header.FindWritten(name) ?? found.Find(source => source.Column.Key == name)?.Heading;
            if (heading is not null)
                tags.Add((name, table.MarkLabel(heading)));
        }

        return [.. tags];
    }
}
