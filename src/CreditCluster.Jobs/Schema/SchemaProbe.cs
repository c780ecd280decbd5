using System.Text.Json.Nodes;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Syntax;
using static CreditCluster.Jobs.Schema.ProbeNodes;
using static CreditCluster.Jobs.Schema.SchemaKeywords;

namespace CreditCluster.Jobs.Schema;

/// <summary>Finds a value's schema by giving the job's readers tiny jobs, and recording what they ask for.</summary>
internal static class SchemaProbe
{
    /// <summary>Marks the one value in a probe job whose schema is being recorded.</summary>
    private static readonly SourceLocation Watched = new("watched");

    /// <summary>A position in a job file, as a function that builds a probe job with a value there.</summary>
    public delegate Node Slot(Node value);

    /// <summary>The schema of the whole job.</summary>
    public static JsonObject OfJob() => ObjectSchema(job => job, []);

    /// <summary>The schema of an object that names a table, with the keys beside <c>file</c>.</summary>
    public static JsonObject OfTable(Slot slot)
    {
        var schema = ObjectSchema(slot, [TextMember("file", "table")]);
        schema[Properties]!["file"]![TypeKey] = "string";
        return schema;
    }

    /// <summary>The schema of a slot, found by probing it with a number, a text, a list and an object.</summary>
    public static JsonObject OfValue(Slot slot)
    {
        var forms = Probe(slot, One, TextOf(""), ListOf(One), ObjectOf()).Forms;
        if (forms.Exists(form => form.ContainsKey("enum")))
            forms.RemoveAll(form => (string?)form[TypeKey] == "string");

        foreach (var form in forms)
        {
            if ((string?)form[TypeKey] == "object")
                Merge(form, TypedObjectSchema(slot));
            else if (form.ContainsKey("minItems"))
                form[Items] = TupleSchemas(slot, (int)form["minItems"]!);
            else if ((string?)form[TypeKey] == "array")
                form[Items] = OfValue(item => slot(ListOf(item)));
        }

        if (forms.Count > 1)
            return new JsonObject { [AnyOf] = new JsonArray([.. forms]) };

        return forms.FirstOrDefault() ?? [];
    }

    /// <summary>Puts each value in the slot in turn, reads the job, and records what the readers ask there.</summary>
    private static SchemaRecorder Probe(Slot slot, params Node[] values)
    {
        var recorder = new SchemaRecorder(Watched);
        foreach (var value in values)
        {
            var job = (ObjectNode)slot(value with { Location = Watched });
            JobReader.Record(job, recorder);
        }

        return recorder;
    }

    /// <summary>The schemas of the items of a list that has a fixed length.</summary>
    private static JsonArray TupleSchemas(Slot slot, int count)
    {
        var positions = Enumerable.Range(0, count);
        Slot At(int position) => item => slot(ListOf([.. positions.Select(each => each == position ? item : One)]));
        return new JsonArray([.. positions.Select(position => OfValue(At(position)))]);
    }

    /// <summary>The schema of an object, with a branch for each <c>type</c> if its keys depend on the type.</summary>
    private static JsonObject TypedObjectSchema(Slot slot)
    {
        var untyped = ObjectSchema(slot, []);
        var types = untyped[Properties]?[TypeKey]?["enum"]?.AsArray().Select(type => (string)type!).ToList() ?? [];
        var branches = types.ConvertAll(type => ObjectSchema(slot, [TextMember(TypeKey, type)]));
        if (branches.TrueForAll(branch => JsonNode.DeepEquals(branch, branches[0])))
            return untyped;

        foreach (var (type, branch) in types.Zip(branches))
            branch[Properties]![TypeKey]!["const"] = type;

        var schema = WithRequiredProperty(TypeKey, untyped[Properties]![TypeKey]!.DeepClone());
        schema[AllOf] = new JsonArray([.. types.Select(WithType).Zip(branches, IfThen)]);
        return schema;
    }

    /// <summary>The schema of an object that has some members. Their own schemas are left empty.</summary>
    /// <remarks>
    /// Each key is probed in turn, because one key can make the readers ask for others, as <c>file</c> does. A key is
    /// required only if no other key makes it unnecessary.
    /// </remarks>
    private static JsonObject ObjectSchema(Slot slot, Member[] given)
    {
        var baseline = Probe(slot, ObjectOf(given));
        var required = baseline.Keys.Where(key => key.Value).Select(key => key.Key).ToList();

        // Each key found so far, with the members that must be present for the readers to ask for it.
        var found = baseline.Keys.Keys.Select(key => (Key: key, Siblings: given)).ToList();
        JsonObject properties = [];
        for (var next = 0; next < found.Count; next++)
        {
            var (key, siblings) = found[next];
            Node JobWith(Node value) => slot(ObjectOf([.. siblings, MemberOf(key, value)]));

            var isGiven = Array.Exists(given, member => member.Key == key);
            properties[key] = isGiven ? [] : OfValue(JobWith);
            if (properties[key] is JsonObject property && baseline.Defaults.TryGetValue(key, out var defaultValue))
                property["default"] = defaultValue;

            Member[] members = isGiven ? siblings : [.. siblings, MemberOf(key, One)];
            var asked = Probe(slot, ObjectOf(members)).Keys;
            required.RemoveAll(other => !asked.GetValueOrDefault(other));

            var newKeys = asked.Keys.Except(found.Select(each => each.Key)).ToList();
            found.AddRange(newKeys.Select(newKey => (newKey, members)));
        }

        JsonObject schema = new() { [TypeKey] = "object" };
        if (found.Count > 0)
            Merge(schema, new() { [Properties] = properties, [OtherKeys] = false });

        if (required.Count > 0)
            schema["required"] = new JsonArray([.. required.Select(key => (JsonNode)key)]);

        return schema;
    }
}
