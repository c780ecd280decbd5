using System.Text.Json.Nodes;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Schema;

/// <summary>Watches the readers, and notes what they ask of the value at one place.</summary>
internal sealed class Witness(Place watched)
{
    /// <summary>
    /// The values that they would take there, as JSON Schemas. Those of lists and objects say nothing yet of what is inside.
    /// </summary>
    public List<JsonObject> Forms { get; } = [];

    /// <summary>If it is an object: the keys that they looked for, and whether they insisted on each.</summary>
    public OrderedDictionary<string, bool> Keys { get; } = [];

    public void Kind(Node node, string type) => Add(node, new() { ["type"] = type });

    public void Number(Node node, Bounds bounds)
    {
        var lower = bounds.ExcludesLeast ? "exclusiveMinimum" : "minimum";
        JsonObject form = new() { ["type"] = "number", [lower] = bounds.Least, ["maximum"] = bounds.Most };
        if (bounds.Hint is { } hint)
            form["description"] = hint;
        Add(node, form);
    }

    public void Whole(Node node, decimal least, decimal most) =>
        Add(node, new() { ["type"] = "integer", ["minimum"] = least, ["maximum"] = most });

    public void Choice(Node node, IEnumerable<string> words) =>
        Add(node, new() { ["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word)]) });

    public void List(Node node, int most) => Add(node, new() { ["type"] = "array", ["maxItems"] = most });

    public void Pair(Node node, string shape) =>
        Add(node, new() { ["type"] = "array", ["description"] = shape, ["minItems"] = 2, ["maxItems"] = 2 });

    public void Key(Node node, string key, bool isRequired)
    {
        Kind(node, "object");
        if (node.Place == watched)
            Keys[key] = isRequired || Keys.GetValueOrDefault(key);
    }

    private void Add(Node node, JsonObject form)
    {
        if (node.Place == watched && !Forms.Exists(known => JsonNode.DeepEquals(known, form)))
            Forms.Add(form);
    }
}
