using System.Buffers;
using System.Collections;
using System.Globalization;
using System.Text.Json;

namespace CreditCluster.Jobs.Results;

/// <summary>
/// A total's table <c>history</c>, parsed when it is used. A result may have millions of such rows, of which a summary
/// needs few, so enumerating them keeps none.
/// </summary>
internal sealed class WrittenHistory(ReadOnlySequence<byte> json) : IReadOnlyList<DayProfit>
{
    private DayProfit[]? days;

    public int Count => Days.Length;

    private DayProfit[] Days => days ??= Parse();

    public DayProfit this[int index] => Days[index];

    public IEnumerator<DayProfit> GetEnumerator() => (days ?? Parse()).AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private DayProfit[] Parse()
    {
        using var table = JsonDocument.Parse(json);
        var columns = table.RootElement.GetProperty("columns").EnumerateArray()
            .Select(column => column.GetString())
            .ToList();
        var (date, pnl) = (columns.IndexOf("date"), columns.IndexOf("pnl"));
        var (stdError, missing) = (columns.IndexOf("stdError"), columns.IndexOf("missing"));
        DayProfit DayOf(JsonElement row) => new(
            DateOnly.ParseExact(row[date].GetString()!, "O", CultureInfo.InvariantCulture),
            row[pnl].GetDouble(),
            stdError < 0 ? null : row[stdError].GetDouble(),
            row[missing].GetInt32());

        return [.. table.RootElement.GetProperty("rows").EnumerateArray().Select(DayOf)];
    }
}
