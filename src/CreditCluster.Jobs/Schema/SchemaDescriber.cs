using System.Text.Json.Nodes;
using static CreditCluster.Jobs.Schema.SchemaKeywords;

namespace CreditCluster.Jobs.Schema;

/// <summary>Gives each key of the generated schema its description, which an editor shows as a tooltip.</summary>
/// <remarks>
/// Of all the schemas that fit a value, Visual Studio Code shows the description of the innermost. So a key's own
/// description must be the only one among its forms, and only a word that has one of its own comes before it.
/// </remarks>
internal sealed class SchemaDescriber(SchemaDescriptions descriptions)
{
    private const string Description = "description";

    /// <summary>Describes every key inside a schema.</summary>
    /// <param name="path">The value's path, as <see cref="SchemaDescriptions"/> writes it; empty for the job.</param>
    public void DescribeContents(JsonObject schema, string path)
    {
        foreach (var (key, value) in schema[Properties]?.AsObject() ?? [])
            DescribeKey(value!.AsObject(), path.Length == 0 ? key : $"{path}.{key}");

        DescribeOwnKeys(schema, $"{path}.KEY");
        foreach (var form in FormsOf(schema))
            DescribeContents(form, path);

        foreach (var rule in schema[AllOf]?.AsArray() ?? [])
            DescribeBranch(rule!["then"]!.AsObject(), path);

        if (schema[Items] is JsonObject items)
        {
            DescribeWords(items, $"{path}[]", areRequired: false);
            DescribeContents(items, $"{path}[]");
        }
    }

    /// <summary>Describes a key, and nothing inside its value.</summary>
    public void Label(JsonObject schema, string path) => SetDescription(schema, descriptions.Require(path));

    private static IEnumerable<JsonObject> FormsOf(JsonObject schema) =>
        (schema[AnyOf]?.AsArray() ?? []).Cast<JsonObject>();

    /// <summary>Puts a sentence first in a schema, followed by the default that the readers have stated.</summary>
    private static void SetDescription(JsonObject schema, string? sentence)
    {
        schema.Remove(Description);
        if (sentence is null)
            return;

        var defaultNote = schema["default"] is { } value ? $" Default: {value.ToJsonString()}." : "";
        schema.Insert(0, Description, sentence + defaultNote);
    }

    /// <summary>Describes a key, and every key inside its value.</summary>
    private void DescribeKey(JsonObject schema, string path)
    {
        foreach (var form in FormsOf(schema))
            form.Remove(Description);

        DescribeContents(schema, path);
        DescribeWords(schema, path, areRequired: path.EndsWith($".{TypeKey}", StringComparison.Ordinal));
        Label(schema, path);
    }

    /// <summary>Describes the keys of an object of one type. Its <c>type</c> says what that type is.</summary>
    private void DescribeBranch(JsonObject branch, string path)
    {
        var keys = branch[Properties]!.AsObject();
        var type = (string)keys[TypeKey]!["const"]!;
        foreach (var (key, value) in keys)
        {
            if (key == TypeKey)
                Label(value!.AsObject(), $"{path}.{TypeKey}({type})");
            else
                DescribeKey(value!.AsObject(), $"{path}({type}).{key}");
        }
    }

    /// <summary>Describes the keys that are the user's own, such as ids and tags.</summary>
    private void DescribeOwnKeys(JsonObject schema, string path)
    {
        var mayHaveOwnKeys = (string?)schema[TypeKey] is null or "object" && !schema.ContainsKey(AnyOf);
        if (mayHaveOwnKeys && !schema.ContainsKey(OtherKeys) && descriptions.Find(path) is not null)
            schema[OtherKeys] = new JsonObject();

        if (schema[OtherKeys] is JsonObject values)
            DescribeKey(values, path);
    }

    /// <summary>Turns an <c>enum</c> whose words have descriptions into constants, which can carry them.</summary>
    private void DescribeWords(JsonObject schema, string path, bool areRequired)
    {
        string[] words = [.. (schema["enum"]?.AsArray() ?? []).Select(word => (string)word!)];
        if (words.Length == 0 || !(areRequired || words.Any(word => descriptions.Find($"{path}({word})") is not null)))
            return;

        JsonObject ConstantOf(string word)
        {
            JsonObject constant = new() { ["const"] = word };
            Label(constant, $"{path}({word})");
            return constant;
        }

        schema.Remove("enum");
        schema[AnyOf] = new JsonArray([.. words.Select(ConstantOf)]);
    }
}
