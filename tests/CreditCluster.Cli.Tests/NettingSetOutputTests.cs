using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CreditCluster.Api;
using CreditCluster.Cli.Output;
using CreditCluster.Jobs.Charts;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Results;
using CreditCluster.Reports;
using static System.FormattableString;

namespace CreditCluster.Cli.Tests;

/// <summary>Netting sets in each form of a result.</summary>
public sealed class NettingSetOutputTests
{
    private static readonly Size Small = new(Sets: 3, Dates: 2, Buckets: 3);
    private static readonly Size Large = new(Sets: 60, Dates: 40, Buckets: 120);

    [Fact]
    public void The_terminal_shows_each_measure_with_its_error_and_counts_the_sets()
    {
        var table = Terminal(Small, isSaved: true);

        Assert.Matches(@"\nvalue +cva +12,000 +25\n +dva +300.0 +1.5\n +effectiveEpe +45,000 +120\n", table);
        Assert.Matches(@"\n=1\+1 +cva +12,001 +25\n +effectiveEpe ", table);
        Assert.Matches(@"allocatedCva\[=1\+1\] +-200 +10\n", table);
        Assert.Matches(@"cs01\[<b>\] +3.00 +0.10\n", table);
        Assert.Matches(@"pnl\[value\] +10.0 +1.0\n", table);
        Assert.Matches(@"\n<b> +0.25 +1,000 +10 +500.0 +5.0 +8,994 +50\n +0.5 +2,000 ", table);
        Assert.Contains("1 trade and 3 netting sets valued", table);
        Assert.DoesNotContain("--out", table);
    }

    [Fact]
    public void The_terminal_thins_a_long_profile_and_gives_the_largest_buckets()
    {
        var table = Terminal(Large with { Sets = 1 }, isSaved: true);
        var dates = Regex.Matches(table, @"(?m)^(?:value)? +([\d.]+) ").Select(match => match.Groups[1].Value);

        Assert.Equal(["1", "1.75", "2", "3", "4", "5", "6", "7", "8", "9", "10"], dates);
        Assert.Contains("11 of 40 dates", table);
        Assert.Matches(@"effectiveEpe.*\n +allocatedCva\[n119\] +-12,000 +10\n +allocatedCva\[n118\] +11,900 ", table);
        Assert.Equal(3, Regex.Count(table, "110 smaller"));
        Assert.Equal(120, Regex.Count(Terminal(Large with { Sets = 1 }, isSaved: false), @"pnl\["));
    }

    [Fact]
    public void Of_many_saved_sets_the_terminal_gives_only_the_largest()
    {
        var table = Terminal(Large, isSaved: true);

        Assert.Matches(@"the 10 of 60 netting sets.*\n.*\nn59 +cva +12,059 ", table);
        Assert.Equal(10, Regex.Count(table, " effectiveEpe "));
        Assert.DoesNotContain("pfe", table);
        Assert.Equal(60, Regex.Count(Terminal(Large, isSaved: false), " effectiveEpe "));
    }

