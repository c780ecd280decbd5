using System.Text.Json;

namespace CreditCluster.Jobs.Results;

/// <summary>The parts of a result that tables show, read back from its JSON.</summary>
public sealed record ResultDocument(
    JobStatus Status,
    IReadOnlyList<TradeResult> Trades,
    IReadOnlyList<Notice> Warnings,
    IReadOnlyList<Notice> Errors,
    string Fingerprint,
    RunFacts? Run)
{
    public static ResultDocument Parse(ReadOnlyMemory<byte> json)
    {
        using var document = JsonDocument.Parse(json);
        var root = document.RootElement;
        return new ResultDocument(
            Names.All<JobStatus>()[root.GetProperty("status").GetString()!],
            [.. root.GetProperty("trades").EnumerateObject().Select(ReadTrade)],
            [.. root.GetProperty("warnings").EnumerateArray().Select(ReadNotice)],
            [.. root.GetProperty("errors").EnumerateArray().Select(ReadNotice)],
            root.GetProperty("fingerprint").GetString()!,
            Optional(root, "run") is { } run ? ReadRun(run) : null);
    }

    private static TradeResult ReadTrade(JsonProperty trade) => new(trade.Name, [.. trade.Value.EnumerateObject().SelectMany(ReadMeasure)]);

    private static IEnumerable<MeasureResult> ReadMeasure(JsonProperty measure) => Optional(measure.Value, "value") is null
        ? measure.Value.EnumerateObject().Select(bucket => ReadValue(measure.Name, bucket.Value, bucket.Name))
        : [ReadValue(measure.Name, measure.Value, bucket: null)];

    private static MeasureResult ReadValue(string name, JsonElement value, string? bucket) =>
        new(name, value.GetProperty("value").GetDouble(), Optional(value, "stdError")?.GetDouble(), bucket);

    private static Notice ReadNotice(JsonElement notice) => new(
        notice.GetProperty("code").GetString()!,
        notice.GetProperty("message").GetString()!,
        Optional(notice, "issuer")?.GetString(),
        Optional(notice, "trade")?.GetString());

    private static RunFacts ReadRun(JsonElement run) => new(
        run.GetProperty("seconds").GetDouble(),
        run.GetProperty("simulationSeconds").GetDouble(),
        run.GetProperty("paths").GetInt64(),
        run.GetProperty("pathSteps").GetDecimal(),
        run.GetProperty("vectorBits").GetInt32(),
        run.GetProperty("nodes").EnumerateObject().ToDictionary(node => node.Name, node => node.Value.GetProperty("batches").GetInt64()));

    private static JsonElement? Optional(JsonElement parent, string key) => parent.TryGetProperty(key, out var value) ? value : null;
}
