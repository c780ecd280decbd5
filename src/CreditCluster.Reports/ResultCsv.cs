using System.Globalization;
using System.Text;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using CsvHelper;

namespace CreditCluster.Reports;

/// <summary>
/// A result as one table for a spreadsheet: a row for each measure, cell and calibrated number, and each error and warning.
/// </summary>
public static class ResultCsv
{
    private static readonly string[] Columns =
        ["trade", "measure", "value", "stdError", "issuer", "code", "message", "method", "gridError"];

    public static void Write(ResultDocument result, Stream stream)
    {
        // Without a byte-order mark Excel misreads letters beyond ASCII. With one, some scripts misread the first header.
        var isAscii = result.TradeIds.Concat(result.Calibrations.Select(fit => fit.Issuer)).All(id => Ascii.IsValid(id))
            && result.Errors.Concat(result.Warnings).All(notice => Ascii.IsValid(notice.Trade + notice.Issuer + notice.Message));
        using var csv = new CsvWriter(new StreamWriter(stream, new UTF8Encoding(!isAscii), leaveOpen: true), CultureInfo.InvariantCulture);
        void Row(params ReadOnlySpan<string?> fields)
        {
            for (var i = 0; i < Columns.Length; i++)
                csv.WriteField(i < fields.Length ? fields[i] : null);

            csv.NextRecord();
        }

        Row(Columns);
        foreach (var trade in result.Trades)
        {
            var (id, method) = (Text(trade.Id), trade.Method);
            foreach (var each in trade.Measures.Concat(trade.Tables.SelectMany(Cells)))
                Row(id, each.Label, Number(each.Value), Number(each.StdError), null, null, null, method, Number(each.GridError));
        }

        foreach (var (issuer, numbers) in result.Calibrations)
        {
            foreach (var number in numbers)
                Row(null, (issuer is null ? "shortRate." : "") + number.Label, Number(number.Value), null, Text(issuer));
        }

        foreach (var (kind, notice) in result.Errors.Select(e => ("error", e)).Concat(result.Warnings.Select(w => ("warning", w))))
            Row(Text(notice.Trade), kind, null, null, Text(notice.Issuer), notice.Code, Text(notice.Message));
    }

    private static IEnumerable<MeasureResult> Cells(Table table) =>
        from row in table.Rows.Index()
        from cell in table.Columns.Zip(row.Item, (column, value) => (Column: column, Value: value))
        select new MeasureResult($"{table.Name}.{cell.Column}", cell.Value, StdError: null, $"{row.Index + 1}");

    private static string? Number(double? number) => number?.ToString(CultureInfo.InvariantCulture);

    /// <summary>An apostrophe keeps a spreadsheet from taking text for a formula. CsvHelper's escaping would also hit numbers.</summary>
    private static string? Text(string? text) => text?.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
}