    [Fact]
    public void The_CSV_has_every_measure_apart_from_the_trades()
    {
        var rows = Csv(ResultOf(Small)).Split("\r\n");

        Assert.Equal("trade,measure,value,stdError,issuer,code,message,method,gridError,nettingSet", rows[0]);
        Assert.Equal("value,pv,5,,,,,analytic,,", Assert.Single(rows, row => row.StartsWith("value,", StringComparison.Ordinal)));
        Assert.Contains(",nettingSet.cva,12001,25,,,,,,'=1+1", rows);
        Assert.Contains(",nettingSet.pfe[0.5],8995,50,,,,,,<b>", rows);
        Assert.Contains(",nettingSet.allocatedCva[=1+1],-200,10,,,,,,value", rows);
        Assert.Equal(1 + 3 * (2 + 3 * 2 + 3 * 3), rows.Count(row => row.StartsWith(",nettingSet.", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_sets_column_follows_those_of_totals_and_is_absent_without_sets()
    {
        var result = ResultOf(Small);
        result["totals"] = JsonNode.Parse("""{ "all": { "pv": { "value": 5 }, "trades": 1, "missing": 0 } }""");

        Assert.Contains(",totalCurrency,nettingSet\r\n", Csv(result));
        Assert.Contains("\n,nettingSet.dva,300,1.5,,,,,,,,,value\r", Csv(result));
        result.Remove("nettingSets");
        Assert.DoesNotContain("nettingSet", Csv(result));
    }

    [Fact]
    public void A_letter_beyond_ASCII_in_a_sets_id_alone_gives_the_CSV_a_byte_order_mark()
    {
        var result = ResultOf(Small);
        Assert.Equal('t', Csv(result)[0]);

        result["nettingSets"]["Société"] = result["nettingSets"]["value"].DeepClone();
        Assert.Equal('\uFEFF', Csv(result)[0]);
    }

    [Fact]
    public void The_library_gives_typed_measures_in_order()
    {
        var sets = PricingResult.Parse(ResultOf(Small).ToJsonString()).NettingSets;
        var set = sets["value"];

        Assert.Equal(["value", "=1+1", "<b>"], sets.Keys);
        Assert.Equal(new MeasureValue(12_000, 25, null), set.Cva);
        Assert.Equal((300, 45_000), (set.Dva.Value.Value, set.EffectiveEpe.Value));
        Assert.Null(sets["<b>"].Dva);
        Assert.Equal(
            [("0.25", 1000, 500, 8994), ("0.5", 2000, 1000, 8995)],
            set.Profile.Select(date => (date.Date, date.Epe.Value, date.Ene.Value, date.Pfe.Value)));
        Assert.Equal((-200, 3, 10), (set.AllocatedCva["=1+1"].Value, set.Cs01["<b>"].Value, set.Scenarios["value"].Value));
        Assert.Equal(50, set["pfe[0.5]"].StdError);
    }

    [Fact]
    public void The_charts_put_each_value_at_its_time_with_a_95_percent_interval()
    {
        var largest = ReportedSet.Largest(JobOf(Small), Document(ResultOf(Small)), maxCount: 1).Single();
        var charts = ExposureCharts.Of(largest).ToList();

        Assert.Equal(["Exposure: <b>", "CVA by trade: <b>"], charts.Select(chart => chart.Title));
        Assert.Equal([new(0.25, 1000, 19.6), new(0.5, 2000, 19.6)], charts[0].Traces[0].Points);
        Assert.Equal([new(0.25, 8994), new(0.5, 8995)], charts[0].Traces.Single(trace => trace.Name == "pfe at 95%").Points);
        Assert.Equal(["<b>", "value", "=1+1"], charts[1].YAxis.Labels);
        Assert.Equal([new(300, 0, 19.6), new(100, 1, 19.6), new(-200, 2, 19.6)], charts[1].Traces[^1].Points);
    }

    [Fact]
    public void Only_a_set_with_a_default_correlation_is_told_that_its_profiles_ignore_defaults()
    {
        var set = ReportedSet.Largest(JobOf(Small), Document(ResultOf(Small)), maxCount: 1).Single();
        var correlated = set with { Terms = set.Terms with { DefaultCorrelations = new Dictionary<int, double> { [0] = 0.5 } } };

        Assert.DoesNotContain("defaults", ExposureCharts.Of(set).First().Note);
        Assert.Contains("no account of the parties' defaults", ExposureCharts.Of(correlated).First().Note);
    }

    [Fact]
    public void The_report_details_the_largest_sets_and_stays_small()
    {
        var page = Page(Large);

        string[] expected =
        [
            "Of 60 sets, the 50 with the largest CVA", "Exposure: n59", "CVA by trade: n54", "12,059 &#177; 25", "9,000 &#177; 50",
            "Of 120 trades, the 15 largest", "Of each set&#39;s issuers, the 10", "Change in CVA by scenario",
        ];
        Assert.All(expected, text => Assert.Contains(text, page));
        Assert.DoesNotContain("Exposure: n53", page);
        Assert.InRange(page.Length, 0, 500_000);
    }

    [Fact]
    public void The_report_keeps_ids_as_text_also_for_sets_of_one_date()
    {
        var page = Page(Small with { Dates = 1 });

        Assert.Contains("Exposure: &lt;b&gt;", page);
        Assert.DoesNotContain("<b>", page);
    }

    private static string NameOf(int index) => index switch
    {
        0 => "value",
        1 => "=1+1",
        2 => "<b>",
        _ => $"n{index}",
    };

    private static ResultDocument Document(JsonObject result) => ResultDocument.Parse(Encoding.UTF8.GetBytes(result.ToJsonString()));

    private static string Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static string Terminal(Size size, bool isSaved) =>
        Written(stream => ResultTable.Write(Document(ResultOf(size)), stream, isSaved)).ReplaceLineEndings("\n");

    private static string Csv(JsonObject result) => Written(stream => ResultCsv.Write(Document(result), stream));

    private static string Page(Size size) =>
        Encoding.UTF8.GetString(Report.Of(JobOf(size), Document(ResultOf(size)), "job", DateTimeOffset.UnixEpoch));

    private static Job JobOf(Size size)
    {
        var dates = string.Join(", ", Enumerable.Range(1, size.Dates).Select(date => Invariant($"{date / 4.0}")));
        var sets = Enumerable.Range(0, size.Sets)
            .Select(set => $$"""{ "id": "{{NameOf(set)}}", "counterparty": "B", "dates": [{{dates}}] }""");
        var job = $$"""
            { "discount": { "rate": 0 }, "issuers": [ { "id": "A", "hazard": 0.01 }, { "id": "B", "hazard": 0.01 } ],
              "trades": [ { "id": "value", "type": "cds", "issuer": "A", "maturity": 10, "couponBp": 100 } ],
              "nettingSets": [ {{string.Join(", ", sets)}} ] }
            """;
        return JobFile.Parse(Encoding.UTF8.GetBytes(job), "job");
    }

    /// <summary>The CVA rises with the set, the pfe is largest on the seventh date, and the trades' parts alternate in sign.</summary>
    private static JsonObject ResultOf(Size size)
    {
        static JsonObject Estimate(double value, double error) => new() { ["value"] = value, ["stdError"] = error };
        static JsonObject Keyed(int count, Func<int, string> key, Func<int, JsonNode> value) =>
            new(Enumerable.Range(0, count).Select(index => KeyValuePair.Create(key(index), value(index))));

        JsonObject ByDate(Func<int, JsonNode> value) => Keyed(size.Dates, date => Invariant($"{(date + 1) / 4.0}"), value);
        JsonObject SetOf(int index)
        {
            var set = new JsonObject { ["cva"] = Estimate(12_000 + index, 25) };
            if (index == 0)
                set["dva"] = Estimate(300, 1.5);

            set["effectiveEpe"] = Estimate(45_000, 120);
            set["epe"] = ByDate(date => Estimate(1000 * (date + 1), 10));
            set["ene"] = ByDate(date => Estimate(500 * (date + 1), 5));
            set["pfe"] = ByDate(date => Estimate(9000 - Math.Abs(date - 6), 50));
            set["allocatedCva"] = Keyed(size.Buckets, NameOf, trade => Estimate((trade % 2 == 0 ? 100 : -100) * (trade + 1), 10));
            set["cs01"] = Keyed(size.Buckets, NameOf, issuer => Estimate(issuer + 1, 0.1));
            set["pnl"] = Keyed(size.Buckets, NameOf, scenario => Estimate(10 * (scenario + 1), 1));
            return set;
        }

        var result = JsonNode.Parse("""
            { "status": "succeeded", "issuers": {}, "trades": { "value": { "method": "analytic", "pv": { "value": 5 } } },
              "warnings": [], "errors": [], "fingerprint": "sha256:0" }
            """).AsObject();
        result["nettingSets"] = Keyed(size.Sets, NameOf, SetOf);
        return result;
    }

    /// <param name="Buckets">The number of each set's trades, issuers and scenarios.</param>
    private sealed record Size(int Sets, int Dates, int Buckets);
}
