using System.Text.Json;
using System.Text.Json.Nodes;
using CreditCluster.Jobs.Schema;
using Json.Schema;

namespace CreditCluster.Jobs.Tests;

public sealed class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(JobSchema.Text());

    [Fact]
    public void The_manuals_copy_is_what_the_readers_give() => Assert.True(
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, JobSchema.FileName)) == JobSchema.Text(),
        "Renew it: creditcluster schema > docs/job.schema.json");

    [Fact]
    public void Every_example_fits_it()
    {
        var examples = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "examples"), "*.json", SearchOption.AllDirectories);

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.True(Fits(File.ReadAllText(example)), example));
    }

    [Theory]
    [InlineData("'seed': 42", "'seed': -1, 'varianceReduction': ['antithetic'], 'grid': { 'states': 50 }", true)]
    [InlineData("'spreadBp': 170", "'spreadBp': null", true)]
    [InlineData("'spreadBp': 170", "'couponBp': 100, 'upfrontPercent': 0.7", true)]
    [InlineData("'volatility': 0.07", "'volatility': [['6M', 0.07], [2, 0.05]]", true)]
    [InlineData("'quotes'", "'recovery': { 'beta': [2, 3] }, 'parameters': { 'shift': 'piecewiseLinear' }, 'quotes'", true)]
    [InlineData("'quotes'", "'parameters': { 'correlation': 0.3 }, 'quotes'", false)]
    [InlineData("'quotes'", "'recovery': 40, 'quotes'", false)]
    [InlineData("'seed'", "'sead'", false)]
    [InlineData("'method'", "'intensityCorrelation': [['Société', 0.5]], 'method'", false)]
    [InlineData("'seed': 42", "'scheme': 'eulr'", false)]
    [InlineData("'paths': 3000", "'paths': 0.5", false)]
    [InlineData("'strikeBp': 300", "'strikeBp': 300, 'attachment': 0", false)]
    [InlineData("'type': 'cds', 'maturity': 5", "'type': 'cds'", false)]
    [InlineData("'type': 'cds', 'maturity': 5", "'type': 'cds', 'maturity': '5 years'", true)]
    [InlineData("'type': 'cds', 'maturity': 5", "'type': 'cds', 'maturity': 'five'", false)]
    [InlineData("'type': 'cds', 'maturity': 5", "'type': 'cds', 'maturity': '5'", false)]
    public void It_agrees_with_the_readers(string old, string replacement, bool isValid)
    {
        var job = Sample.With(old.Replace('\'', '"'), replacement.Replace('\'', '"'));

        Assert.Equal((isValid, isValid), (Fits(job), Record.Exception(() => Sample.Parse(job)) is null));
    }

    [Theory]
    [InlineData("'own': 'US', 'trades': ['a'], 'dates': [0.5, '1Y'], 'defaultCorrelation': 0.3", true)]
    [InlineData("'trades': { 'desk': 7 }, 'collateral': { 'marginPeriodDays': 14 }, 'defaultCorrelation': { 'A': 0.3 }", true)]
    [InlineData("'confidence': 1", false)]
    [InlineData("'defaultCorrelation': { 'A': 1 }", false)]
    [InlineData("'collateral': { 'mta': 1 }", false)]
    public void It_describes_netting_sets(string keys, bool isValid)
    {
        var job = NettingJob.With(keys, "'intensityCorrelation': [['A', 'BANK', 0.5]]").Text;
        var strict = JsonNode.Parse(job, documentOptions: new() { AllowTrailingCommas = true }).ToJsonString();

        Assert.Equal(isValid, Fits(strict));
    }

    [Theory]
    [InlineData("'parameters': { 'file': 'a.csv' }, 'optionQuotes': { 'file': 'b.csv', 'unit': 'bp' }")]
    [InlineData("'model': { 'type': 'gaussianCopula' }, 'parameters': { 'correlation': 0.3 }")]
    public void An_issuer_may_have_its_own_files_and_model(string keys) =>
        Assert.True(Fits(Sample.With("\"quotes\"", keys.Replace('\'', '"') + ", \"quotes\"")));

    [Theory]
    [InlineData("'parameters': { 'file': 'a.csv', 'units': 'bp' }")]
    [InlineData("'optionQuotes': { 'file': 'b.csv', 'unit': 'pips' }")]
    public void The_keys_beside_an_issuers_own_file_are_checked(string keys) =>
        Assert.False(Fits(Sample.With("\"quotes\"", keys.Replace('\'', '"') + ", \"quotes\"")));

    [Theory]
    [InlineData("'recovery': { 'beta': [2, 3] }, 'parameters': { 'file': 'a.csv', 'sheet': 'Models' }", true)]
    [InlineData("'model': { 'type': 'black', 'volatility': 0.5 }", true)]
    [InlineData("'model': { 'type': 'black', 'jumpRate': 0.5 }", false)]
    [InlineData("'recovery': 40", false)]
    public void A_key_beside_the_issuers_file_is_checked_as_an_issuers_own(string keys, bool isValid)
    {
        var job = $"{{ 'discount': {{ 'rate': 0 }}, 'calibration': {{}}, 'issuers': {{ 'file': 'quotes.csv', {keys} }} }}";

        Assert.Equal(isValid, Fits(job.Replace('\'', '"')));
    }

    private static bool Fits(string job) =>
        Schema.Evaluate(JsonNode.Parse(job, documentOptions: new() { CommentHandling = JsonCommentHandling.Skip })).IsValid;
}
