using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CreditCluster.Jobs.Schema;

namespace CreditCluster.Jobs.Tests;

public sealed partial class SchemaDescriptionTests
{
    private const string Folder = "src/CreditCluster.Jobs/Schema/Descriptions";

    private static readonly SchemaDescriptions Descriptions = new(SchemaDescriptions.BuiltInEntries());
    private static readonly JsonObject Schema = JobSchema.Generate(Descriptions);

    /// <summary>Each key's schema, wherever it stands but in a condition.</summary>
    private static readonly (string Key, JsonObject Schema)[] Keys = [.. KeysIn(Schema)];

    [Fact]
    public void Every_key_has_an_entry() => Assert.True(!Descriptions.Missing.Any(), AdviceOnMissing(Descriptions));

    [Fact]
    public void Every_entry_describes_a_key() => Assert.True(
        !Descriptions.Unused.Any(), $"No key has these paths, so remove them from {Folder}: {string.Join(", ", Descriptions.Unused)}");

    [Fact]
    public void A_key_without_an_entry_is_named_by_its_path_and_a_stale_entry_is_found()
    {
        var entries = SchemaDescriptions.BuiltInEntries().Where(entry => entry.Path != "trades[](bond).coupon");
        var descriptions = new SchemaDescriptions(entries.Append(("trades[](bond).yield", "The yield.")));

        JobSchema.Generate(descriptions);

        Assert.EndsWith($"{Folder}: trades[](bond).coupon", AdviceOnMissing(descriptions));
        Assert.Equal(["trades[](bond).yield"], descriptions.Unused);
    }

    [Fact]
    public void Every_description_is_made_of_sentences_and_gives_at_most_one_default()
    {
        Assert.InRange(Keys.Length, 700, int.MaxValue);
        Assert.All(Keys, key => Assert.Matches(Sentences(), DescriptionOf(key.Schema)));
        Assert.All(Keys, key => Assert.InRange(DescriptionOf(key.Schema).Split("Default:").Length, 1, 2));
    }

    [Fact]
    public void Every_number_states_its_unit_or_that_it_has_none() =>
        Assert.All(Keys.Where(key => HoldsNumbers(key.Schema)), key => Assert.Matches(Unit(), DescriptionOf(key.Schema)));

    [Fact]
    public void A_key_is_said_to_be_in_basis_points_exactly_if_its_name_ends_in_Bp() => Assert.All(
        Keys.Where(key => HoldsNumbers(key.Schema)),
        key => Assert.Equal(key.Key.EndsWith("Bp", StringComparison.Ordinal), InBasisPoints().IsMatch(DescriptionOf(key.Schema))));

    [Fact]
    public void No_form_of_a_key_but_a_constant_hides_its_description() => Assert.All(
        Keys.SelectMany(key => key.Schema["anyOf"]?.AsArray() ?? []),
        form => Assert.Equal(form["const"] is not null, form["description"] is not null));

    [Fact]
    public void Every_type_says_what_it_is()
    {
        var typeKeys = Keys.Where(key => key.Key == "type").Select(key => key.Schema);
        var types = typeKeys.SelectMany(schema => schema["anyOf"]?.AsArray().ToList() ?? [schema]).ToList();

        Assert.Contains(types, type => (string)type["const"] == "recoveryLock");
        Assert.All(types, type => Assert.NotNull(type["const"]));
        Assert.All(types, type => Assert.Matches(Sentences(), DescriptionOf(type)));
    }

    [Theory]
    [InlineData("model", "black", "volatility", "lognormal volatility of the forward spread")]
    [InlineData("model", "hullWhite", "volatility", "volatility of the intensity")]
    [InlineData("shortRate", "hullWhite", "volatility", "volatility of the short rate")]
    [InlineData("trades", "bond", "couponsPerYear", "Default: 2.")]
    [InlineData("trades", "bond", "side", "is short. Default: \"buyer\".")]
    [InlineData("trades", "cdsOption", "side", "has written it")]
    [InlineData("trades", "cds", "tradeDate", "roll rule")]
    [InlineData("trades", "indexOption", "tradeDate", "defaults count")]
    public void A_key_is_described_for_the_type_that_has_it(string section, string type, string key, string expected)
    {
        var value = Schema["properties"][section];
        var rules = (value["allOf"] ?? value["anyOf"][0]["items"]["allOf"]).AsArray();
        var branch = rules.Single(rule => (string)rule["if"]["properties"]["type"]["const"] == type)["then"];

        Assert.Contains(expected, DescriptionOf(branch["properties"][key]));
    }

    private static string AdviceOnMissing(SchemaDescriptions descriptions) =>
        $"Add a sentence with the unit for each of these paths to a file in {Folder}: {string.Join(", ", descriptions.Missing)}";

    private static string DescriptionOf(JsonNode schema) => (string)schema["description"] ?? "";

    private static IEnumerable<(string, JsonObject)> KeysIn(JsonNode node)
    {
        if (node is JsonArray list)
            return list.SelectMany(KeysIn);

        if (node is not JsonObject schema)
            return [];

        var keys = (schema["properties"]?.AsObject() ?? []).Select(key => (key.Key, Schema: key.Value.AsObject())).ToList();
        if (schema["additionalProperties"] is JsonObject ownKeys)
            keys.Add(("", ownKeys));

        var others = schema.Where(keyword => keyword.Key is not ("properties" or "additionalProperties" or "if"));
        return [.. keys, .. keys.SelectMany(key => KeysIn(key.Schema)), .. others.SelectMany(keyword => KeysIn(keyword.Value))];
    }

    /// <summary>True if the value may be a number, or a list of numbers at any depth.</summary>
    private static bool HoldsNumbers(JsonNode node) => node switch
    {
        JsonArray list => list.Any(HoldsNumbers),
        JsonObject schema => (string)schema["type"] is "number" or "integer"
            || HoldsNumbers(schema["anyOf"]) || HoldsNumbers(schema["items"]),
        _ => false,
    };

    [GeneratedRegex(@"^[A-Z][ -~]{15,}\.$")]
    private static partial Regex Sentences();

    [GeneratedRegex("in (years|basis points|points)|per year|as a decimal|currency units|(calendar|business) days|no unit|[Tt]he number of")]
    private static partial Regex Unit();

    [GeneratedRegex("(?<!not )in basis points")]
    private static partial Regex InBasisPoints();
}
