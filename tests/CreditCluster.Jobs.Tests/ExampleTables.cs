using System.Text.Json;
using System.Text.Json.Nodes;

namespace CreditCluster.Jobs.Tests;

/// <summary>The examples whose jobs name tables.</summary>
internal static class ExampleTables
{
    private static readonly string Root = Path.Combine(AppContext.BaseDirectory, "examples");

    public static TheoryData<string> Names =>
        ["cva", "desk", "desk-book", "index-options", "index-tranches", "tranches", "value-at-risk"];

    public static string PathOf(string example, string file = "job.json") => Path.Combine(Root, example, file);

    /// <summary>The example's job, after a change to each object in it that names a file.</summary>
    /// <param name="change">Takes the object and the file's text.</param>
    public static string Rewrite(string example, Action<JsonObject, string> change)
    {
        var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip };
        var job = JsonNode.Parse(File.ReadAllText(PathOf(example)), documentOptions: options);
        foreach (var reference in ReferencesIn(job).ToList())
            change(reference, File.ReadAllText(PathOf(example, (string)reference["file"])));

        return job.ToJsonString();
    }

    private static IEnumerable<JsonObject> ReferencesIn(JsonNode node) => node switch
    {
        JsonArray list => list.SelectMany(ReferencesIn),
        JsonObject keys => keys.SelectMany(key => ReferencesIn(key.Value)).Concat(keys.ContainsKey("file") ? [keys] : []),
        _ => [],
    };
}
