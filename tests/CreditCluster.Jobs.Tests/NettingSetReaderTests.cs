using System.Text;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Planning;
using CreditCluster.Pricing.Exposure;
using static CreditCluster.Jobs.Tests.NettingJob;

namespace CreditCluster.Jobs.Tests;

public sealed class NettingSetReaderTests
{
    private const string Skip = "'onInvalid': 'skip'";

    [Fact]
    public void By_default_a_set_has_all_trades_and_monthly_dates_to_the_first_past_its_last_maturity()
    {
        var job = new NettingJob().Read();

        var set = Assert.Single(job.NettingSets);
        Assert.Equal(("s", 2, null, 0.95, null), (set.Id, set.Counterparty, set.Own, set.Confidence, set.Collateral));
        Assert.Equal([("a", 0), ("b", 1), ("c", 0)], set.Trades.Select(trade => (trade.Id, trade.Issuer)));
        Assert.Equal(26, set.Dates.Length);
        Assert.Equal([new("0.0833", 1 / 12.0), new("0.25", 0.25), new ExposureDate("1", 1)], [set.Dates[0], set.Dates[2], set.Dates[11]]);
        Assert.Empty(job.Slices);
        Assert.Contains(job.Describe(), line => line.StartsWith("1 netting set by Monte Carlo", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("'datesPerYear': 10", 21)]
    [InlineData("'datesPerYear': 4, 'trades': ['a']", 4)]
    public void A_maturity_on_a_date_is_the_last_date(string keys, int count) => Assert.Equal(count, SetWith(keys).Dates.Length);

    [Fact]
    public void Dates_are_keyed_as_written() => Assert.Equal(
        [new("0.10", 0.1), new("6M", 184 / 365.0), new ExposureDate("2025-03-14", 1)],
        SetWith("'dates': [0.10, '6M', '2025-03-14']").Dates);

    [Theory]
    [InlineData("{}", 0, 0, 0)]
    [InlineData("{ 'threshold': 100, 'minimumTransfer': 5, 'marginPeriodDays': 73 }", 105, 105, 0.2)]
    [InlineData("{ 'threshold': 100, 'ownThreshold': 0, 'minimumTransfer': 5 }", 105, 5, 0)]
    public void Thresholds_include_the_minimum_transfer(string terms, double threshold, double own, double period) =>
        Assert.Equal(new Collateral(threshold, own, period), SetWith($"'collateral': {terms}").Collateral);

    [Theory]
    [InlineData("['c', 'a']", "a c")]
    [InlineData("{ 'BOOK': 'Flow' }", "a b")]
    [InlineData("{ 'book': 'Flow', 'desk': '7' }", "a")]
    [InlineData("{ 'desk': 7 }", "a c")]
    public void Trades_are_chosen_by_id_or_by_all_tags_and_keep_the_jobs_order(string choice, string ids) =>
        Assert.Equal(ids, IdsOf(SetWith($"'trades': {choice}")));

    [Fact]
    public void The_id_of_a_trade_on_every_issuer_stands_for_its_copies()
    {
        const string Everywhere = "{ 'id': 'w', 'type': 'cds', 'issuer': '*', 'maturity': 1 }";

        Assert.Contains("issuer of the trade 'w/BANK'", (With("'trades': ['w']") with { Trades = Everywhere }).Problem());
        Assert.Equal("w/A w/B", IdsOf((With("'trades': ['w/B', 'w/A']") with { Trades = Everywhere }).Read().NettingSets[0]));
    }

    [Theory]
    [InlineData("'own': 'BANK'", "", "another issuer than the 'counterparty'")]
    [InlineData("'own': 'B'", "", "'B' cannot be a party: it is the issuer of the trade 'b'")]
    [InlineData("'own': 'UZ'", "", "unknown issuer 'UZ'")]
    [InlineData("'trades': ['a', 'a']", "", "'a' is in the set twice")]
    [InlineData("'trades': ['lost']", "", "unknown trade 'lost'")]
    [InlineData("'trades': []", "", "the list is empty")]
    [InlineData("'trades': {}", "", "names no tag")]
    [InlineData("'trades': 'a'", "", "a list of trade ids, or an object of tags")]
    [InlineData("'trades': { 'book': 'flow', 'desk': 8 }", "", "no trade has the tags")]
    [InlineData("'trades': { 'book': '' }", "", "no trade has the tags")]
    [InlineData("'dates': [1], 'datesPerYear': 4", "", "not both")]
    [InlineData("'dates': [1, '1Y']", "", "'1Y' is not after 1")]
    [InlineData("'dates': [0]", "", "above 0")]
    [InlineData("'dates': ['2024-03-14']", "", "after the valuation date")]
    [InlineData("'datesPerYear': 1000", "", "2,100 dates up to the last maturity are more than the limit")]
    [InlineData("'datesPerYear': 10001", "", "datesPerYear")]
    [InlineData("'confidence': 1", "", "above 0 and below 1")]
    [InlineData("'collateral': { 'ownThreshold': -1 }", "", "collateral.ownThreshold")]
    [InlineData("'collateral': { 'marginPeriodDays': 366 }", "", "from 0 to 365")]
    [InlineData("'collateral': { 'treshold': 1 }", "", "did you mean 'threshold'")]
    [InlineData("'defaultCorrelation': -1", "", "above -1 and below 1")]
    [InlineData("'defaultCorrelation': { 'Z': 0.5 }", "", "unknown issuer 'Z'")]
    [InlineData("", "'method': { 'type': 'analytic' }", "'auto' or 'monteCarlo'")]
    [InlineData("", "'model': { 'type': 'gaussianCopula', 'correlation': 0.3 }", "needs the model 'jcir', or no model")]
    [InlineData("", $"'model': {Jcir}, 'method': {{ 'scheme': 'implicit' }}", "the scheme 'implicit' needs")]
    public void A_refusal_names_the_set_and_the_cause(string keys, string rest, string cause)
    {
        var problem = With(keys, rest).Problem();

        Assert.Contains("(netting set 's')", problem);
        Assert.Contains(cause, problem);
    }

    [Theory]
    [InlineData("", "{ 'id': 'x', 'type': 'bond', 'issuer': 'A', 'maturity': 1 }", "'x' has the type 'bond'")]
    [InlineData("", "{ 'id': 'x', 'type': 'cds', 'issuer': 'E', 'maturity': 1 }", "'a' (USD) and 'x' (EUR)")]
    [InlineData("'own': 'D'", "", "'D' has defaulted")]
    [InlineData("'own': 'N'", "", "name one, such as 'N-1'")]
    [InlineData("'trades': ['x']", "{ 'id': 'x', 'type': 'cds', 'issuer': 'A', 'maturity': -1 }", "trades[3].maturity")]
    public void Trades_and_parties_must_suit_a_set(string keys, string trade, string cause)
    {
        const string InEuros = "{ 'id': 'E', 'currency': 'EUR', 'hazard': 0.1 }";
        var issuers = $"{InEuros}, {Issuer("D", "'defaulted': true")}, {Issuer("N", "'copies': 2")}";

        Assert.Contains(cause, (With(keys) with { MoreIssuers = issuers, Trades = $"{Book}, {trade}" }).Problem());
    }

    [Fact]
    public void A_random_short_rate_is_refused() => Assert.Contains(
        Sample.Problems(With("", "'shortRate': {}").Text),
        problem => problem.Contains("need certain interest rates", StringComparison.Ordinal));

    [Fact]
    public void An_expired_swap_and_one_on_a_defaulted_issuer_stay_with_nothing_to_pay()
    {
        const string Trades = """
            { 'id': 'old', 'type': 'cds', 'issuer': 'A', 'maturity': '2023-12-20' },
            { 'id': 'd', 'type': 'cds', 'issuer': 'D', 'maturity': 1 }
            """;

        var job = new NettingJob { Trades = Trades, MoreIssuers = Issuer("D", "'defaulted': true") }.Read();

        Assert.Equal([("old", null), ("d", null)], job.NettingSets[0].Trades.Select(trade => (trade.Id, trade.Swap)));
        Assert.Contains(job.Warnings, warning => warning.Message.StartsWith("netting set s: D has defaulted", StringComparison.Ordinal));
    }

    [Fact]
    public void Default_correlations_hold_the_sets_issuers_and_a_copy_overrides_its_base_id()
    {
        var trades = string.Join(',', SwapsOnCopies(3));
        var written = With("'defaultCorrelation': { 'N-1': 0, 'N': 0.3, 'N-3': -0.2, 'A': 0.5 }");

        var job = (written with { Trades = trades, MoreIssuers = Issuer("N", "'copies': 4") }).Read();

        Assert.Equal(new Dictionary<int, double> { [5] = 0.3, [6] = -0.2 }, job.NettingSets[0].DefaultCorrelations);
        Assert.Contains("\"A\" has no effect", Assert.Single(job.Warnings).Message);
        Assert.Equal(new Dictionary<int, double> { [0] = 0.4, [1] = 0.4 }, SetWith("'defaultCorrelation': 0.4").DefaultCorrelations);
    }

    [Theory]
    [InlineData("'issuer': 'A', 'maturity': -1, 'tags': { 'book': 'Flow' }", "all list flow")]
    [InlineData("'issuer': 'A', 'maturity': -1, 'tags': { 'book': 'Other' }", "all list")]
    [InlineData("'issuer': 'A', 'maturity': 1, 'tag': { 'book': 'Other' }", "all list flow desk")]
    [InlineData("'issuer': '*', 'maturity': -1, 'tags': { 'desk': 7 }", "all list desk")]
    [InlineData("'issuer': 'BAD', 'maturity': 1", "all list")]
    public void A_set_that_lacks_a_skipped_entry_is_skipped_alike_on_every_node(string trade, string skipped)
    {
        const string Sets = """
            { 'id': 'all', 'counterparty': 'BANK' }, { 'id': 'list', 'counterparty': 'BANK', 'trades': ['a', 'x'] },
            { 'id': 'flow', 'counterparty': 'BANK', 'trades': { 'book': 'Flow' } },
            { 'id': 'desk', 'counterparty': 'US', 'trades': { 'desk': 7 } },
            { 'id': 'party', 'counterparty': 'BAD', 'trades': ['a'] }, { 'id': 'whole', 'counterparty': 'BANK', 'trades': ['b'] }
            """;
        var trades = $"{Book}, {{ 'id': 'x', 'type': 'cds', {trade} }}";

        var job = new NettingJob(Sets, Skip) { Trades = trades, MoreIssuers = Issuer("BAD", "'recovery': 40") }.Read();

        var expected = $"{skipped} party".Split(' ').Select(id => $"netting set {id}");
        Assert.Equal(expected, job.SkippedNettingSets.Select(error => error.Message.Split(':')[0]));
        Assert.Equal(6, job.NettingSets.Length + job.SkippedNettingSets.Length);
        Job[] elsewhere = [Sample.Parse(Encoding.UTF8.GetString(job.Blob.Bytes.Span)), WorkerJobs.TryRead(WorkerJobs.Of(job))];
        foreach (var other in elsewhere)
        {
            Assert.Equal(job.SkippedNettingSets, other.SkippedNettingSets);
            Assert.Equal(job.NettingSets.Select(IdsOf), other.NettingSets.Select(IdsOf));
        }
    }

    [Fact]
    public void Tags_choose_trades_across_the_chunks_of_a_long_list()
    {
        var trades = Enumerable.Range(0, 2500)
            .Select(i => $"{{ 'id': 't{i}', 'type': 'cds', 'issuer': 'A', 'maturity': 1, 'tags': {{ 'book': {i % 1200} }} }}");

        var job = (With("'trades': { 'book': 5 }") with { Trades = string.Join(',', trades) }).Read();

        Assert.Equal("t5 t1205 t2405", IdsOf(job.NettingSets[0]));
        Assert.Empty(job.Slices);
    }

    [Theory]
    [InlineData(1001, "'datesPerYear': 2000", "2,002,000 issuers × dates")]
    [InlineData(400, "'datesPerYear': 300, 'collateral': { 'marginPeriodDays': 365 }", "observations in one margin period")]
    [InlineData(200, "'datesPerYear': 300, 'defaultCorrelation': 0.1", "60,000 issuers with a 'defaultCorrelation' × dates")]
    [InlineData(5001, "", "5,001 issuers are more than")]
    public void A_set_that_needs_too_much_memory_is_refused(int issuers, string keys, string cause)
    {
        var trades = string.Join(',', SwapsOnCopies(issuers));
        var job = With(keys, $"'model': {Jcir}") with { Trades = trades, MoreIssuers = Issuer("N", $"'copies': {issuers}") };

        Assert.Contains(cause, job.Problem());
    }

    [Fact]
    public void Sets_use_the_paths_and_none_of_their_refinements()
    {
        const string Used = "'paths': 100, 'seed': 1, 'stepsPerYear': 12, 'scheme': 'qe', 'targetStdError': 1";
        const string Unused = "'sampler': 'sobol', 'halfStep': true, 'varianceReduction': 'antithetic'";

        Assert.Empty(With("", $"'model': {Jcir}, 'method': {{ {Used}, 'varianceReduction': 'none' }}").Read().Warnings);
        var warning = Assert.Single(With("", $"'method': {{ {Unused} }}").Read().Warnings);
        Assert.Matches("varianceReduction.*sampler.*halfStep.* no effect on netting sets", warning.Message);
    }

    [Fact]
    public void The_parties_are_simulated_to_the_last_date_and_have_no_present_value()
    {
        var usages = IssuerUsage.Of(With("'dates': [1.5]").Read());

        Assert.Equal([new(1.5, 1.5, true, false), new(2.1, 1.5, true, false), new(1.5, 1.5, false, false), default(IssuerUsage)], usages);
    }

    [Fact]
    public void Validation_lists_a_set_whose_party_has_no_curve()
    {
        const string Inverted = """
            { 'id': 'X', 'currency': 'USD', 'quotes': [{ 'maturity': 1, 'spreadBp': 3000 }, { 'maturity': 2, 'spreadBp': 10 }] }
            """;

        var preflight = Preflight.Of((With("'own': 'X'") with { MoreIssuers = Inverted }).Read());

        Assert.StartsWith("netting set s: it needs the issuer X", preflight.Errors[^1].Message);
    }

    private static NettingSet SetWith(string keys) => With(keys).Read().NettingSets[0];

    private static IEnumerable<string> SwapsOnCopies(int count) =>
        Enumerable.Range(1, count).Select(i => $"{{ 'id': 't{i}', 'type': 'cds', 'issuer': 'N-{i}', 'maturity': 1 }}");

    private static string IdsOf(NettingSet set) => string.Join(' ', set.Trades.Select(trade => trade.Id));
}
