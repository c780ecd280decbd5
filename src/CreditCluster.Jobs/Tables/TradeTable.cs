using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables;

/// <summary>A row for each trade, and a column for each of its keys. An empty cell leaves its key out.</summary>
internal static class TradeTable
{
    private const string Floating = "constantmaturitycds";

    /// <summary>The types whose measures do not depend on a notional.</summary>
    private static readonly string[] Unscaled = ["survival", "leveragednote", "spreadscenarios", "jointdefault", "portfolioloss"];

    private static readonly string[] Needed = ["id", "type", "maturity"];

    private static readonly Column[] Columns =
    [
        new("id", ["id", "tradeid", "trade", "dealid", "reference"], (cell, _) => CellReader.Text(cell)),
        new("type", ["type", "tradetype", "product", "instrument"], Word),
        new("issuer", ["ticker", "issuer", "referenceentity", "entity"], (cell, _) => CellReader.Text(cell)),
        new("maturity", ["maturity", "maturitydate", "enddate", "tenor"], (cell, cells) => cells.Time(cell)),
        new("start", ["start", "startdate", "effectivedate"], (cell, cells) => cells.Time(cell)),
        new("expiry", ["expiry", "expirydate"], (cell, cells) => cells.Time(cell)),
        new("exerciseDates", ["exercisedates"], (cell, cells) => cells.Times(cell)),
        new("notional", ["notional", "nominal"], (cell, cells) => cells.Plain(cell)),
        new("couponsPerYear", ["couponsperyear"], (cell, cells) => cells.Plain(cell)),
        new("moneyness", ["moneyness"], (cell, cells) => cells.Plain(cell)),
        new("frontEndProtection", ["frontendprotection", "fep"], Flag),
        new("participation", ["participation"], Share),
        new("leverage", ["leverage"], (cell, cells) => cells.Plain(cell), "leveragednote"),
        new("trigger", ["trigger"], Share, "leveragednote"),
        new("monitoringPerYear", ["monitoringperyear"], (cell, cells) => cells.Plain(cell), "leveragednote"),
        new("tenors", ["tenors"], (cell, cells) => cells.Times(cell), "spreadscenarios"),
        new("samples", ["samples"], (cell, cells) => cells.Plain(cell), "spreadscenarios"),
        new("datesPerYear", ["datesperyear"], (cell, cells) => cells.Plain(cell), "spreadscenarios"),
        new("issuers", ["issuers", "basket"], Basket, "jointdefault", "nthtodefault", "tranche", "portfolioloss"),
        new("n", ["n", "nth"], (cell, cells) => cells.Plain(cell), "nthtodefault"),
        new("attachment", ["attachment", "attach", "attachmentpoint"], Share, "tranche"),
        new("detachment", ["detachment", "detach", "detachmentpoint"], Share, "tranche"),
        new("confidence", ["confidence"], Share, "portfolioloss"),
        new("side", ["side", "buysell", "bs", "direction"], Word),
        new("right", ["right"], Word),
        new("premium", ["premium"], Word),
        new("recoveryOf", ["recoveryof"], Word),
    ];

    /// <summary>Each is a decimal on the one type of trade, and in basis points on the others.</summary>
    private static readonly Dictionary<string, string> Rates = new() { ["coupon"] = "bond", ["strike"] = "recoverylock" };

    public static TableKind Kind { get; } = new(
        (headings, _) => Columns.Where(column => Needed.Contains(column.Key)).All(each => Heading.Find(headings, each.Names) is not null),
        "it needs the columns \"id\", \"type\" and \"maturity\", and one for each other key");

