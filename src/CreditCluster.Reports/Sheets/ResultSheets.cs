using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Work;

namespace CreditCluster.Reports.Sheets;

/// <summary>The tables of a result's workbook, in order. A sheet is named after its place in the JSON.</summary>
internal static class ResultSheets
{
    /// <summary>The sheets, of which many have no rows. Each part of the result is read as it is reached.</summary>
    public static IEnumerable<Sheet> Of(ResultDocument result)
    {
        Func<IEnumerable<Sheet>>[] parts =
        [
            () => Trades(result),
            () => Totals(result),
            () => NettingSetSheets.Of(result.NettingSets),
            () => ModelSheets.Of("issuers", "issuer", [.. result.Issuers]),
            () => ModelSheets.Of("indices", "index", result.Indices),
            () => ModelSheets.Of("shortRate", "model", result.ShortRate is { } rate ? [rate] : []),
            () => Convergence(result),
            () => [Notices("warnings", result.Warnings), Notices("errors", result.Errors), Summary(result)],
        ];
        return parts.SelectMany(part => part());
    }

    private static IEnumerable<Sheet> Trades(ResultDocument result)
    {
        var rows = result.Trades.Select(trade => new MeasureRow([trade.Id, trade.Method], trade.Measures));
        var tables = result.TradesWithTables.SelectMany(trade => trade.Tables, (trade, table) => (trade.Id, table));
        return MeasureSheets.Of("trades", prefix: "", ["trade", "method"], rows)
            .Concat(TableSheets.Of("trades.", "trade", tables));
    }

    private static Sheet[] Totals(ResultDocument result)
    {
        var totals = result.Totals;
        var rows =
            from total in totals
            let measures = total.Measures.Where(measure => !measure.IsContribution)
            select new MeasureRow([total.Label, total.Group, result.ReportingCurrency], [.. measures, .. total.Counts]);
        var days =
            from total in totals
            from day in total.History
            select new object?[] { total.Label, total.Group, day.Date, day.Pnl, day.StdError, (double)day.Missing };
        var contributions =
            from part in totals.SelectMany(total => total.Contributions)
            select new object?[] { part.Bucket, part.Value, part.StdError, (double)part.Missing };
        string[] contributionHeader = ["issuer", Measure.ShortfallContribution, "stdError", "missing"];
        return
        [
            .. MeasureSheets.Of("totals", "totals.", ["by", "group", "currency"], rows),
            new Sheet("totals.history", ["by", "group", "date", "pnl", "stdError", "missing"], KeyCount: 3, days),
            new Sheet("totals.contributions", contributionHeader, KeyCount: 1, contributions),
        ];
    }

    private static IEnumerable<Sheet> Convergence(ResultDocument result)
    {
        var tables = result.Run?.Convergence.Select(table => (table.Name, table with { Name = "convergence" }));
        return TableSheets.Of(prefix: "", "trade", tables ?? []);
    }

    private static Sheet Notices(string name, IReadOnlyList<Notice> notices)
    {
        var rows = notices.Select(notice => new object?[] { notice.Code, notice.Trade, notice.Issuer, notice.Message });
        return new Sheet(name, ["code", "trade", "issuer", "message"], KeyCount: 1, rows);
    }

    private static Sheet Summary(ResultDocument result)
    {
        List<object?[]> rows =
        [
            ["status", Names.Of(result.Status)],
            ["fingerprint", result.Fingerprint],
            ["release", result.Run?.Release],
            ["reportingCurrency", result.ReportingCurrency],
            ["trades", (double)result.TradeCount],
            ["warnings", (double)result.Warnings.Count],
            ["errors", (double)result.Errors.Count],
        ];
        if (result.Run is { } run)
        {
            rows.Add(["seconds", run.Seconds]);
            rows.Add(["simulationSeconds", run.SimulationSeconds]);
            rows.Add(["paths", (double)run.Paths]);
            rows.Add(["pathSteps", (double)run.PathSteps]);
            rows.Add(["vectorBits", (double)run.VectorBits]);
            foreach (var (node, batches) in run.Batches)
                rows.Add([MeasureResult.LabelOf("batches", node), (double)batches]);
        }

        return new Sheet("summary", ["key", "value"], KeyCount: 1, rows.Where(row => row[1] is not null));
    }
}
