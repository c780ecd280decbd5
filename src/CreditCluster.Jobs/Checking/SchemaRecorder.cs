using System.Text.Json.Nodes;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Checking;

/// <summary>
/// Records what the job's readers ask of the value at one source location. The JSON Schema of a job file is generated
/// from such records.
/// </summary>
/// <param name="watched">The location of the value. Requests for values elsewhere are ignored.</param>
internal sealed class SchemaRecorder(SourceLocation watched)
{
    /// <summary>
    /// The kinds of value that the readers would accept, as JSON Schemas. The schema of a list or an object does not
    /// yet describe the contents.
    /// </summary>
    public List<JsonObject> Forms { get; } = [];

    /// <summary>For an object: the keys that the readers asked for, and whether each is required.</summary>
    public OrderedDictionary<string, bool> Keys { get; } = [];

    /// <summary>For an object: the defaults of its keys, as far as the readers stated them.</summary>
    public Dictionary<string, JsonNode> Defaults { get; } = [];

    public void RecordType(Node node, string type) => Add(node, new() { ["type"] = type });

    public void RecordNumber(Node node, Bounds bounds)
    {
        var lowerKeyword = bounds.ExcludesMin ? "exclusiveMinimum" : "minimum";
        var upperKeyword = bounds.ExcludesMax ? "exclusiveMaximum" : "maximum";
        JsonObject form = new() { ["type"] = "number", [lowerKeyword] = bounds.Min, [upperKeyword] = bounds.Max };
        if (bounds.Hint is { } hint)
            form["description"] = hint;

        Add(node, form);
    }

    /// <summary>
    /// Records a date or a tenor. Dates have many spellings, so the pattern only excludes text with no digit, and a
    /// number in quotes.
    /// </summary>
    public void RecordTime(Node node) => Add(node, new()
    {
        ["type"] = "string",
        ["description"] = "a date such as \"2029-06-20\", or where a time is meant, a tenor such as \"5Y\"",
        ["pattern"] = "^(?![0-9.]{1,7}$).*[0-9]",
    });

    public void RecordDefault(Node node, string key, JsonNode value)
    {
        if (node.Location == watched)
            Defaults[key] = value;
    }

    public void RecordWhole(Node node, decimal min, decimal max) =>
        Add(node, new() { ["type"] = "integer", ["minimum"] = min, ["maximum"] = max });

    public void RecordChoice(Node node, IEnumerable<string> words) =>
        Add(node, new() { ["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word)]) });

    public void RecordList(Node node, int maxItems) => Add(node, new() { ["type"] = "array", ["maxItems"] = maxItems });

    public void RecordTuple(Node node, int count, string shape) =>
        Add(node, new() { ["type"] = "array", ["description"] = shape, ["minItems"] = count, ["maxItems"] = count });

    public void RecordKey(Node node, string key, bool isRequired)
    {
        RecordType(node, "object");
        if (node.Location == watched)
            Keys[key] = isRequired || Keys.GetValueOrDefault(key);
    }

    private void Add(Node node, JsonObject form)
    {
        if (node.Location == watched && !Forms.Exists(known => JsonNode.DeepEquals(known, form)))
            Forms.Add(form);
    }
}
