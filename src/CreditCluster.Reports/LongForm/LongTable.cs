using CreditCluster.Jobs.Results;

namespace CreditCluster.Reports.LongForm;

/// <summary>
/// A result as one long table, with a row for each measure, table cell, number of a netting set or total, calibrated
/// number, error and warning. It is made a part at a time, so its size does not matter.
/// </summary>
internal static class LongTable
{
    /// <summary>A part holds the trades with this much JSON, which is about <see cref="RowsPerPart"/> rows.</summary>
    private const int TradeBytesPerPart = 2 << 20;

    private const int RowsPerPart = 50_000;

    /// <summary>So many parts are made on other threads while the caller writes one.</summary>
    private const int PartsAhead = 2;

    /// <summary>The table's parts in order. The memory of each is used again once the next is asked for.</summary>
    public static IEnumerable<LongRows> PartsOf(ResultDocument result) =>
        TradeParts(result).Concat(PartsBesideTrades(result, result.NettingSets, result.Totals));

    /// <summary>Some of the table's rows, among which are all that have text beyond ASCII.</summary>
    public static IEnumerable<LongRows> PartsThatMayGoBeyondAscii(ResultDocument result)
    {
        var rows = new LongRows();
        var trades = result.TradesBeyondAscii.Select(trade => (Action)(() => rows.Add(trade)));
        var totals = result.Totals.Select(total => total with { History = [] });
        return Divide(rows, trades).Concat(PartsBesideTrades(result, result.NettingSetsBeyondAscii, totals));
    }

    private static IEnumerable<LongRows> TradeParts(ResultDocument result)
    {
        Queue<Task<LongRows>> started = [];
        LongRows? written = null;
        foreach (var batch in result.TradeBatches(TradeBytesPerPart))
        {
            var rows = written ?? new LongRows();
            started.Enqueue(Task.Run(() => Fill(rows, batch)));
            if (started.Count <= PartsAhead)
                continue;

            written = started.Dequeue().GetAwaiter().GetResult();
            yield return written;
        }

        foreach (var part in started)
            yield return part.GetAwaiter().GetResult();
    }

    private static LongRows Fill(LongRows rows, IEnumerable<TradeNumbers> trades)
    {
        rows.Clear();
        foreach (var trade in trades)
            rows.Add(trade);

        return rows;
    }

    private static IEnumerable<LongRows> PartsBesideTrades(
        ResultDocument result, IEnumerable<NettingSetResult> sets, IEnumerable<TotalResult> totals)
    {
        var rows = new LongRows();
        IEnumerable<Action> Additions()
        {
            foreach (var set in sets)
                yield return () => rows.Add(set);
            foreach (var total in totals)
                yield return () => rows.Add(total, result.ReportingCurrency);
            foreach (var calibration in result.Calibrations)
                yield return () => rows.Add(calibration);
            foreach (var error in result.Errors)
                yield return () => rows.Add(error, "error");
            foreach (var warning in result.Warnings)
                yield return () => rows.Add(warning, "warning");
        }

        return Divide(rows, Additions());
    }

    /// <summary>Makes each addition to the rows, and hands those over whenever they are enough for a part.</summary>
    private static IEnumerable<LongRows> Divide(LongRows rows, IEnumerable<Action> additions)
    {
        foreach (var add in additions)
        {
            add();
            if (rows.Count < RowsPerPart)
                continue;

            yield return rows;
            rows.Clear();
        }

        if (rows.Count > 0)
            yield return rows;
    }
}
