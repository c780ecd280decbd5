using System.Text;
using System.Text.RegularExpressions;
using CreditCluster.Api;
using CreditCluster.Cli.Output;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Results;
using CreditCluster.Reports;

namespace CreditCluster.Cli.Tests;

/// <summary>Scenarios and value at risk in each form of a result.</summary>
public sealed class ScenarioOutputTests
{
    private const string Job = """
        { "discount": { "rate": 0 }, "issuers": [ { "id": "A", "hazard": 0 } ], "trades": [ { "id": "t", "type": "bond", "maturity": 1 } ],
          "scenarios": [ { "id": "value" } ] }
        """;

    private static readonly string Small = ResultWith(scenarios: 0, groups: 1, issuers: 2);
    private static readonly string Large = ResultWith(scenarios: 300, groups: 60, issuers: 3000);

    [Fact]
    public void The_terminal_shows_what_is_missing_and_no_dates()
    {
        var table = Terminal(Small, isSaved: false);

        Assert.Matches(@"pnl\[=1\+1\] +-1,234,567.5 +2 trades missing\n +pnl\[<b>\] +7\n", table);
        Assert.Matches(@"valueAtRisk +30 +1 trade missing\n", table);
        Assert.Matches(@"history +2 rows +in --out\n", table);
        Assert.DoesNotContain("2024-03", table);
    }

    [Fact]
    public void The_terminal_gives_the_largest_contributions_and_of_a_saved_result_the_worst_scenarios()
    {
        var table = Terminal(Large, isSaved: true);
        var all = table[table.LastIndexOf("\nall ", StringComparison.Ordinal)..];

        Assert.Equal(10, Regex.Count(all, @"shortfallContribution\["));
        Assert.Matches(@"shortfallContribution +2,990 smaller", all);
        Assert.Matches(@"pnl\[=1\+1\].*\n +pnl\[s299\]", all);
        Assert.Matches(@"pnl +293 better +in --out +up to 3 trades missing", all);
    }

    [Fact]
    public void The_CSV_has_each_date_and_each_missing_count()
    {
        using var stream = new MemoryStream();
        ResultCsv.Write(Document(Small), stream);
        var rows = Encoding.UTF8.GetString(stream.ToArray()).Split("\r\n");

        Assert.Matches("^trade,.*,totalCurrency,totalMissing$", rows[0]);
        Assert.Contains("t,pnl[value],5,,,,,analytic,,,,,", rows);
        Assert.Contains(",total.pv,100,,,,,,,,all,USD,", rows);
        Assert.Contains(",total.pnl[=1+1],-1234567.5,,,,,,,,all,USD,2", rows);
        Assert.Contains(",total.history.pnl[2024-03-13],-30,,,,,,,book,g0,USD,1", rows);
        Assert.Contains(",total.history.pnl[2024-03-14],12.5,,,,,,,,all,USD,0", rows);
    }

    [Theory]
    [InlineData("é")]
    [InlineData("\\u00e9")]
    public void A_letter_beyond_ASCII_in_a_trades_scenario_alone_gives_the_CSV_a_byte_order_mark(string id)
    {
        using var stream = new MemoryStream();
        ResultCsv.Write(Document(new Regex("<b>").Replace(Small, id, count: 1)), stream);

        Assert.Equal(Encoding.UTF8.GetPreamble(), stream.ToArray()[..3]);
    }

    [Fact]
    public void The_library_gives_dated_profits_and_missing_counts()
    {
        var all = PricingResult.Parse(Small).Totals.All;

        Assert.Equal(["value", "=1+1", "<b>"], all.Scenarios.Keys);
        Assert.Equal(new MeasureValue(-1234567.5, null, null) { Missing = 2 }, all["pnl[=1+1]"]);
        Assert.Equal(1, all["expectedShortfall"].Missing);
        Assert.Equal(2, all.ShortfallContributions["i0"].Value);
        Assert.Equal(
            [(new DateOnly(2024, 3, 13), -30, 1), (new DateOnly(2024, 3, 14), 12.5, 0)],
            all.History.Select(day => (day.Date, day.Pnl, day.Missing)));
    }

    [Fact]
    public void The_report_plots_the_worst_and_stays_small()
    {
        var page = Encoding.UTF8.GetString(
            Report.Of(JobFile.Parse(Encoding.UTF8.GetBytes(Job), "job"), Document(Large), "job", DateTimeOffset.UnixEpoch));

        string[] expected =
        [
            "Profit by scenario", "Profit by book", "Profit by date", "Distribution of the history", "Of 3,000 contributions",
            "value at risk: 30", "expected shortfall: 31", "(2 missing) -1,234,567.5", "dates that lack trades: 1", "=1+1 *",
            "Of 303 scenarios, the 50 worst", "Trades are missing from 1 of the others", "Of 60 groups",
        ];
        Assert.All(expected, text => Assert.Contains(text, page));
        Assert.DoesNotContain("<b>", page);
        Assert.InRange(page.Length, 0, 200_000);
    }

    private static ResultDocument Document(string json) => ResultDocument.Parse(Encoding.UTF8.GetBytes(json));

    private static string Terminal(string json, bool isSaved)
    {
        using var stream = new MemoryStream();
        ResultTable.Write(Document(json), stream, isSaved);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>A result with three awkwardly named scenarios, and further ones that each lose more than the last.</summary>
    private static string ResultWith(int scenarios, int groups, int issuers)
    {
        static string Join(int count, Func<int, string> member) => string.Join(',', Enumerable.Range(0, count).Select(member));
        var further = string.Concat(Enumerable.Range(0, scenarios).Select(i => $$""", "s{{i}}": { "value": {{-i}} }"""));
        var profits = $$"""
            "pv": { "value": 100 },
            "pnl": { "value": { "value": 5, "missing": 3 }, "=1+1": { "value": -1234567.5, "missing": 2 },
                     "<b>": { "value": 7 }{{further}} }
            """;
        var total = $$"""
            {{profits}}, "valueAtRisk": { "value": 30, "missing": 1 }, "expectedShortfall": { "value": 31, "missing": 1 },
            "trades": 4, "missing": 0,
            "history": { "columns": ["date", "pnl", "missing"], "rows": [["2024-03-13", -30, 1], ["2024-03-14", 12.5, 0]] }
            """;
        var contributions = Join(issuers, i => $$""" "i{{i}}": { "value": {{issuers - i}} }""");
        return $$"""
            { "status": "partial", "issuers": {}, "trades": { "t": { "method": "analytic", {{profits}} } }, "reportingCurrency": "USD",
              "totals": { "all": { {{total}}, "shortfallContribution": { {{contributions}} } },
                          "book": { {{Join(groups, i => $"\"g{i}\": {{ {total} }}")}} } },
              "warnings": [], "errors": [], "fingerprint": "sha256:0" }
            """;
    }
}
