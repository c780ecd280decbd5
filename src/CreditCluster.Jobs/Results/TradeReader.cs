using System.Buffers;
using System.Text.Json;
using CreditCluster.Pricing;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Results;

/// <summary>Parses one trade of a result. <see cref="TradeNumberReader"/> is faster for many in a row.</summary>
internal static class TradeReader
{
    public static TradeResult Read(string id, ReadOnlySequence<byte> json)
    {
        using var trade = JsonDocument.Parse(json);
        var method = trade.RootElement.Optional("method")?.GetString();
        var members = trade.RootElement.EnumerateObject()
            .Where(member => member.Value.ValueKind == JsonValueKind.Object);
        var measures = members.Where(IsMeasure).SelectMany(member => MeasureReader.Read(member.Name, member.Value));
        return new TradeResult(id, method, [.. measures])
        {
            Tables = [.. members.Where(member => !IsMeasure(member)).Select(ReadTable)],
        };
    }

    /// <summary>Reads a table of numbers. A model's fit has them in the same form as a trade.</summary>
    /// <exception cref="FormatException">A column has no name, or a row has not one cell for each column.</exception>
    public static Table ReadTable(JsonProperty table)
    {
        FormatException Damage(string cause) => new($"the table {Spelling.Quote(table.Name)} has {cause}");

        var columns = table.Value.GetProperty("columns").EnumerateArray()
            .Select(column => column.GetString() ?? throw Damage("a column without a name"))
            .ToArray();
        var rows = table.Value.GetProperty("rows").EnumerateArray()
            .Select(row => row.EnumerateArray().Select(cell => cell.GetDouble()).ToArray())
            .ToArray();
        return Array.TrueForAll(rows, row => row.Length == columns.Length)
            ? new Table(table.Name, columns, rows)
            : throw Damage("a row with too few or too many cells");
    }

    /// <summary>Tells a measure from a table. A bucket may have any name, also "rows", but is never a list.</summary>
    private static bool IsMeasure(JsonProperty member) =>
        member.Value.Optional("rows") is not { ValueKind: JsonValueKind.Array };
}
