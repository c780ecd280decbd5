using System.Text.Json.Nodes;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Syntax;
using static CreditCluster.Jobs.Tests.Sample;

namespace CreditCluster.Jobs.Tests;

public sealed class WarmStartTests : IDisposable
{
    private const string Cold = """
        {
          "discount": { "rate": 0.03 },
          "issuers": [
            { "id": "A", "quotes": [
              { "maturity": 1, "spreadBp": 70 }, { "maturity": 3, "spreadBp": 120 }, { "maturity": 5, "spreadBp": 150 },
              { "maturity": 10, "spreadBp": 200 } ],
              "optionQuotes": [ { "expiry": 1, "maturity": 5, "moneyness": 1, "impliedVol": 0.2 } ] }
          ],
          "indices": [
            { "id": "IX", "couponBp": 100, "quotes": [ { "maturity": 5, "spreadBp": 150 } ],
              "model": { "type": "jcir", "meanReversion": 0.4, "volatility": 0.08, "jumpRate": 0, "jumpMean": 0 },
              "optionQuotes": [ { "expiry": 0.5, "maturity": 5, "strikeBp": 160, "impliedVol": 0.15 } ] }
          ],
          "shortRate": { "type": "hullWhite", "capQuotes": [
            { "maturity": 2, "strike": 0.03, "price": 0.006166727893 }, { "maturity": 10, "strike": 0.03, "price": 0.05378893285 } ] },
          "model": { "type": "jcir", "meanReversion": 0.3, "volatility": 0.08, "jumpRate": 0.5, "jumpMean": 0.005 },
          "calibration": { "fixed": ["meanReversion", "volatility", "jumpRate", "jumpMean"], "starts": 4 }
        }
        """;

    /// <summary>The earlier fit and two of the usual starts.</summary>
    private const int WarmStarts = 3;

    /// <summary>The earlier fit and all the usual starts.</summary>
    private const int AllStarts = 5;

    private static readonly string Warm = With("\"starts\": 4", "\"starts\": 4, \"startFrom\": \"yesterday.json\"", Cold);
    private static readonly JsonNode Yesterday = Value(Cold);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Issuers_indices_and_the_short_rate_keep_their_parameters_if_the_market_has_not_moved()
    {
        var today = Run(Warm, Yesterday);

        Func<JsonNode, JsonNode>[] models =
            [result => result["issuers"]["A"], result => result["indices"]["IX"], result => result["shortRate"]];
        foreach (var model in models)
        {
            Assert.Equal(WarmStarts, (int)model(today)["fit"]["starts"]);
            foreach (var (name, value) in model(Yesterday)["parameters"].AsObject().Where(each => each.Key != "shift"))
                Near.Absolute((double)value, (double)model(today)["parameters"][name], 1e-4 * (double)value);
        }
    }

    [Theory]
    [InlineData("\"spreadBp\": 120", "\"spreadBp\": 121", WarmStarts)]
    [InlineData("\"impliedVol\": 0.2 ", "\"impliedVol\": 0.9 ", AllStarts)]
    [InlineData("\"id\": \"A\"", "\"id\": \"New\"", 4)]
    [InlineData("\"meanReversion\": 0.3,", "\"meanReversion\": 0.3, \"shift\": \"none\",", 4)]
    public void The_fit_is_that_of_a_cold_start_and_the_usual_starts_are_made_only_in_doubt(string old, string replacement, int starts)
    {
        var cold = Value(IssuersOnly(With(old, replacement, Cold)))["issuers"].AsObject().Single().Value;
        var warm = Run(IssuersOnly(With(old, replacement, Warm)), Yesterday)["issuers"].AsObject().Single().Value;

        Assert.Equal(starts, (int)warm["fit"]["starts"]);
        Near.Relative((double)cold["fit"]["sumSquaredRelativeError"], (double)warm["fit"]["sumSquaredRelativeError"], 1e-3);
    }

    [Fact]
    public void A_fixed_parameter_keeps_the_value_of_the_job_and_a_free_one_is_brought_within_bounds()
    {
        var earlier = Yesterday.DeepClone();
        earlier["issuers"]["A"]["parameters"]["volatility"] = 0.5;
        earlier["issuers"]["A"]["parameters"]["initial"] = -3;

        var parameters = Run(IssuersOnly(Warm), earlier)["issuers"]["A"]["parameters"];

        Assert.Equal(0.08, (double)parameters["volatility"]);
        Near.Relative((double)Yesterday["issuers"]["A"]["parameters"]["initial"], (double)parameters["initial"], 1e-3);
    }

    [Fact]
    public void A_result_with_nothing_to_start_from_has_no_effect_and_says_so()
    {
        var today = Run(IssuersOnly(Warm), Value(Text));

        Assert.True(today.Warns("noEffect"));
        Assert.Equal(4, (int)today["issuers"]["A"]["fit"]["starts"]);
    }

    [Fact]
    public void What_is_sent_is_a_job_that_names_no_file()
    {
        var job = Load(Warm, Yesterday.ToJsonString());

        Assert.Equal(3, JobFile.Parse(job.Blob.Bytes, "sent").EarlierFits.Count);
    }

    [Fact]
    public void A_result_that_the_job_holds_as_text_is_read_as_its_file_is()
    {
        var reference = new JsonObject { ["file"] = "yesterday.json", ["text"] = Yesterday.ToJsonString() };

        var job = Parse(With("\"yesterday.json\"", reference.ToJsonString(), Warm));

        Assert.Equal(Load(Warm, Yesterday.ToJsonString()).Blob.Bytes.ToArray(), job.Blob.Bytes.ToArray());
    }

    [Theory]
    [InlineData("\"yesterday.json\"")]
    [InlineData("{ \"file\": \"yesterday.json\" }")]
    public void A_server_opens_no_result(string reference) =>
        Assert.Contains("the server opens no files", Assert.Single(Problems(With("\"yesterday.json\"", reference, Warm))));

    [Theory]
    [InlineData("id,pv\na,1", "yesterday.json: this is some other kind of file, not a result in JSON")]
    [InlineData(Cold, "yesterday.json: this is a job, not a result")]
    [InlineData("""{ "formatVersion": 2, "status": "succeeded" }""", "yesterday.json: formatVersion 2 needs a newer release")]
    [InlineData("""{ "formatVersion": 1, "status": "succeeded", "issuers": [] }""", "column 57: in a result, \"issuers\" is an object")]
    [InlineData(
        """{ "formatVersion": 1, "status": "", "shortRate": { "parameters": { "volatility": "0,01" }, "fit": { "starts": 1 } } }""",
        "column 82: calibration.startFrom.shortRate.parameters.volatility: must be a number")]
    public void A_wrong_file_is_refused_with_the_place_and_the_cause(string file, string message) =>
        Assert.Contains(message, Assert.Single(Assert.Throws<InvalidJobException>(() => Load(Warm, file)).Problems));

    private static string IssuersOnly(string job)
    {
        var keys = JsonNode.Parse(job).AsObject();
        keys.Remove("indices");
        keys.Remove("shortRate");
        return keys.ToJsonString();
    }

    private Job Load(string job, string earlier)
    {
        folder.Write("yesterday.json", earlier);
        return JobFile.Load(folder.Write("job.json", job));
    }

    private JsonNode Run(string job, JsonNode earlier) => JsonNode.Parse(Sample.Run(Load(job, earlier.ToJsonString())).Json);
}
