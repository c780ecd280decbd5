using System.Security.Cryptography;
using System.Text.Json.Nodes;
using CreditCluster.Jobs.Results;
using CreditCluster.Work;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

/// <summary>Totals with scenarios and a history, written and read back.</summary>
public sealed class WrittenTotalsTests
{
    private static readonly DateOnly Start = new(2024, 3, 14);

    private static readonly string[] Names =
        ["value", "rows", "columns", "history", "missing", "trades", "=1+1", "<b>", "é\"\\}],", "stdError"];

    [Fact]
    public void A_total_is_written_as_the_manual_says_and_its_numbers_make_the_fingerprint()
    {
        MeasureResult[] measures = [new("pnl", -2, null, "a") { Missing = 1 }, new("pnl", 3, null, "b"), new("valueAtRisk", 4, null)];
        var all = new TotalResult(null, "all", measures, Trades: 5, Missing: 0) { History = [new(Start, 1.5, null, 2)] };

        var result = JsonNode.Parse(Write([all]).Json);

        const string Expected = """
            { "all": { "pnl": { "a": { "value": -2, "missing": 1 }, "b": { "value": 3 } }, "valueAtRisk": { "value": 4 },
                       "trades": 5, "missing": 0, "history": { "columns": ["date", "pnl", "missing"], "rows": [["2024-03-14", 1.5, 2]] } } }
            """;
        double[] numbers = [-2, 1, 3, 4, 5, 0, 1.5, 2];
        var hash = SHA256.HashData([.. numbers.SelectMany(BitConverter.GetBytes)]);
        Assert.Equal(JsonNode.Parse(Expected).ToJsonString(), result["totals"].ToJsonString());
        Assert.Equal($"sha256:{Convert.ToHexStringLower(hash)}", (string)result["fingerprint"]);
    }

    [Fact]
    public void Totals_read_back_whatever_their_scenarios_labels_and_groups_are_called() =>
        Gen.Select(Gen.Shuffle(Names), Gen.Int[1, Names.Length], Gen.Double[-1e9, 1e9], Gen.Bool).ForAll(40, drawn =>
        {
            var (names, count, amount, isSimulated) = drawn;
            double? error = isSimulated ? 0.25 : null;
            TotalResult TotalOf(string label, string group)
            {
                var profits = names.Take(count).Select((id, i) => new MeasureResult("pnl", amount / (i + 1), error, id) { Missing = i });
                var days = Enumerable.Range(0, count).Select(i => new DayProfit(Start.AddDays(i), amount + i, error, i));
                return new TotalResult(label, group, [new("pv", amount, error), .. profits], count, 1) { History = [.. days] };
            }

            AssertReadsBack([TotalOf(null, "all"), .. from label in names[..2] from name in names[^3..] select TotalOf(label, name)]);
        });

    [Fact]
    public void Many_dates_of_many_totals_are_written_in_small_parts_and_not_indented()
    {
        DayProfit[] days = [.. Enumerable.Range(0, 500).Select(i => new DayProfit(Start.AddDays(i), i / 7.0, null, 0))];
        TotalResult TotalOf(string label, string group) => new(label, group, [new("pv", 1, null)], 1, 0) { History = days };
        TotalResult[] totals = [TotalOf(null, "all"), .. Enumerable.Range(0, 120).Select(i => TotalOf("issuer", $"{i}"))];

        var parts = Write(totals).Parts;

        Assert.InRange(parts.Max(part => part.Length), 1, parts.Sum(part => part.Length) / 3);
        AssertReadsBack(totals);
    }

    private static Outcome Write(TotalResult[] totals) =>
        ResultWriter.ToOutcome(new JobResult(JobStatus.Succeeded, [], [], [], [], Run: null) { Totals = totals, HasScenarios = true });

    private static void AssertReadsBack(TotalResult[] totals)
    {
        var read = ResultDocument.Parse(Write(totals).Parts).Totals;

        Assert.Equal(totals.Length, read.Count);
        foreach (var (expected, actual) in totals.Zip(read))
        {
            Assert.Equal((expected.Label, expected.Group), (actual.Label, actual.Group));
            Assert.True(expected.Measures.Concat(expected.Counts).SequenceEqual(actual.Measures.Concat(actual.Counts)));
            Assert.True(expected.History.SequenceEqual(actual.History));
        }
    }
}
