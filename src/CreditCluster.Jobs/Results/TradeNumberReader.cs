using System.Buffers;
using System.Text.Json;

namespace CreditCluster.Jobs.Results;

/// <summary>Reads a result's trades in a row. It parses only those whose layout it has not just seen.</summary>
internal sealed class TradeNumberReader
{
    private const int MaxRecentLayouts = 8;

    /// <summary>From the one that was learned last.</summary>
    private readonly List<TradeLayout> recent = [];

    /// <summary>Reads each trade as it is reached.</summary>
    public static IEnumerable<TradeNumbers> Read(IEnumerable<JsonMember> trades)
    {
        var reader = new TradeNumberReader();
        foreach (var trade in trades)
            yield return reader.Read(trade.Text.IsSingleSegment ? trade.Text.FirstSpan : trade.Text.ToArray());
    }

    private TradeNumbers Read(ReadOnlySpan<byte> member)
    {
        var name = new Utf8JsonReader(member, isFinalBlock: false, state: default);
        name.Read();
        var id = name.GetString()!;
        var rest = member[(int)name.BytesConsumed..];
        var json = rest[(rest.IndexOf((byte)':') + 1)..];
        foreach (var layout in recent)
        {
            if (layout.TryRead(json) is { } numbers)
                return new TradeNumbers(id, layout, numbers);
        }

        if (recent.Count == MaxRecentLayouts)
            recent.RemoveAt(MaxRecentLayouts - 1);

        var learned = new TradeLayout(json);
        recent.Insert(0, learned);
        return new TradeNumbers(id, learned, learned.TryRead(json)!);
    }
}
