using System.Globalization;
using System.Text;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CsvHelper;
using CsvHelper.Configuration;

namespace CreditCluster.Reports;

/// <summary>
/// Writes a result as one CSV table for a spreadsheet, with a row for each measure, table cell, number of a total
/// or netting set, calibrated number, error and warning.
/// </summary>
public static class ResultCsv
{
    /// <summary>Begins the measure of a total's row, so that a sum over the rows of <c>pv</c> leaves it out.</summary>
    private const string TotalPrefix = "total.";

    /// <summary>Begins the measure of a netting set's row, so that it is not taken for a trade's.</summary>
    private const string NettingSetPrefix = "nettingSet.";

    /// <summary>The measure of a total's profit on one date of the history, which is the bucket.</summary>
    private const string HistoryProfit = "history.pnl";

    private const int BufferSize = 1 << 16;

    private static readonly string[] Columns =
        ["trade", "measure", "value", "stdError", "issuer", "code", "message", "method", "gridError"];

    /// <summary>The further columns of a result that has totals.</summary>
    private static readonly string[] TotalColumns = ["totalBy", "totalGroup", "totalCurrency"];

    /// <summary>The further column of a result whose totals have scenarios or a history.</summary>
    private static readonly string[] ScenarioColumns = ["totalMissing"];

    /// <summary>The last column of a result that has netting sets.</summary>
    private static readonly string[] NettingSetColumns = ["nettingSet"];

    public static void Write(ResultDocument result, Stream stream)
    {
        var columns = ColumnsOf(result);
        if (result.NettingSetCount > 0)
            columns = [.. columns, .. NettingSetColumns];

        // Without a byte-order mark Excel misreads non-ASCII letters. With one, some scripts misread the first header.
        var setsBeyondAscii = RowsOf(result.NettingSetsBeyondAscii, columns.Length);
        var candidates = Rows(result, result.TradesBeyondAscii, setsBeyondAscii, withHistory: false);
        if (!candidates.SelectMany(row => row).OfType<string>().All(text => Ascii.IsValid(text)))
            stream.Write(Encoding.UTF8.Preamble);

        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            ShouldQuote = cell =>
                ConfigurationFunctions.ShouldQuote(cell) || SpreadsheetText.HasOtherSeparator(cell.Field),
        };
        using var csv = new CsvWriter(new StreamWriter(stream, bufferSize: BufferSize, leaveOpen: true), configuration);
        var sets = RowsOf(result.NettingSets, columns.Length);
        foreach (var row in Rows(result, result.Trades, sets, withHistory: true).Prepend([.. columns]))
            WriteRow(csv, row, columns.Length);
    }

    private static string[] ColumnsOf(ResultDocument result) => result.Totals switch
    {
        [] => Columns,
        [var all, ..] when all.Measures.Any(MayLackTrades) => [.. Columns, .. TotalColumns, .. ScenarioColumns],
        _ => [.. Columns, .. TotalColumns],
    };

    private static bool MayLackTrades(MeasureResult measure) =>
        measure.Name is MeasureResult.Pnl or Measure.ValueAtRisk or Measure.ExpectedShortfall or HistoryProfit;

    /// <summary>Escapes every field that is not a number, so that no text reaches the file in any other way.</summary>
    private static void WriteRow(CsvWriter csv, object?[] fields, int width)
    {
        for (var i = 0; i < width; i++)
        {
            var field = i < fields.Length ? fields[i] : null;
            csv.WriteField(field is double number
                ? number.ToString(CultureInfo.InvariantCulture)
                : SpreadsheetText.Escape((string?)field));
        }

        csv.NextRecord();
    }

    /// <summary>The rows below the header. A row may stop short of the last columns.</summary>
    private static IEnumerable<object?[]> Rows(
        ResultDocument result, IEnumerable<TradeResult> trades, IEnumerable<object?[]> setRows, bool withHistory)
    {
        foreach (var trade in trades)
        {
            var (id, method, measures) = trade;
            foreach (var each in measures.Concat(trade.Tables.SelectMany(Cells)))
                yield return [id, each.Label, each.Value, each.StdError, null, null, null, method, each.GridError];
        }

        foreach (var row in setRows)
            yield return row;

        var currency = result.ReportingCurrency;
        foreach (var total in result.Totals)
        {
            var days = withHistory ? total.History.Select(MeasureOf) : [];
            foreach (var each in total.Measures.Concat(total.Counts).Concat(days))
                yield return RowOf(total, each, currency);
        }

        foreach (var (issuer, numbers) in result.Calibrations)
        {
            var prefix = issuer is null ? "shortRate." : "";
            foreach (var number in numbers)
                yield return [null, prefix + number.Label, number.Value, null, issuer];
        }

        var errors = result.Errors.Select(error => ("error", error));
        var warnings = result.Warnings.Select(warning => ("warning", warning));
        foreach (var (kind, notice) in errors.Concat(warnings))
            yield return [notice.Trade, kind, null, null, notice.Issuer, notice.Code, notice.Message];
    }

    /// <summary>
    /// The rows of netting sets. A trade's part of the CVA names the trade only in its measure, so that a sum by trade
    /// leaves it out.
    /// </summary>
    private static IEnumerable<object?[]> RowsOf(IEnumerable<NettingSetResult> sets, int width)
    {
        const int FilledColumns = 5;
        var gap = new object?[width - FilledColumns];
        return
            from set in sets
            from each in set.Measures
            select (object?[])[null, NettingSetPrefix + each.Label, each.Value, each.StdError, .. gap, set.Id];
    }

    private static object?[] RowOf(TotalResult total, MeasureResult measure, string? currency)
    {
        object?[] number = [TotalPrefix + measure.Label, measure.Value, measure.StdError];
        double? missing = MayLackTrades(measure) ? measure.Missing : null;
        object?[] subject = [total.Label, total.Group, currency];
        return [null, .. number, null, null, null, null, measure.GridError, .. subject, missing];
    }

    private static MeasureResult MeasureOf(DayProfit day) =>
        new(HistoryProfit, day.Pnl, day.StdError, day.Date.ToString("O", CultureInfo.InvariantCulture))
        {
            Missing = day.Missing,
        };

    /// <summary>Each cell of a table as a measure named "table.column", whose bucket is the row's number.</summary>
    private static IEnumerable<MeasureResult> Cells(Table table) =>
        from row in table.Rows.Index()
        from cell in table.Columns.Zip(row.Item, (column, value) => (Column: column, Value: value))
        select new MeasureResult($"{table.Name}.{cell.Column}", cell.Value, StdError: null, $"{row.Index + 1}");
}
