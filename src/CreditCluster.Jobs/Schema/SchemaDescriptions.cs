using System.IO.Enumeration;
using System.Text.Json;

namespace CreditCluster.Jobs.Schema;

/// <summary>The sentences that describe a job file's keys. They are in the JSON files of <c>Descriptions</c>.</summary>
/// <remarks>
/// An entry names its keys by their path in a job:
/// <list type="table">
/// <item><term><c>issuers[].recovery</c></term><description>a key of a list's items</description></item>
/// <item><term><c>model(jcir).shift</c></term><description>a key of an object with that type</description></item>
/// <item><term><c>model.type(jcir)</c></term><description>one of the words that a key may have</description></item>
/// <item><term><c>totals.fx.KEY</c></term><description>any key of the user's own</description></item>
/// <item><term><c>trades[]({cds,tranche}).side</c></term><description>one entry for each name</description></item>
/// <item><term><c>*.unit</c></term><description>any path that fits; the longest such entry applies</description></item>
/// </list>
/// </remarks>
internal sealed class SchemaDescriptions
{
    private const string ResourcePrefix = "Descriptions/";

    private readonly Dictionary<string, string> sentences;
    private readonly string[] patterns;
    private readonly HashSet<string> used = [];
    private readonly SortedSet<string> missing = new(StringComparer.Ordinal);

    /// <exception cref="ArgumentException">Two entries have the same path.</exception>
    public SchemaDescriptions(IEnumerable<(string Path, string Sentence)> entries)
    {
        sentences = entries
            .SelectMany(entry => ExpandBraces(entry.Path), (entry, path) => (path, entry.Sentence))
            .ToDictionary();
        patterns = [.. sentences.Keys.Where(path => path.Contains('*')).OrderByDescending(path => path.Length)];
    }

    /// <summary>The paths for which <see cref="Require"/> has found no sentence.</summary>
    public IEnumerable<string> Missing => missing;

    /// <summary>The entries that have described nothing so far.</summary>
    public IEnumerable<string> Unused => sentences.Keys.Except(used);

    /// <summary>The entries of the files that are built into the program.</summary>
    public static IEnumerable<(string Path, string Sentence)> BuiltInEntries()
    {
        var assembly = typeof(SchemaDescriptions).Assembly;
        var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip };
        var names = assembly.GetManifestResourceNames();
        foreach (var name in names.Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal)).Order())
        {
            using var stream = assembly.GetManifestResourceStream(name)!;
            using var document = JsonDocument.Parse(stream, options);
            foreach (var entry in document.RootElement.EnumerateObject())
                yield return (entry.Name, entry.Value.GetString()!);
        }
    }

    /// <summary>The sentence for a path; null if there is none.</summary>
    public string? Find(string path)
    {
        bool Fits(string pattern) => FileSystemName.MatchesSimpleExpression(pattern, path, ignoreCase: false);

        if ((sentences.ContainsKey(path) ? path : Array.Find(patterns, Fits)) is not { } entry)
            return null;

        used.Add(entry);
        return sentences[entry];
    }

    /// <summary>Like <see cref="Find"/>, but a path without a sentence counts as <see cref="Missing"/>.</summary>
    public string? Require(string path)
    {
        var sentence = Find(path);
        if (sentence is null)
            missing.Add(path);

        return sentence;
    }

    private static IEnumerable<string> ExpandBraces(string path) =>
        path.Split('{', '}') is [var before, var names, var after]
            ? names.Split(',').Select(name => before + name + after)
            : [path];
}
