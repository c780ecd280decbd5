using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;
using CreditCluster.Pricing.Scenarios;
using static CreditCluster.Jobs.Tests.DeskJob;

namespace CreditCluster.Jobs.Tests;

public sealed class ScenarioReaderTests
{
    private const string Market = $$"""
        'issuers': [{ 'id': 'ALDER', 'hazard': 0.02 }, { 'id': 'C', 'hazard': 0.02, 'recovery': 0.25, 'copies': 3 }],
        'indices': [{ 'id': 'IG', 'couponBp': 100, 'recovery': 0.3, 'quotes': [{ 'maturity': '2029-06-20', 'spreadBp': 60 }] }],
        'trades': [{ 'id': 't', 'issuer': 'ALDER', {{Swap}} }]
        """;

    private const string ManyCopies =
        $"'issuers': [{{ 'id': 'A', 'hazard': 0.02, 'copies': 5000 }}], 'trades': [{{ 'id': 't', 'issuer': 'A-1', {Swap} }}]";

    private const string Jcir = "'type': 'jcir', 'initial': 0.005, 'meanReversion': 0.3, 'longRunMean': 0.0134, 'volatility': 0.07";

    [Fact]
    public void The_keys_of_one_copy_replace_those_of_all_copies_which_replace_the_markets()
    {
        var scenario = Assert.Single(Read("""
            { 'id': 's', 'spreadFactor': 1.5, 'spreadShiftBp': 10, 'rateShiftBp': -50, 'defaults': ['C-3'],
              'issuers': { 'C-2': { 'spreadShiftBp': 0 }, 'C': { 'spreadFactor': 2 }, 'IG': { 'recoveryShift': 0.1 } } }
            """).Scenarios);

        var market = new MarketMove { Spreads = new SpreadMove(1.5, 0.001), RateShift = -0.005 };
        var copies = market with { Spreads = new SpreadMove(2, 0.001) };
        Assert.Equal(
            [market, copies, market with { Spreads = new SpreadMove(2, 0) }, copies with { Defaults = true }],
            Enumerable.Range(0, 4).Select(scenario.MoveOfIssuer));
        Assert.Equal([1, 2, 3], scenario.IssuerMoves.Keys);
        Assert.Equal(market with { RecoveryShift = 0.1 }, scenario.MoveOfIndex(0));
    }

    [Fact]
    public void The_base_id_defaults_every_copy_also_one_with_keys_of_its_own()
    {
        var scenario = Read("{ 'id': 's', 'defaults': ['C'], 'issuers': { 'C-2': { 'recoveryShift': -0.25 } } }").Scenarios[0];

        Assert.Equal([false, true, true, true], Enumerable.Range(0, 4).Select(issuer => scenario.MoveOfIssuer(issuer).Defaults));
    }

    [Theory]
    [InlineData("{ 'id': 's', 'issuers': { 'ADLER': {} } }", "(scenario 's'): unknown issuer 'ADLER'; did you mean 'ALDER'?")]
    [InlineData("{ 'id': 's', 'defaults': ['C-4'] }", "scenarios[0].defaults[0] (scenario 's'): unknown issuer 'C-4'")]
    [InlineData("{ 'id': 's', 'defaults': ['IG'] }", "'IG' is an index, which cannot default")]
    [InlineData("{ 'id': 's' }, { 'id': 's' }", "another scenario has the id 's'")]
    [InlineData("{ 'spreadFactor': 2 }", "'id' is missing")]
    [InlineData("{ 'id': 's', 'spreadFactor': 0 }", "must be above 0")]
    [InlineData("{ 'id': 's', 'spreadFactor': 150 }", "1.5 for a rise of 50%")]
    [InlineData("{ 'id': 's', 'volatilityFactor': -1 }", "must be from 0")]
    [InlineData("{ 'id': 's', 'spreadShift': 1 }", "did you mean 'spreadShiftBp'")]
    [InlineData("{ 'id': 's', 'recoveryShift': -0.3 }", "recovery of issuer 'C-1' from 0.25 to -0.05")]
    [InlineData("{ 'id': 's', 'recoveryShift': 0.6 }", "recovery of issuer 'ALDER' from 0.4 to 1;")]
    [InlineData("{ 'id': 's', 'recoveryShift': -0.4, 'issuers': { 'C': { 'recoveryShift': 0 } } }", "index 'IG' from 0.3 to -0.1")]
    [InlineData("{ 'id': 's', 'issuers': { 'C': { 'recoveryShift': 0.75 } } }", "issuers.C.recoveryShift (scenario 's'): takes")]
    public void A_mistake_is_refused_with_its_place_and_cause(string scenarios, string expected) =>
        Assert.Contains(expected.Replace('\'', '"'), Assert.Single(Sample.Problems(Text($"{Market}, 'scenarios': [{scenarios}]"))));

