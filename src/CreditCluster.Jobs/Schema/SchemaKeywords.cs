using System.Text.Json.Nodes;

namespace CreditCluster.Jobs.Schema;

/// <summary>The keywords of JSON Schema, and the small schemas that are built from them.</summary>
internal static class SchemaKeywords
{
    public const string AllOf = "allOf";
    public const string AnyOf = "anyOf";
    public const string Items = "items";
    public const string OtherKeys = "additionalProperties";
    public const string Properties = "properties";

    /// <summary>Both the keyword, and the key that gives the type of a job's trade or model.</summary>
    public const string TypeKey = "type";

    public static JsonObject Requiring(string key) => new() { ["required"] = new JsonArray(key) };

    public static JsonObject WithProperty(string key, JsonNode schema) =>
        new() { [Properties] = new JsonObject { [key] = schema } };

    public static JsonObject WithRequiredProperty(string key, JsonNode schema) =>
        Merge(WithProperty(key, schema), Requiring(key));

    public static JsonObject WithType(string type) =>
        WithRequiredProperty(TypeKey, new JsonObject { ["const"] = type });

    public static JsonObject IfThen(JsonObject condition, JsonObject then) =>
        new() { ["if"] = condition, ["then"] = then };

    public static JsonObject UnlessItHas(string key, JsonObject schema) =>
        new() { ["if"] = Requiring(key), ["else"] = schema };

    /// <summary>Copies the source's keywords into the target, and returns the target.</summary>
    public static JsonObject Merge(JsonObject target, JsonObject source)
    {
        foreach (var (key, value) in source)
            target[key] = value?.DeepClone();

        return target;
    }
}
