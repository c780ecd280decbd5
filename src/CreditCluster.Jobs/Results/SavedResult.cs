using System.Text.Json;
using CommunityToolkit.HighPerformance;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Results;

/// <summary>
/// A result that was saved as JSON, in any Unicode encoding. For a file that is not one, each method throws
/// <see cref="InvalidJobException"/> with the cause.
/// </summary>
public sealed class SavedResult
{
    private const long MaxBytes = 8L << 30;
    private const int FirstPartBytes = 64 << 10;
    private const int MaxPartBytes = 16 << 20;

    private SavedResult(Stream content, string name)
    {
        Name = name;
        Json = ReadParts(content);
        ResultSyntax.Check(Json.AsSequence(), name);
        Document = Read(() => ResultDocument.Parse(Json));
        Read(() => (Document.Status, Document.Warnings, Document.Errors, Document.Fingerprint, Document.Run));
        Read(() => Document.ReportingCurrency);
    }

    /// <summary>The name of the file in messages.</summary>
    public string Name { get; }

    /// <summary>The JSON as UTF-8, in consecutive parts.</summary>
    public IReadOnlyList<ReadOnlyMemory<byte>> Json { get; }

    /// <summary>The result. Damage to its large sections shows only as they are parsed.</summary>
    public ResultDocument Document { get; }

    public static SavedResult Load(string path) => InputFile.Guard(path, () =>
    {
        using var file = InputFile.Opener(path, MaxBytes)();
        return new SavedResult(file, path);
    });

    /// <param name="name">The name of the stream in messages.</param>
    public static SavedResult Read(Stream stream, string name) => new(InputFile.Read(stream, name).AsStream(), name);

    /// <summary>Whether parsing throws this kind of exception for JSON that lacks the shape of a result.</summary>
    public static bool IsDamage(Exception error) =>
        error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException
            or ArgumentException or IndexOutOfRangeException;

    /// <summary>Parses every section once, so that no later use of <see cref="Document"/> meets any damage.</summary>
    public void CheckSections()
    {
        Read(() => (Document.Trades.Count(), Document.Issuers.Count(), Document.Indices, Document.ShortRate));
        Read(() => Document.Calibrations.Count());
        Read(() => Document.Totals.SelectMany(total => total.History).Count());
        Read(() => Document.NettingSets.Select(set => (set.Cva, set.EffectiveEpe)).ToList());
    }

    /// <summary>Runs the parsing of a part of the result, and turns its failure into a problem of the file.</summary>
    internal T Read<T>(Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (Exception error) when (IsDamage(error))
        {
            var cause = error is KeyNotFoundException ? "a key is missing or misspelt" : error.Message.TrimEnd('.');
            throw new InvalidJobException(new SourceLocation(Name), $"this result is damaged: {cause}");
        }
    }

    /// <summary>Reads in parts of growing size, since a result may be longer than any array.</summary>
    private static List<ReadOnlyMemory<byte>> ReadParts(Stream content)
    {
        using var utf8 = TextEncoding.OpenAsUtf8(content);
        List<ReadOnlyMemory<byte>> parts = [];
        for (var size = FirstPartBytes; ; size = Math.Min(2 * size, MaxPartBytes))
        {
            var part = GC.AllocateUninitializedArray<byte>(size);
            var length = utf8.ReadAtLeast(part, size, throwOnEndOfStream: false);
            parts.Add(part.AsMemory(0, length));
            if (length < size)
                return parts;
        }
    }
}
