using System.Text.Json;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Results;

/// <summary>Writes a result's <c>totals</c> a few at a time, so that no buffer grows with their number.</summary>
internal static class TotalsWriter
{
    /// <summary>A part holds totals with about this many measures and dates, or else one total.</summary>
    private const int EntriesPerPart = 16_384;

    /// <param name="totals">The total over all trades, and then each label's groups.</param>
    public static void Write(ResultParts parts, IReadOnlyList<TotalResult> totals)
    {
        var all = totals[0];
        var totalsPerPart = Math.Max(EntriesPerPart / (all.Measures.Count + all.History.Count + 1), 1);
        parts.Add(",\"totals\":{"u8, MembersOf([all]));
        foreach (var label in totals.Skip(1).GroupBy(total => total.Label!))
        {
            var name = JsonEncodedText.Encode(label.Key, Outcome.JsonOptions.Encoder).EncodedUtf8Bytes;
            parts.Add([.. ",\""u8, .. name, .. "\":{"u8], label.Chunk(totalsPerPart).Select(MembersOf));
            parts.Add("}"u8);
        }

        parts.Add("}"u8);
    }

    private static WrittenMembers MembersOf(TotalResult[] totals) =>
        HashingWriter.Members(output => Array.ForEach(totals, total => WriteTotal(output, total)));

    private static void WriteTotal(HashingWriter output, TotalResult total)
    {
        output.Writer.WriteStartObject(total.Group);
        MeasureWriter.Write(output, total.Measures);
        foreach (var count in total.Counts)
            output.Write(count.Name, count.Value);

        if (total.History.Count > 0)
            WriteHistory(output, total.History);

        output.Writer.WriteEndObject();
    }

    private static void WriteHistory(HashingWriter output, IReadOnlyList<DayProfit> days)
    {
        var json = output.Writer;
        var isSimulated = days.Any(day => day.StdError is not null);
        string[] columns = isSimulated ? ["date", "pnl", "stdError", "missing"] : ["date", "pnl", "missing"];
        json.WriteStartObject(TotalResult.HistoryKey);
        json.WriteStartArray("columns");
        Array.ForEach(columns, json.WriteStringValue);
        json.WriteEndArray();
        json.WriteStartArray("rows");
        foreach (var day in days)
        {
            json.WriteStartArray();
            json.WriteStringValue(DateText.Iso(day.Date));
            output.Write(day.Pnl);
            if (isSimulated)
                output.Write(day.StdError ?? 0);

            output.Write(day.Missing);
            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
