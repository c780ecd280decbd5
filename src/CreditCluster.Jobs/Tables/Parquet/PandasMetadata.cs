using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>What pandas notes about a column that Parquet's own types do not say.</summary>
/// <param name="IsLocal">True for timestamps without a time zone.</param>
/// <param name="IsCount">True for periods and durations, which are stored as bare counts of some unit.</param>
internal sealed record PandasColumn(bool IsLocal, string? TimeZone, bool IsCount);

/// <summary>A named index of whole numbers at equal steps, which pandas describes and does not store.</summary>
internal sealed record PandasRange(string Name, long Start, long Step);

/// <summary>The description of a data frame that pandas keeps in a Parquet file's footer.</summary>
internal sealed partial class PandasMetadata
{
    /// <summary>Its key among the footer's own.</summary>
    public const string Key = "pandas";

    /// <param name="json">Null for a file that pandas did not write.</param>
    /// <exception cref="JsonException">The description is no JSON.</exception>
    public PandasMetadata(string? json)
    {
        // Python writes NaN among a frame's own attributes, which JSON does not have.
        var frame = json is null ? null : JsonNode.Parse(NotANumber().Replace(json, "null"));
        foreach (var index in frame?["index_columns"]?.AsArray() ?? [])
        {
            if (index is JsonValue name)
                Index.Add((string)name!);
            else if (index?["name"] is { } rangeName)
                Range = new PandasRange(rangeName.ToString(), (long)index["start"]!, (long)index["step"]!);
        }

        foreach (var column in frame?["columns"]?.AsArray() ?? [])
        {
            var numpyType = (string?)column!["numpy_type"] ?? "";
            var name = (column["field_name"] ?? column["name"])?.ToString() ?? "";
            Columns[name] = new PandasColumn(
                IsLocal: (string?)column["pandas_type"] == "datetime",
                TimeZone: column["metadata"]?["timezone"]?.ToString(),
                IsCount: CountType().IsMatch(numpyType));
        }
    }

    /// <summary>The names of the stored columns that are the frame's index.</summary>
    public List<string> Index { get; } = [];

    public PandasRange? Range { get; }

    public Dictionary<string, PandasColumn> Columns { get; } = [];

    [GeneratedRegex("^(?:period|timedelta|duration)")]
    private static partial Regex CountType();

    [GeneratedRegex(@"(?<=[:,] |\[)(?:NaN|-?Infinity)(?= ?[,\]}])")]
    private static partial Regex NotANumber();
}
