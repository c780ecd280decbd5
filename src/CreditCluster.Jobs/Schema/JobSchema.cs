using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Indices;
using static CreditCluster.Jobs.Schema.ProbeNodes;
using static CreditCluster.Jobs.Schema.SchemaKeywords;

namespace CreditCluster.Jobs.Schema;

/// <summary>
/// The JSON Schema of a job file. Its keys, ranges and defaults are those that the job's own readers ask for, so it
/// cannot fall behind them.
/// </summary>
/// <remarks>Relations between values, such as an expiry before a maturity, are checked only by the readers.</remarks>
public static class JobSchema
{
    public const string FileName = "job.schema.json";

    /// <summary>Generates the schema, as indented JSON.</summary>
    public static string Text()
    {
        var options = new JsonSerializerOptions
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        return Generate(new SchemaDescriptions(SchemaDescriptions.BuiltInEntries())).ToJsonString(options) + "\n";
    }

    internal static JsonObject Generate(SchemaDescriptions descriptions)
    {
        JsonObject schema = new()
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "CreditCluster job",
        };
        Merge(schema, SchemaProbe.OfJob());

        var keys = schema[Properties]!;
        AllowFiles(keys, "issuers", ["optionQuotes", "parameters"]);
        AllowFiles(keys, "indices", ["quotes", .. IndexFiles.Keys]);
        AddKeysByIssuer(keys);

        var describer = new SchemaDescriber(descriptions);
        describer.DescribeContents(schema, path: "");
        var rules = ModelTypes.Readers.Keys.Select(type => IssuerParametersRule(type, describer));
        schema[AllOf] = new JsonArray([.. rules]);
        return schema;
    }

    /// <summary>The schemas of the keys of a list's items, where the list may also be a table.</summary>
    private static JsonObject ItemKeys(JsonNode list) => list[AnyOf]![0]![Items]![Properties]!.AsObject();

    /// <summary>
    /// Lets some keys of a list's items name a table of their own. A probe does not find those by itself, because only
    /// an object that has <c>file</c> is read as a table.
    /// </summary>
    private static void AllowFiles(JsonNode jobKeys, string list, string[] keys)
    {
        var itemKeys = ItemKeys(jobKeys[list]!);
        foreach (var key in keys)
        {
            // The columns of a table of parameters depend on the model, so the probe job needs one.
            var model = ObjectOf(TextMember(TypeKey, "black"));
            Node JobWith(Node table) =>
                ObjectOf(MemberOf("model", model), MemberOf(list, ListOf(ObjectOf(MemberOf(key, table)))));

            var written = itemKeys[key]!.AsObject();
            if ((string?)written[TypeKey] == "object")
                written["not"] = Requiring("file");

            var forms = written[AnyOf]?.AsArray().Select(form => form!.DeepClone()) ?? [written.DeepClone()];
            itemKeys[key] = new JsonObject { [AnyOf] = new JsonArray([.. forms, SchemaProbe.OfTable(JobWith)]) };
        }

        // A key beside the whole list's "file" that is only passed on to each item has the schema that it has there.
        var tableKeys = jobKeys[list]![AnyOf]![1]![Properties]!.AsObject();
        foreach (var (key, schema) in itemKeys)
        {
            if (tableKeys[key] is JsonObject { Count: 0 })
                tableKeys[key] = schema!.DeepClone();
        }
    }

    /// <summary>Adds the schemas of values whose keys are ids, which no probe job has.</summary>
    private static void AddKeysByIssuer(JsonNode jobKeys)
    {
        static ObjectNode JobWith(Node moves) =>
            ObjectOf(MemberOf("scenarios", ListOf(ObjectOf(MemberOf("issuers", ObjectOf(MemberOf("id", moves)))))));

        ItemKeys(jobKeys["scenarios"]!)["issuers"]![OtherKeys] = SchemaProbe.OfValue(JobWith);

        var correlationForms = ItemKeys(jobKeys[NettingSetReader.Key]!)["defaultCorrelation"]![AnyOf]!;
        correlationForms[1]![OtherKeys] = correlationForms[0]!.DeepClone();

        var earlierFits = jobKeys["calibration"]![Properties]!["startFrom"]![AnyOf]![1]![Properties]!;
        earlierFits["issuers"]![OtherKeys] = earlierFits["shortRate"]!.DeepClone();
        earlierFits["indices"]![OtherKeys] = earlierFits["shortRate"]!.DeepClone();
    }

    /// <summary>The rule that, if the job has this model, an issuer's <c>parameters</c> have its keys.</summary>
    private static JsonObject IssuerParametersRule(string modelType, SchemaDescriber describer)
    {
        ObjectNode JobWith(Node parameters)
        {
            var model = ObjectOf(TextMember(TypeKey, modelType));
            var issuer = ObjectOf(MemberOf("parameters", parameters));
            return ObjectOf(MemberOf("model", model), MemberOf("issuers", ListOf(issuer)));
        }

        var modelKeys = SchemaProbe.OfValue(JobWith);
        describer.DescribeContents(modelKeys, $"issuers[].model({modelType})");

        // The rule holds neither for parameters from a file, nor for an issuer that has a model of its own.
        var parameters = UnlessItHas("file", modelKeys);
        describer.Label(parameters, "issuers[].parameters");
        var issuers = new JsonObject { [Items] = UnlessItHas("model", WithProperty("parameters", parameters)) };
        describer.Label(issuers, "issuers");
        return IfThen(WithRequiredProperty("model", WithType(modelType)), WithProperty("issuers", issuers));
    }
}
