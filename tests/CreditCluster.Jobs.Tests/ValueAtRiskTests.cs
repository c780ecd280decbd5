using System.Text;
using System.Text.Json.Nodes;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Planning;
using CreditCluster.Jobs.Reading;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tests;

/// <summary>The revaluation of a book on its history. Every tenor of an issuer moves alike, as in a named scenario.</summary>
public sealed class ValueAtRiskTests
{
    private const int Days = 12;

    private const string Jcir = "{ 'type': 'jcir', 'initial': 0.004, 'meanReversion': 0.3, 'longRunMean': 0.006, 'volatility': 0.05 }";
    private const string Copula = "{ 'type': 'gaussianCopula', 'correlation': 0.3 }";
    private const string Quotes = "[ { 'maturity': '1Y', 'spreadBp': 150 }, { 'maturity': '5Y', 'spreadBp': 200 } ]";

    /// <summary>A book with every kind of trade, in two currencies.</summary>
    private const string Book = $$"""
        'discount': [ { 'currency': 'USD', 'rate': 0.04 }, { 'currency': 'EUR', 'rate': 0.02 } ],
        'totals': { 'by': ['book', 'type'], 'currency': 'USD', 'fx': { 'EUR': 1.2 } },
        'issuers': [ { 'id': 'A', 'currency': 'USD', 'quotes': {{Quotes}}, 'model': {{Copula}} },
                     { 'id': 'B', 'currency': 'USD', 'quotes': {{Quotes}}, 'model': {{Copula}} },
                     { 'id': 'C', 'currency': 'EUR', 'quotes': {{Quotes}}, 'model': {{Jcir}} } ],
        'indices': [ { 'id': 'I', 'currency': 'USD', 'couponBp': 100, 'constituents': ['A', 'B'],
                       'quotes': [ { 'maturity': '2028-12-20', 'spreadBp': 190 } ] } ],
        'trades': [
          { 'id': 'a', 'type': 'cds', 'issuer': 'A', 'maturity': '3Y', 'couponBp': 100, 'tags': { 'book': 'Flow' } },
          { 'id': 'old', 'type': 'cds', 'issuer': 'A', 'maturity': '2023-12-20', 'couponBp': 100, 'tags': { 'book': 'Flow' } },
          { 'id': 'b', 'type': 'bond', 'issuer': 'B', 'maturity': '4Y', 'coupon': 0.05, 'tags': { 'book': 'Flow' } },
          { 'id': 'c', 'type': 'cds', 'issuer': 'C', 'maturity': '5Y', 'couponBp': 500, 'side': 'seller' },
          { 'id': 'o', 'type': 'cdsOption', 'issuer': 'C', 'expiry': 1, 'maturity': 3, 'moneyness': 1, 'tags': { 'book': 'Flow' } },
          { 'id': 's', 'type': 'survival', 'issuer': 'C', 'maturity': 3 },
          { 'id': 'n', 'type': 'nthToDefault', 'issuers': ['A', 'B'], 'n': 1, 'maturity': 3, 'couponBp': 300 },
          { 'id': 'i', 'type': 'indexCds', 'index': 'I', 'maturity': '2028-12-20', 'tags': { 'book': 'Hedge' } } ]
        """;

    private static readonly string[] Names = ["A", "B", "C", "I"];