    public static Node Read(Table table)
    {
        var types = Heading.Find(table.Headings, Array.Find(Columns, column => column.Key == "type")!.Names)!;
        var present = table.Rows.Select(row => Heading.Simplify(row[types.Index].Text)).ToHashSet();
        var found = Columns.Where(column => column.Types.Length == 0 || present.Overlaps(column.Types))
            .Select(column => (Column: column, Heading: table.Take(column.Names, isText: column.Key is "id" or "issuer" or "issuers")))
            .ToList();
        var absent = found.Where(each => each.Heading is null).Select(each => each.Column.Key).Except(["n"]).ToArray();
        var rates = table.Headings.Where(heading => Rates.ContainsKey(heading.Name)).Select(table.Use).ToArray();
        var (cap, barrier, barrierDates) = (table.Take(["cap"]), table.Take(["knockout", "knockoutspread"]), table.Take(["knockoutdates"]));

        // Beside a maturity, a blotter's tenor only repeats it. A constant-maturity swap has both.
        var tenor = present.Contains(Floating) && table.Unused.Any(heading => heading.Name == "tenor") ? table.Take(["tenor"]) : null;
        string[] ofBarrier = barrier is null && barrierDates is null ? ["knockOut"] : [];
        table.Finish([.. absent, .. ofBarrier, .. Rates.Keys.Except(rates.Select(heading => heading.Name))]);
        found.RemoveAll(each => each.Heading is null);
        NoteEmptyNotionals(table, types, found.Find(each => each.Column.Key == "notional").Heading);
        List<Member> members = [];
        Node ReadTrade(Cell[] row)
        {
            var type = Heading.Simplify(row[types.Index].Text);
            members.Clear();
            foreach (var (column, heading) in found)
            {
                if (row[heading!.Index] is { IsEmpty: false } cell)
                    members.Add(new Member(column.Key, cell.Place, column.Read(cell, table.Cells)));
            }

            foreach (var heading in rates)
            {
                if (row[heading.Index] is { IsEmpty: false } cell)
                    members.Add(ReadRate(cell, heading, type, table.Cells));
            }

            if (Filled(row, cap) is { } most)
                members.Add(new Member("capBp", most.Place, table.Cells.Rate(most, cap!, RateUnit.Bp)));

            if (type == Floating && Filled(row, tenor) is { } length)
                members.Add(new Member("tenor", length.Place, table.Cells.Time(length)));

            if (ReadKnockOut(row, barrier, barrierDates, table.Cells) is { } knockOut)
                members.Add(new Member("knockOut", knockOut.Place, knockOut));

            // A blotter has one column for the side. A bond that is bought is simply held.
            if (type == "bond")
                members.RemoveAll(member => member is { Key: "side", Value: TextNode { Text: "buyer" } });

            return new ObjectNode(row[0].Place, [.. members]);
        }

        return new ListNode(table.Place, [.. table.Rows.Select(ReadTrade)]);
    }

    private static Cell? Filled(Cell[] row, Heading? column) => column is null || row[column.Index].IsEmpty ? null : row[column.Index];

    private static ObjectNode? ReadKnockOut(Cell[] row, Heading? spread, Heading? dates, CellReader cells)
    {
        List<Member> members = [];
        if (Filled(row, spread) is { } level)
            members.Add(new Member("spreadBp", level.Place, cells.Rate(level, spread!, RateUnit.Bp)));

        if (Filled(row, dates) is { } list)
            members.Add(new Member("dates", list.Place, cells.Times(list)));

        return members is [var (_, place, _), ..] ? new ObjectNode(place, [.. members]) : null;
    }

    private static void NoteEmptyNotionals(Table table, Heading types, Heading? notionals)
    {
        if (notionals is null)
            return;

        foreach (var row in table.Rows.Where(
            row => row[notionals.Index].IsEmpty && !Unscaled.Contains(Heading.Simplify(row[types.Index].Text))))
            table.Note(row[notionals.Index].Place, "this notional is empty, so it is 1");
    }

    private static Member ReadRate(Cell cell, Heading heading, string type, CellReader cells) => Rates[heading.Name] == type
        ? new Member(heading.Name, cell.Place, cells.Share(cell, heading))
        : new Member(heading.Name + "Bp", cell.Place, cells.Rate(cell, heading, RateUnit.Bp));

    /// <summary>"CDS Option" and "semi-annual" are read as a job spells them. To buy a swap is to buy protection.</summary>
    private static TextNode Word(Cell cell, CellReader cells) => new(cell.Place, Heading.Simplify(cell.Text) switch
    {
        "buy" or "buyprotection" => "buyer",
        "sell" or "sellprotection" => "seller",
        var word => word,
    });

    private static Node Share(Cell cell, CellReader cells) => cells.Rate(cell, RateUnit.Decimal, RateUnit.Decimal, remedy: "");

    /// <summary>Ids may hold spaces and commas, so only these part them.</summary>
    private static ListNode Basket(Cell cell, CellReader cells) => new(
        cell.Place,
        [.. cell.Text.Split([';', '|'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(
            id => new TextNode(cell.Place, id))]);

    private static Node Flag(Cell cell, CellReader cells) => Heading.Simplify(cell.Text) switch
    {
        "true" or "yes" or "y" or "1" => new WordNode(cell.Place, "true"),
        "false" or "no" or "n" or "0" => new WordNode(cell.Place, "false"),
        _ => CellReader.Text(cell),
    };

    /// <param name="Types">If there are any, the column is looked for only in a table that has one of them.</param>
    private sealed record Column(string Key, string[] Names, Func<Cell, CellReader, Node> Read, params string[] Types);
}
