using System.Text;
using System.Text.Json.Nodes;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Formats;
using CsCheck;
using CsvHelper;
using CsvHelper.Configuration;

namespace CreditCluster.Jobs.Tests;

/// <summary>Books of several chunks, which are read in parallel and valued in slices.</summary>
public sealed class LargeBookTests : IDisposable
{
    private const int Count = 3 * ChunkedListNode.ChunkSize + 17;

    private const string Market = """
        "valuationDate": "2024-03-14", "discount": { "rate": 0.04 }, "risk": ["cs01"],
        "issuers": [ { "id": "A", "quotes": [ { "maturity": "5Y", "spreadBp": 80 } ] },
                     { "id": "B", "quotes": [ { "maturity": "5Y", "spreadBp": 310 } ] } ]
        """;

    private readonly ScratchFolder folder = new();

    [Fact]
    public void Each_trade_has_the_value_that_it_has_alone_and_keeps_its_place()
    {
        string Issuer(int index) => index % 700 == 5 ? "*" : index % 2 == 0 ? "A" : "B";
        var result = Value(Load(index => $"t{index},cds,{Issuer(index)},{1 + index % 9}Y,100,{1 + index}"));

        var ids = Enumerable.Range(0, Count).SelectMany(i => Issuer(i) == "*" ? [$"t{i}/A", $"t{i}/B"] : new[] { $"t{i}" });
        Assert.Equal(ids, result["trades"].AsObject().Select(trade => trade.Key));
        foreach (var index in new[] { 0, 6, 1023, 1024, 2049, Count - 1 })
        {
            var alone = Sample.Value($$"""
                { {{Market}}, "trades": [ { "id": "x", "type": "cds", "issuer": "{{Issuer(index)}}",
                  "maturity": "{{1 + index % 9}}Y", "couponBp": 100, "notional": {{1 + index}} } ] }
                """);
            Assert.Equal(alone["trades"]["x"].ToJsonString(), result["trades"][$"t{index}"].ToJsonString());
        }
    }

    [Fact]
    public void The_job_that_is_sent_gives_the_result_of_the_tables()
    {
        var job = Load(index => $"t{index},cds,A,5Y,{(index % 1000 == 1 ? "bad" : "100")},", "\"onInvalid\": \"skip\", \"totals\": {},");

        var local = Value(job);
        var sent = Value(JobFile.Parse(job.Blob.Bytes, "job"));

        Assert.Equal(4, local["errors"].AsArray().Count);
        Assert.Equal(Count - 4, (int)local["totals"]["all"]["trades"]);
        Assert.Equal(local.ToJsonString(), sent.ToJsonString());
    }

    [Fact]
    public void A_worker_is_not_sent_the_trades_of_other_units()
    {
        var job = Load(index => $"t{index},cds,A,5Y,100,1");

        var workerJob = new Planning.PricingWorkload().Open(job.Blob).WorkerJob;

        Assert.InRange(workerJob.Bytes.Length, 1, 1000);
        Assert.Equal(4, job.Slices.Length);
    }

    [Theory]
    [InlineData("""{ "id": "A", "hazard": 0.02 }, """)]
    [InlineData("")]
    public void A_worker_values_an_expired_trade_whose_issuer_is_skipped(string validIssuer)
    {
        var result = Sample.Value($$"""
            { "valuationDate": "2024-03-14", "discount": { "rate": 0.04 }, "onInvalid": "skip",
              "issuers": [ {{validIssuer}} { "id": "B", "hazard": "high" } ],
              "trades": [ { "id": "old", "type": "cds", "issuer": "B", "maturity": "2020-06-20", "couponBp": 100 } ] }
            """);

        Assert.Equal(0, result.Measure("old", "pv"));
        Assert.Equal("B", (string)Assert.Single(result["errors"].AsArray())["issuer"]);
    }

    [Theory]
    [InlineData("USD")]
    [InlineData("JPY")]
    public void A_simulated_trade_without_a_present_value_needs_no_exchange_rate(string currency)
    {
        var result = Sample.Value($$"""
            { "discount": [ { "currency": "USD", "rate": 0.04 }, { "currency": "JPY", "rate": 0.01 } ],
              "issuers": [ { "id": "A", "currency": "USD", "hazard": 0.02 }, { "id": "B", "currency": "{{currency}}", "hazard": 0.02 } ],
              "model": { "type": "jcir", "initial": 0.005, "meanReversion": 0.3, "longRunMean": 0.0134, "volatility": 0.07 },
              "trades": [ { "id": "swap", "type": "cds", "issuer": "A", "maturity": 5, "couponBp": 100 },
                          { "id": "view", "type": "spreadScenarios", "issuer": "B", "maturity": 1, "datesPerYear": 1 } ],
              "method": { "paths": 1024 }, "totals": {} }
            """);

        Assert.Equal("USD", (string)result["reportingCurrency"]);
        Assert.Equal(result.Measure("swap", "pv"), (double)result["totals"]["all"]["pv"]["value"]);
    }

    [Fact]
    public void A_fault_of_the_header_is_listed_however_many_rows_it_spoils()
    {
        var rows = Enumerable.Range(0, Count).Select(index => $"t{index},cds,C,5Y,100,1");
        File.WriteAllLines(folder["trades.csv"], ["id,type,issuer,maturity,couponBp,notionl", .. rows]);
        var path = folder.Write("job.json", $$"""{ {{Market}}, "trades": { "file": "trades.csv" } }""");

        var problems = Assert.Throws<InvalidJobException>(() => JobFile.Load(path)).Problems;

        Assert.Contains("\"notionl\"", problems[0]);
        Assert.Equal(Limits.ListedProblems + 1, problems.Count);
        Assert.Equal($"and {Count + 1 - Limits.ListedProblems:N0} more", problems[^1]);
    }

