using System.Text;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Tests;

public sealed class HistoryReaderTests
{
    private const string Quotes = "[ { 'maturity': '1Y', 'spreadBp': 30 }, { 'maturity': '5Y', 'spreadBp': 80 } ]";
    private const string Spreads = "'spreadsBp': [[10, 20, 10], [50, 75, 75]]";
    private const string Dated = "'valuationDate': '2024-03-14',";

    private const string Text = $$"""
        { {{Dated}} 'discount': { 'rate': 0.04 },
          'issuers': [ { 'id': 'A', 'quotes': {{Quotes}} }, { 'id': 'IDLE', 'hazard': 0.01 } ],
          'trades': [ { 'id': 't', 'type': 'cds', 'issuer': 'A', 'maturity': 5, 'couponBp': 100 } ],
          'history': { 'confidence': 0.5, 'dates': ['2024-03-11', '2024-03-12', '2024-03-13'],
                       'spreads': [ { 'id': 'A', 'maturities': ['1Y', '5Y'], {{Spreads}} } ] } }
        """;

    [Theory]
    [InlineData(Dated, Dated)]
    [InlineData(Dated, "")]
    [InlineData("'maturity': '5Y'", "'maturity': '2028-12-20'")]
    [InlineData("'maturity': '5Y'", "'maturity': 5")]
    [InlineData("['1Y', '5Y']", "[1, '60M']")]
    [InlineData("['1Y', '5Y']", "['1Y', '2028-12-20']")]
    [InlineData("['1Y', '5Y'], " + Spreads, "['5Y', '1Y'], 'spreadsBp': [[50, 75, 75], [10, 20, 10]]")]
    [InlineData("'quotes': " + Quotes, "'hazard': [['1Y', 0.01], ['5Y', 0.02]]")]
    [InlineData(Spreads, "'packed': 'AQAVFRRRMwE='")]
    public void Each_tenor_moves_todays_point_of_that_tenor_however_they_are_written(string old, string replacement)
    {
        var job = Parse(old, replacement);
        var points = HistoricalMoves.PointsOf(job.Issuers[0].Inputs);
        var moves = job.History.Moves.MovesOf(job.History.Issuers[0], points, first: 0, count: 2);

        Assert.Equal(points, job.History.Issuers[0].Maturities);
        Assert.Equal([2, 1.5, 0.5, 1], moves.SelectMany(move => move.PointMoves.ToArray()).Select(move => move.Factor));
        Assert.Empty(job.Warnings);
    }

    [Fact]
    public void A_workers_job_has_the_dates_and_the_totals_and_no_spreads()
    {
        var job = Parse("'confidence': 0.5", "'confidence': 0.4, 'shifts': 'absolute'");

        var opened = JobReader.ReadUnsliced(job.UnslicedJson(), job.SlicedUsages);

        Assert.DoesNotContain("spreadsBp", Encoding.UTF8.GetString(job.UnslicedJson().Span));
        Assert.Equal(job.History.Dates, opened.History.Dates);
        Assert.Equal((new HistoricalMoves(3, 1, HistoricalShifts.Absolute), 0.4), (opened.History.Moves, opened.History.Confidence));
        Assert.Empty(opened.History.Issuers);
        Assert.NotNull(opened.Totals);
    }

    [Fact]
    public void Copies_share_the_history_of_their_base_id_unless_they_have_their_own()
    {
        var issuers = Parse(
            "'id': 'A', 'quotes'", "'id': 'A', 'copies': 3, 'quotes'",
            "'issuer': 'A'", "'issuer': '*'",
            "'spreads': [", "'spreads': [ { 'id': 'A-1', 'maturities': [5], 'spreadsBp': [[1, 2, 3]] },").History.Issuers;

        Assert.Equal([1, 2, 2], issuers.Values.Select(history => history.Maturities.Length));
        Assert.Same(issuers[1], issuers[2]);
    }

