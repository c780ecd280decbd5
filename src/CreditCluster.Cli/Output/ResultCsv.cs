using System.Globalization;
using System.Text;
using CreditCluster.Jobs.Results;
using CsvHelper;

namespace CreditCluster.Cli.Output;

/// <summary>A result as one table for a spreadsheet: a row for each measure, each calibrated number, and each error and warning.</summary>
internal static class ResultCsv
{
    public static void Write(ResultDocument result, Stream stream)
    {
        // Without a byte-order mark Excel misreads letters beyond ASCII. With one, some scripts misread the first header.
        var isAscii = result.TradeIds.Concat(result.Calibrations.Select(fit => fit.Issuer)).All(id => Ascii.IsValid(id))
            && result.Errors.Concat(result.Warnings).All(notice => Ascii.IsValid(notice.Trade + notice.Issuer + notice.Message));
        using var csv = new CsvWriter(new StreamWriter(stream, new UTF8Encoding(!isAscii), leaveOpen: true), CultureInfo.InvariantCulture);
        void Row(params ReadOnlySpan<string?> fields)
        {
            foreach (var field in fields)
                csv.WriteField(field);

            csv.NextRecord();
        }

        Row("trade", "measure", "value", "stdError", "issuer", "code", "message");
        foreach (var trade in result.Trades)
        {
            foreach (var measure in trade.Measures)
                Row(Text(trade.Id), measure.Label, Number(measure.Value), Number(measure.StdError), null, null, null);
        }

        foreach (var (issuer, numbers) in result.Calibrations)
        {
            foreach (var number in numbers)
                Row(null, (issuer is null ? "shortRate." : "") + number.Label, Number(number.Value), null, Text(issuer), null, null);
        }

        foreach (var (kind, notice) in result.Errors.Select(e => ("error", e)).Concat(result.Warnings.Select(w => ("warning", w))))
            Row(Text(notice.Trade), kind, null, null, Text(notice.Issuer), notice.Code, Text(notice.Message));
    }

    private static string? Number(double? number) => number?.ToString(CultureInfo.InvariantCulture);

    /// <summary>An apostrophe keeps a spreadsheet from taking text for a formula. CsvHelper's escaping would also hit numbers.</summary>
    private static string? Text(string? text) => text?.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
}
