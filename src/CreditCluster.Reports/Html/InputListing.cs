using System.Text.Json;
using CreditCluster.Jobs.Definition;
using CreditCluster.Work;
using static System.FormattableString;

namespace CreditCluster.Reports.Html;

/// <summary>Lists a job's JSON for reading: one line for each issuer or trade, with long lists truncated.</summary>
internal static class InputListing
{
    private const int MaxItems = 40;

    /// <summary>The lines for each of the job's top-level keys, as plain text that is not yet escaped.</summary>
    public static IEnumerable<(string Key, string[] Lines)> Of(Job job)
    {
        using var json = JsonDocument.Parse(job.Blob.Parts.AsSequence());
        var members = json.RootElement.EnumerateObject().Where(member => member.Name is not ("$schema" or "name"));
        foreach (var member in members)
            yield return (member.Name, member.Name == "history" ? [Outline(member.Value)] : LinesOf(member.Value));

        if (job.Files.Count > 0)
            yield return ("read from", [.. job.Files.Select(file => Path.GetFileName(file))]);
    }

    /// <summary>The first items of a JSON array as text, followed by a count of any others.</summary>
    private static IEnumerable<string> Items(JsonElement list, Func<JsonElement, string> format)
    {
        var shown = list.EnumerateArray().Take(MaxItems).Select(format);
        var omitted = list.GetArrayLength() - MaxItems;
        return omitted > 0 ? shown.Append(Invariant($"and {omitted:N0} more")) : shown;
    }

    /// <summary>An object's settings, with only the lengths of its lists, whose data is not for reading.</summary>
    private static string Outline(JsonElement settings)
    {
        static string TextOf(JsonElement value) => value.ValueKind == JsonValueKind.Array
            ? Invariant($"a list of {value.GetArrayLength():N0}")
            : Nested(value);

        return string.Join(", ", settings.EnumerateObject().Select(member => $"{member.Name}: {TextOf(member.Value)}"));
    }

    private static string[] LinesOf(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Array)
            return [.. Items(value, Line)];

        var line = Line(value);
        return [line is "" ? "the defaults" : line];
    }

    /// <summary>A value on one line, without its outermost brackets.</summary>
    private static string Line(JsonElement value) => string.Join(", ", value.ValueKind switch
    {
        JsonValueKind.Object =>
            value.EnumerateObject().OrderBy(DisplayOrder).Select(member => $"{member.Name}: {Nested(member.Value)}"),
        JsonValueKind.Array => Items(value, Nested),
        _ => [value.ToString()],
    });

    /// <summary>A value on one line, with its brackets.</summary>
    private static string Nested(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => $"{{ {Line(value)} }}",
        JsonValueKind.Array => $"[{Line(value)}]",
        _ => value.ToString(),
    };

    /// <summary>Puts the id and the type first, since a stored job has its keys in alphabetical order.</summary>
    private static int DisplayOrder(JsonProperty member) => member.Name switch
    {
        "id" => 0,
        "type" => 1,
        _ => 2,
    };
}