    [Theory]
    [InlineData("auto")]
    [InlineData("monteCarlo")]
    public void Each_days_profit_is_that_of_a_scenario_with_its_moves(string method)
    {
        var book = $"{Book}, 'method': {{ 'type': '{method}', 'paths': 1024, 'stepsPerYear': 4 }}";
        var totals = JsonNode.Parse(Sample.Run(WithHistory(book, Names, Level)).Json)["totals"];
        string Moves(int day) =>
            string.Join(',', Names.Select((id, name) => $"'{id}': {{ 'spreadFactor': {Level(name, day + 1) / Level(name, day):R} }}"));

        var scenarios = Enumerable.Range(0, Days).Select(day => $"{{ 'id': '{day}', 'issuers': {{ {Moves(day)} }} }}");
        var expected = Sample.Value(Json($"{book}, 'scenarios': [ {string.Join(',', scenarios)} ]"))["totals"];

        Func<JsonNode, JsonNode>[] groups = [each => each["all"], each => each["book"]["Flow"], each => each["type"]["nthToDefault"]];
        foreach (var group in groups)
        {
            foreach (var (day, row) in group(totals)["history"]["rows"].AsArray().Index())
            {
                var profit = group(expected)["pnl"][$"{day}"];
                Assert.Equal(($"{DateOf(day + 1):O}", 0), ((string)row[0], (int)row.AsArray()[^1]));
                Near.Absolute((double)profit["value"], (double)row[1], 1e-12);
                if (method == "monteCarlo")
                    Near.Relative((double)profit["stdError"], (double)row[2], 1e-6);
            }
        }
    }

    [Fact]
    public void The_tail_measures_follow_from_the_table_and_the_contributions_sum_to_the_shortfall()
    {
        var all = JsonNode.Parse(Sample.Run(WithHistory(Book, Names, Level)).Json)["totals"]["all"];
        double[] losses = [.. all["history"]["rows"].AsArray().Select(row => -(double)row[1]).OrderDescending()];
        var contributions = all["shortfallContribution"].AsObject().ToDictionary(each => each.Key, each => (double)each.Value["value"]);

        // A fifth of 12 days is 2.4 days.
        Assert.Equal(losses[2], (double)all["valueAtRisk"]["value"]);
        Near.Relative((losses[0] + losses[1] + 0.4 * losses[2]) / 2.4, (double)all["expectedShortfall"]["value"], 1e-14);
        Near.Relative((double)all["expectedShortfall"]["value"], contributions.Values.Sum(), 1e-13);
        Assert.Equal(["(baskets)", "A", "B", "C", "I"], contributions.Keys.Order(StringComparer.Ordinal));
        Assert.Equal(contributions.Values.OrderDescending(), contributions.Values);
    }

    [Fact]
    public void A_day_that_a_curve_cannot_follow_is_counted_and_named()
    {
        // The first issuer's spreads fall by more than today's are.
        static double Collapsing(int name, int day) => name == 0 && day < 5 ? 900 : Level(name, day);
        var result = JsonNode.Parse(Sample.Run(WithHistory(Swaps(2), ["N0", "N1"], Collapsing, "'shifts': 'absolute',")).Json);

        var warning = Assert.Single(result["warnings"].AsArray(), each => (string)each["code"] == "historyFailed");
        Assert.Equal("N0", (string)warning["issuer"]);
        Assert.Matches($"1 of the history's 12 .*{DateOf(5):O}.*negative hazard rate", (string)warning["message"]);
        var all = result["totals"]["all"];
        Assert.Equal([0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0], all["history"]["rows"].AsArray().Select(row => (int)row[2]));
        Assert.Equal(1, (int)all["valueAtRisk"]["missing"]);
    }

    [Fact]
    public void A_worker_gets_only_the_history_of_its_own_issuers()
    {
        const int Issuers = 200;
        var job = WithHistory(Swaps(Issuers), [.. Enumerable.Range(0, Issuers).Select(name => $"N{name}")], Level);
        var plan = new PricingWorkload().Open(job.Blob);
        List<Blob> finished = [];
        Stage last = null;
        while (plan.NextStage(finished) is { } stage)
            finished.Add(Sample.RunStage(plan, plan, last = stage, finished));

        var byLeaf = last.Series[0].LeafInputs.Select(input => HistoryInput.Parser.ParseFrom(input.Bytes.Span).Parts).ToList();
        Assert.Empty(WorkerJobs.TryRead(plan.WorkerJob).History.Issuers);
        Assert.InRange(byLeaf.Count, 3, Issuers / 10);
        var sent = byLeaf.SelectMany(parts => parts).SelectMany(part => part.Spreads).SelectMany(spreads => spreads.Issuers);
        Assert.Equal(Enumerable.Range(0, Issuers), sent);
    }