    [Fact]
    public void Only_the_top_list_of_trades_is_parsed_in_chunks()
    {
        var text = $$"""{ "name": "{{new string('x', 300_000)}}", "trades": [ { "trades": [7] } ] }""";

        var root = (ObjectNode)JsonParser.Parse(Encoding.UTF8.GetBytes(text), "job");

        var trade = (ObjectNode)Assert.Single(((ChunkedListNode)root.Find("trades")).ReadChunk(0));
        Assert.Equal("7", ((NumberNode)Assert.Single(Assert.IsType<ListNode>(trade.Find("trades")).Items)).Text);
    }

    [Theory]
    [InlineData("""{ "id": "x", "type": "cds", "issuer": "Zed", "maturity": 5 }""")]
    [InlineData("""{ "id": "x", "type": "nthToDefault", "issuers": ["Zed"], "n": 1, "maturity": 5 }""")]
    public void An_issuer_without_an_id_is_not_offered_for_an_unknown_one(string trade)
    {
        var problems = Sample.Problems($$"""
            { "discount": { "rate": 0.04 }, "issuers": [ { "id": "A", "hazard": 0.02 }, { "hazard": 0.02 } ], "trades": [ {{trade}} ] }
            """);

        Assert.Contains(problems, problem => problem.EndsWith("unknown issuer \"Zed\"; the choices are \"A\"", StringComparison.Ordinal));
    }

    [Fact]
    public void An_id_that_two_chunks_share_is_refused_at_its_second_line()
    {
        var refusal = Assert.Throws<InvalidJobException>(() => Load(index => $"t{(index == 2500 ? 7 : index)},cds,A,5Y,100,1"));

        var problem = Assert.Single(refusal.Problems);
        Assert.Contains("line 2502, column 1", problem);
        Assert.Contains("another trade has the id \"t7\", on line 9", problem);
    }

    [Fact]
    public void Warnings_of_many_chunks_are_in_the_order_of_the_file()
    {
        var job = Load(index => $"t{index},cds,A,5Y,100,{(index % 200 == 0 ? "" : "1")}");

        var lines = Enumerable.Range(0, Count).Where(index => index % 200 == 0).Select(index => $"line {index + 2}");
        Assert.Equal(lines, job.Warnings.Select(warning => warning.Message.Split(", ")[1]));
    }

    [Fact]
    public void A_fault_that_one_key_mends_is_reported_once()
    {
        var refusal = Assert.Throws<InvalidJobException>(() => Load(index => $"t{index},cds,A,03/04/2030,100,1"));

        Assert.Contains("line 2, column 4", Assert.Single(refusal.Problems));
    }

    [Fact]
    public void A_file_parsed_in_chunks_has_the_rows_and_lines_of_one_parsed_in_order()
    {
        string[] oddLines = ["\"two\nlines\",b", "a,b\rc,d", "", "\"a,b\",\"c\"\"\"", "a\"b,c", "é,x", "x", "a,\"b\n\n\nx\n\""];
        var odd = Gen.Select(Gen.Int[0, 1300], Gen.OneOfConst(oddLines)).Array[0, 3];
        Gen.Select(odd, Gen.OneOfConst("\n", "\r\n"), Gen.Bool).ForAll(100, file =>
        {
            var (changes, lineEnd, endsInBreak) = file;
            var lines = Enumerable.Range(0, 1301).Select(index => $"{index},{new string('w', 60)}").ToArray();

            // Half of the changes are near line 250, where the first chunk ends.
            foreach (var (index, line) in changes)
                lines[index % 2 == 0 ? index : 248 + index / 2 % 8] = line;

            var text = string.Join(lineEnd, lines) + (endsInBreak ? lineEnd : "");
            var rows = CsvRows.Sheets(Encoding.UTF8.GetBytes(text), "f", isVerbatim: false, []).First().Rows;
            Assert.Equal(InOrder(text), rows.Select(row => (row[0].Location.Line, string.Join('|', row.Select(cell => cell.Text)))));
        });
    }

    public void Dispose() => folder.Dispose();

    private static List<(int Line, string Cells)> InOrder(string text)
    {
        var settings = new CsvConfiguration(System.Globalization.CultureInfo.InvariantCulture)
        {
            IgnoreBlankLines = false,
            BadDataFound = null,
        };
        using var parser = new CsvParser(new StringReader(text), settings);
        List<(int, string)> rows = [];
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
            rows.Add((line, string.Join('|', parser.Record.Select(cell => cell.Trim()))));

        return rows;
    }

    private static JsonNode Value(Job job) => JsonNode.Parse(Sample.Run(job).Json);

    private Job Load(Func<int, string> row, string keys = "")
    {
        File.WriteAllLines(folder["trades.csv"], ["id,type,issuer,maturity,couponBp,notional", .. Enumerable.Range(0, Count).Select(row)]);
        return JobFile.Load(folder.Write("job.json", $$"""{ {{Market}}, {{keys}} "trades": { "file": "trades.csv" } }"""));
    }
}
