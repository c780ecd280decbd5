using System.Security.Cryptography;
using System.Text.Json.Nodes;
using CreditCluster.Jobs.Results;
using CreditCluster.Work;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

/// <summary>Netting sets, written and read back.</summary>
public sealed class WrittenNettingSetsTests
{
    private static readonly string[] Names = ["value", "stdError", "rows", "cva", "missing", "trades", "=1+1", "<b>", "é\"\\}],", "1"];

    [Fact]
    public void Sets_stand_between_trades_and_totals_and_their_numbers_make_the_fingerprint()
    {
        var set = new NettingSetResult("bank", [new("cva", 1, 0.5), new("epe", 2, 0, "0.25"), new("epe", 3, 0.25, "1")]);
        var total = new TotalResult(null, "all", [new("pv", 4, null)], Trades: 5, Missing: 0);

        var result = JsonOf(ResultOf([set]) with { Totals = [total], ReportingCurrency = "USD" });

        const string Expected = """
            { "bank": { "cva": { "value": 1, "stdError": 0.5 },
                        "epe": { "0.25": { "value": 2, "stdError": 0 }, "1": { "value": 3, "stdError": 0.25 } } } }
            """;
        double[] numbers = [1, 0.5, 2, 0, 3, 0.25, 4, 5, 0];
        var hash = SHA256.HashData([.. numbers.SelectMany(BitConverter.GetBytes)]);
        Assert.Equal(["trades", "nettingSets", "reportingCurrency", "totals"], result.Select(member => member.Key).Skip(3).Take(4));
        Assert.Equal(JsonNode.Parse(Expected).ToJsonString(), result["nettingSets"].ToJsonString());
        Assert.Equal($"sha256:{Convert.ToHexStringLower(hash)}", (string)result["fingerprint"]);
    }

    [Fact]
    public void A_result_without_sets_has_no_key_for_them() => Assert.False(JsonOf(ResultOf([])).ContainsKey("nettingSets"));

    [Fact]
    public void Sets_read_back_whatever_they_and_their_buckets_are_called() =>
        Gen.Select(Gen.Shuffle(Names), Gen.Int[1, Names.Length], Gen.Double[0, 1e9]).ForAll(40, drawn =>
        {
            var (names, count, amount) = drawn;
            AssertReadsBack([.. names[^count..].Select((id, index) => SetOf(id, amount + index, names[..count]))]);
        });

    [Fact]
    public void Many_sets_are_written_in_small_parts()
    {
        string[] dates = [.. Enumerable.Range(1, 120).Select(date => $"{date}")];

        var parts = AssertReadsBack([.. Enumerable.Range(0, 300).Select(index => SetOf($"set {index}", index, dates))]);

        Assert.InRange(parts.Max(part => part.Length), 1, parts.Sum(part => part.Length) / 5);
    }

    private static NettingSetResult SetOf(string id, double cva, string[] dates)
    {
        IEnumerable<MeasureResult> Profile(string name) => dates.Select((date, i) => new MeasureResult(name, cva / (i + 3), i, date));
        return new NettingSetResult(id, [new("cva", cva, 0.5), .. Profile("epe"), .. Profile("ene"), .. Profile("pfe")]);
    }

    private static JobResult ResultOf(NettingSetResult[] sets) => new(JobStatus.Succeeded, [], [], [], [], null) { NettingSets = sets };

    private static JsonObject JsonOf(JobResult result) => JsonNode.Parse(ResultWriter.ToOutcome(result).Json).AsObject();

    /// <param name="sets">In increasing order of their CVA.</param>
    private static IReadOnlyList<ReadOnlyMemory<byte>> AssertReadsBack(NettingSetResult[] sets)
    {
        var parts = ResultWriter.ToOutcome(ResultOf(sets)).Parts;
        var document = ResultDocument.Parse(parts);

        Assert.Equal(sets.Select(set => set.Id), document.NettingSets.Select(set => set.Id));
        Assert.True(sets.SelectMany(set => set.Measures).SequenceEqual(document.NettingSets.SelectMany(set => set.Measures)));
        Assert.Equal(sets[^1].Id, document.LargestNettingSets(1).Single().Id);
        return parts;
    }
}
