using System.Text.Json;

namespace CreditCluster.Jobs.Results;

/// <summary>Reads what <see cref="MeasureWriter"/> wrote.</summary>
internal static class MeasureReader
{
    /// <summary>Reads a measure's one value, or its value for each bucket. A bucket may be named "value".</summary>
    public static IEnumerable<MeasureResult> Read(string name, JsonElement measure) =>
        measure.Optional("value") is not { ValueKind: JsonValueKind.Number }
            ? measure.EnumerateObject().Select(bucket => ReadValue(name, bucket.Value, bucket.Name))
            : [ReadValue(name, measure, bucket: null)];

    /// <summary>The value of an object's key; null if it has no such key.</summary>
    public static JsonElement? Optional(this JsonElement parent, string key) =>
        parent.TryGetProperty(key, out var value) ? value : null;

    private static MeasureResult ReadValue(string name, JsonElement value, string? bucket) =>
        new(name, value.GetProperty("value").GetDouble(), value.Optional("stdError")?.GetDouble(), bucket)
        {
            GridError = value.Optional("gridError")?.GetDouble(),
            Missing = value.Optional(TotalResult.MissingKey)?.GetInt32() ?? 0,
        };
}
