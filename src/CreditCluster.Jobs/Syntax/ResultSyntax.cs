using System.Buffers;
using System.Text.Json;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Syntax;

/// <summary>Checks that a file is the whole JSON of a result, and otherwise says what it is.</summary>
internal static class ResultSyntax
{
    private const string Advice = "`creditcluster run JOB --out FILE.json` writes one";

    /// <summary>A job file may have both, and is to be recognised as one.</summary>
    private static readonly JsonReaderOptions WithCommentsAndTrailingCommas = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <param name="name">The name of the file in messages.</param>
    /// <exception cref="InvalidJobException">The content is not a result that this release can read.</exception>
    public static void Check(ReadOnlySequence<byte> content, string name) => Check(content, name, readsWhole: true);

    /// <summary>Like <see cref="Check(ReadOnlySequence{byte}, string)"/>, for a caller that parses the rest.</summary>
    public static void CheckHead(ReadOnlyMemory<byte> content, string name) =>
        Check(new ReadOnlySequence<byte>(content), name, readsWhole: false);

    private static void Check(ReadOnlySequence<byte> content, string name, bool readsWhole)
    {
        try
        {
            var cause = OtherFormatOf(content.FirstSpan) is { } format
                ? $"this is {format}, not a result in JSON; {Advice}"
                : ProblemOfHead(content) ?? (readsWhole ? ProblemOfWhole(content) : null);
            if (cause is not null)
                throw new InvalidJobException(new SourceLocation(name), cause);
        }
        catch (JsonException error)
        {
            var location = new SourceLocation(name, (int)error.LineNumber! + 1, (int)error.BytePositionInLine! + 1);
            throw new InvalidJobException(location, "this is not valid JSON");
        }
    }

    private static string? OtherFormatOf(ReadOnlySpan<byte> start) => start.TrimStart(" \t\r\n"u8) switch
    {
        [] => "an empty file",
        [(byte)'{' or (byte)'/', ..] => null,
        [(byte)'[', ..] => "a list",
        [(byte)'<', ..] => "HTML or XML",
        [0x1F, 0x8B, ..] => "a gzip file",
        var text when text.StartsWith("PK\x03\x04"u8) => "a workbook or a zip file",
        var text when text.StartsWith("PAR1"u8) => "a Parquet file",
        var text when text.StartsWith("trade,measure,"u8) => "a CSV file",
        _ => "some other kind of file",
    };

    /// <summary>Reads the top-level keys until it has met both that mark a result. Null if they are right.</summary>
    private static string? ProblemOfHead(ReadOnlySequence<byte> content)
    {
        var reader = new Utf8JsonReader(content, isFinalBlock: false, new(WithCommentsAndTrailingCommas));
        int? version = null;
        var hasStatus = false;
        var hasJobKey = false;
        while (reader.Read())
        {
            if (reader is not { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 })
                continue;

            hasStatus |= reader.ValueTextEquals("status"u8);
            hasJobKey |= reader.ValueTextEquals("discount"u8);
            if (reader.ValueTextEquals("formatVersion"u8) && reader.Read())
                version = reader.TokenType == JsonTokenType.Number && reader.TryGetInt32(out var number) ? number : 0;

            if (hasStatus && version is not null)
                return ProblemOfVersion(version.Value);
        }

        if (hasJobKey)
            return $"this is a job, not a result; {Advice}";

        return IsComplete(reader)
            ? $"this is not a result, which has \"formatVersion\" and \"status\"; {Advice}"
            : ProblemOfWhole(content);
    }

    private static string? ProblemOfVersion(int version) => version switch
    {
        Outcome.FormatVersion => null,
        > Outcome.FormatVersion => $"formatVersion {version} needs a newer release of this program",
        _ => $"formatVersion must be the number {Outcome.FormatVersion}",
    };

    /// <summary>Reads every token. Null if the JSON is complete, and its numbers are finite.</summary>
    private static string? ProblemOfWhole(ReadOnlySequence<byte> content)
    {
        // Reading throws if anything but white space follows the closing brace.
        var reader = new Utf8JsonReader(content, isFinalBlock: false, state: default);
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.Number && IsTooLarge(ref reader))
                return "this result is damaged: a number is too large";
        }

        return IsComplete(reader) ? null : "the file is cut short: it ends before its closing }";
    }

    /// <summary>True for a number such as 1e999, which would be read as infinite. Few need to be parsed.</summary>
    private static bool IsTooLarge(ref Utf8JsonReader reader)
    {
        const int MaxFiniteDigits = 308;
        var isPlain = reader is { HasValueSequence: false, ValueSpan.Length: <= MaxFiniteDigits }
            && !reader.ValueSpan.ContainsAny((byte)'e', (byte)'E');
        return !isPlain && !(reader.TryGetDouble(out var number) && double.IsFinite(number));
    }

    private static bool IsComplete(in Utf8JsonReader reader) =>
        reader is { TokenType: JsonTokenType.EndObject, CurrentDepth: 0 };
}