    [Fact]
    public void A_recovery_may_be_taken_to_zero_whatever_the_rounding()
    {
        const string Issuer = "'issuers': [{ 'id': 'A', 'hazard': 0.02, 'recovery': { 'beta': [0.1, 0.2] } }]";

        Assert.Single(Sample.Parse(Text($"{Issuer}, 'scenarios': [{{ 'id': 's', 'recoveryShift': -0.3333333333333334 }}]")).Scenarios);
    }

    [Fact]
    public void A_skipped_issuer_is_passed_over_also_by_a_worker()
    {
        var job = Sample.Parse(Text($$"""
            'onInvalid': 'skip', 'trades': [{ 'id': 't', 'issuer': 'A', {{Swap}} }],
            'issuers': [{ 'id': 'BAD', 'hazard': 0.02, 'recovery': 40, 'copies': 2 }, { 'id': 'A', 'hazard': 0.02 }],
            'scenarios': [{ 'id': 's', 'defaults': ['BAD', 'A'], 'issuers': { 'BAD-2': { 'spreadFactor': 2 } } }]
            """));
        var workers = JobReader.ReadUnsliced(job.UnslicedJson(), job.SlicedUsages);

        Assert.Empty(workers.Trades);
        Assert.All([job, workers], each => Assert.Equal(new MarketMove { Defaults = true }, each.Scenarios[0].MoveOfIssuer(0)));
    }

    [Theory]
    [InlineData("", "'volatilityFactor': 2", "no model has a volatility")]
    [InlineData("", "'issuers': { 'A': { 'volatilityFactor': 2 } }", "it has no model with a volatility")]
    [InlineData($"'model': {{ {Jcir}, 'shift': 'none' }},", "'spreadFactor': 2", "does not follow its curve")]
    [InlineData($"'model': {{ {Jcir}, 'shift': 'none' }}, 'issuers': [{{ 'id': 'A' }}],", "'spreadShiftBp': 2", "has no \"quotes\"")]
    [InlineData($"'model': {{ {Jcir} }},", "'spreadFactor': 2, 'volatilityFactor': 2", null)]
    [InlineData("", "'volatilityFactor': 1", null)]
    public void A_key_that_can_do_nothing_is_warned_of(string job, string keys, string expected)
    {
        var warnings = Sample.Parse(Text($"{job} 'scenarios': [{{ 'id': 's', {keys} }}, {{ 'id': 'again', {keys} }}]")).Warnings;

        Assert.Equal(expected is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Equal(("noEffect", true), (warning.Code, warning.Message.Contains(expected))));
    }

    [Theory]
    [InlineData(10_001, "", "limit of 10,000")]
    [InlineData(1_001, $"'model': {{ {Jcir} }}, 'method': {{ 'type': 'monteCarlo' }},", "limit of 1,000 for a job with simulated")]
    [InlineData(6_001, $"{ManyCopies},", "limit of 30,000,000")]
    public void Too_many_scenarios_are_refused(int count, string job, string expected) =>
        Assert.Contains(expected, Assert.Single(Sample.Problems(Text($"{job} 'scenarios': [{Many(count, "")}]"))));

    [Fact]
    public void Naming_all_copies_in_every_scenario_costs_no_memory_for_each_copy()
    {
        var text = Text($$"""
            {{ManyCopies}},
            'scenarios': [{{Many(500, ", 'recoveryShift': 0.1, 'issuers': { 'A': { 'spreadFactor': 2 } }")}}]
            """);

        var before = GC.GetAllocatedBytesForCurrentThread();
        Sample.Parse(text);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5000 * 500 * 4);
    }

    private static string Many(int count, string keys) =>
        string.Join(',', Enumerable.Range(0, count).Select(i => $"{{ 'id': 's{i}'{keys} }}"));

    private static Job Read(string scenarios) => Sample.Parse(Text($"{Market}, 'scenarios': [{scenarios}]"));
}
