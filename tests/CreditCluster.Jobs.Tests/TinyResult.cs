using System.Text;
using CreditCluster.Jobs.Comparison;
using CreditCluster.Jobs.Results;
using static System.FormattableString;

namespace CreditCluster.Jobs.Tests;

/// <summary>Results that are written out in a test, and their differences.</summary>
internal static class TinyResult
{
    /// <param name="sections">Further members of the result, each followed by a comma.</param>
    public static string Of(string trades, string errors = "", string sections = "", string issuers = "", string status = "succeeded") =>
        $$"""
        { "formatVersion": 1, "status": "{{status}}", "issuers": { {{issuers}} }, "trades": { {{trades}} }, {{sections}}
          "warnings": [], "errors": [ {{errors}} ], "fingerprint": "sha256:0" }
        """;

    public static string Trade(string id, params string[] members) => $"\"{id}\": {{ {string.Join(", ", members)} }}";

    public static string Number(string name, double value, double? stdError = null) =>
        Invariant($"\"{name}\": {{ \"value\": {value}{(stdError is null ? "" : Invariant($", \"stdError\": {stdError}"))} }}");

    public static string Pv(string id, double value, double? stdError = null) => Trade(id, Number("pv", value, stdError));

    public static string Book(params IEnumerable<string> trades) => Of(string.Join(", ", trades));

    public static string Error(string trade) => $$"""{ "code": "noHazard", "trade": "{{trade}}", "message": "too high" }""";

    public static ResultDifference Diff(string old, string @new, Tolerance tolerance = null, string[] measures = null, int top = 100) =>
        ResultDifference.Of(
            Read(old, "old.json"),
            Read(@new, "new.json"),
            new() { Tolerance = tolerance ?? new(), Measures = measures ?? [], MaxListed = top });

    /// <summary>Each listed number as its item and its label.</summary>
    public static string[] Listed(this ResultDifference difference) =>
        [.. difference.Measures.SelectMany(measure => measure.Largest).Select(number => $"{number.Item} {number.Label}")];

    private static SavedResult Read(string text, string name) => SavedResult.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), name);
}