    [Theory]
    [InlineData("'shift': 'curve'", "2024-03-13", null)]
    [InlineData("'shift': 'none'", "2024-03-13", "does not follow its curve")]
    [InlineData("'shift': 'curve'", "2024-03-14", "2024-03-07 to 2024-03-14")]
    public void A_history_that_cannot_give_a_days_move_is_warned_of(string shift, string lastDate, string message)
    {
        var job = Sample.Parse(Json($$"""
            {{Swaps(1)}}, 'model': {{Jcir.Replace("}", $", {shift} }}")}},
            'history': { 'confidence': 0.5, 'dates': ['2024-03-05', '2024-03-06', '2024-03-07', '{{lastDate}}'],
                         'spreads': [ { 'id': 'N0', 'maturities': ['1Y', '5Y'], 'spreadsBp': [[9, 8, 7, 8], [9, 8, 7, 8]] } ] }
            """));

        var warnings = job.Warnings.Where(warning => warning.Code == "historyGap").ToList();
        Assert.Equal(message is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(message, warning.Message));
    }

    [Fact]
    public void The_errors_of_an_issuer_and_of_a_basket_of_it_alone_add()
    {
        const string Keys = $$"""
            'discount': { 'rate': 0.04 }, 'issuers': [ { 'id': 'A', 'quotes': {{Quotes}} } ], 'model': {{Copula}},
            'totals': { 'by': ['type'] }, 'method': { 'type': 'monteCarlo', 'paths': 4096 },
            'trades': [ { 'id': 'n', 'type': 'nthToDefault', 'n': 1, 'issuers': ['A'], 'maturity': 3, 'couponBp': 100 },
                        { 'id': 's', 'type': 'cds', 'maturity': 3, 'couponBp': 100 } ]
            """;
        var totals = JsonNode.Parse(Sample.Run(WithHistory(Keys, ["A"], Level)).Json)["totals"];
        static double Error(JsonNode total) => (double)total["history"]["rows"][0][2];

        Near.Relative(Error(totals["type"]["cds"]) + Error(totals["type"]["nthToDefault"]), Error(totals["all"]), 1e-12);
    }

    private static double Level(int name, int day) => Math.Round(200 + 25 * Math.Sin(1.7 * day * day + name), 2);

    private static DateOnly DateOf(int day) => new DateOnly(2024, 2, 1).AddDays(day);

    private static string Json(string keys) => $"{{ 'valuationDate': '2024-03-14', {keys} }}".Replace('\'', '"');

    private static string Swaps(int count)
    {
        var names = Enumerable.Range(0, count);
        var issuers = names.Select(name => $"{{ 'id': 'N{name}', 'quotes': {Quotes} }}");
        var trades = names.Select(name => $"{{ 'id': 't{name}', 'type': 'cds', 'issuer': 'N{name}', 'maturity': '5Y', 'couponBp': 100 }}");
        return $"'discount': {{ 'rate': 0.04 }}, 'issuers': [ {string.Join(',', issuers)} ], 'trades': [ {string.Join(',', trades)} ]";
    }

    private static Job WithHistory(string book, string[] ids, Func<int, int, double> level, string keys = "")
    {
        var history = new StringBuilder("date,ticker,1Y,5Y\n");
        foreach (var (name, id) in ids.Index())
        {
            for (var day = 0; day <= Days; day++)
                history.Append($"{DateOf(day):O},{id},{level(name, day)},{level(name, day)}\n");
        }

        using var folder = new ScratchFolder();
        folder.Write("history.csv", history.ToString());
        var job = Json($"{book}, 'history': {{ {keys} 'file': 'history.csv', 'unit': 'bp', 'confidence': 0.8 }}");
        return JobFile.Load(folder.Write("job.json", job));
    }
}