    [Theory]
    [InlineData("[10, 20, 10]", "[10, null, 10]", "bridged by the last spread before the gap: \"A\" (2, the first on 2024-03-12)")]
    [InlineData("[10, 20, 10]", "[0, 20, 10]", "taken from the nearest tenor that has one: \"A\" (1, the first on 2024-03-12)")]
    [InlineData(Spreads, "'spreadsBp': [[0, 1, 1], [null, 1, 1]]", "2 moves of quotes unknown, and counted as no move")]
    [InlineData("'issuer': 'A'", "'issuer': 'IDLE'", "1 name has no history at all, and so no move: \"IDLE\"")]
    [InlineData("'2024-03-13'", "'2024-03-15'", "dates after the valuation date, whose moves count too: 2024-03-15")]
    [InlineData("'spreads': [", "'spreads': [ { 'id': 'B', 'maturities': [5], 'spreadsBp': [[1, 2, 3]] },", "of \"B\" has no effect")]
    public void Gaps_and_doubts_are_warned_of(string old, string replacement, string warning) =>
        Assert.Contains(warning, Assert.Single(Parse(old, replacement).Warnings).Message);

    [Fact]
    public void The_gaps_of_a_traded_index_and_of_its_live_constituents_count()
    {
        var job = Parse(
            "'hazard': 0.01 } ],",
            """
            'hazard': 0.01 }, { 'id': 'GONE', 'defaulted': true, 'recovery': 0.3 } ],
            'indices': [ { 'id': 'IG', 'couponBp': 100, 'constituents': ['A', 'IDLE'],
                           'quotes': [ { 'maturity': '5Y', 'spreadBp': 70 } ] } ],
            """,
            "'trades': [",
            """
            'trades': [ { 'id': 'i', 'type': 'indexCds', 'index': 'IG', 'maturity': '5Y' },
                        { 'id': 'g', 'type': 'cds', 'issuer': 'GONE', 'maturity': '5Y', 'couponBp': 100 },
            """);

        Assert.EndsWith("no move: \"IDLE\", \"IG\"", Assert.Single(job.Warnings, warning => warning.Code == "historyGap").Message);
    }

    [Theory]
    [InlineData("'confidence': 0.5", "'confidence': 0.9", "needs at least 10 scenarios, which take 11 dates, and the history has 3")]
    [InlineData("'confidence': 0.5", "'confidence': 99", "0.99 for 99%")]
    [InlineData("'2024-03-13'", "'2024-03-12'", "history.dates[2]: the date \"2024-03-12\" is given twice")]
    [InlineData("'2024-03-13'", "'2024-03-01'", "must be after the date before it")]
    [InlineData("[10, 20, 10]", "[10, 20]", "for each of the 3 dates, not 2")]
    [InlineData("[10, 20, 10]", "[10, -20, 10]", "history.spreads[0].spreadsBp[0][1]: must be from 0")]
    [InlineData("['1Y', '5Y']", "['5Y']", "for each of the 1 maturities, not 2")]
    [InlineData("['1Y', '5Y']", "[5, '5Y']", "two of these are the same maturity")]
    [InlineData(Spreads, "'packed': 'AQAVFRRRMw=='", "does not hold the spreads of 2 maturities on 3 dates")]
    [InlineData(Spreads, "'packed': '?'", "does not hold the spreads")]
    [InlineData("'id': 'A', 'maturities'", "'id': 'B', 'maturities'", "none of the job's issuers or indices is among \"B\"")]
    public void A_bad_history_is_refused(string old, string replacement, string message) =>
        Assert.Contains(message, Assert.Single(Assert.Throws<InvalidJobException>(() => Parse(old, replacement)).Problems));

    [Fact]
    public void The_totals_that_a_history_implies_need_one_currency()
    {
        var invalid = Assert.Throws<InvalidJobException>(() => Parse(
            "{ 'rate': 0.04 }", "[ { 'currency': 'USD', 'rate': 0.04 }, { 'currency': 'EUR', 'rate': 0.03 } ]",
            "'id': 'A', 'quotes'", "'id': 'A', 'currency': 'USD', 'quotes'",
            "'id': 'IDLE',", "'id': 'IDLE', 'currency': 'EUR',",
            "'issuer': 'A'", "'issuer': '*'"));

        Assert.Contains("history: the trades are in several currencies", Assert.Single(invalid.Problems));
    }

    /// <param name="changes">Pairs of a text of the job and its replacement.</param>
    private static Job Parse(params string[] changes) =>
        Sample.Parse(changes.Chunk(2).Aggregate(Text, (text, change) => Sample.With(change[0], change[1], text)).Replace('\'', '"'));
}
