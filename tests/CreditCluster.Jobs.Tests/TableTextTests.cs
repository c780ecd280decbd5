using System.Text.Json.Nodes;
using CreditCluster.Jobs.Reading;

namespace CreditCluster.Jobs.Tests;

/// <summary>Tables that a job holds as text. <see cref="Sample.Parse"/> reads as a server does, with no files.</summary>
public sealed class TableTextTests
{
    public static TheoryData<string> Examples => ExampleTables.Names;

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_with_its_tables_as_text_is_the_same_job(string example)
    {
        var job = Sample.Parse(ExampleTables.Rewrite(example, (reference, text) => reference["text"] = text));

        Assert.Equal(JobFile.Load(ExampleTables.PathOf(example)).Blob.Bytes.ToArray(), job.Blob.Bytes.ToArray());
        Assert.Empty(job.Files);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4_000)]
    public void A_text_of_any_length_keeps_its_escaped_characters(int count)
    {
        var rows = Enumerable.Range(0, count).Select(row => $"\"é\\😀,{row}\",cds,Société,5\r\n");

        var job = Sample.Parse(WithTrades("book", "id,type,issuer,maturity\r\n" + string.Concat(rows)));

        Assert.Equal(count, job.Trades.Length);
        Assert.Equal($"é\\😀,{count - 1}", job.Trades[^1].Id);
    }

    [Fact]
    public void Each_issuer_may_hold_another_text_under_one_name()
    {
        static string Issuer(string id, string volatility) => $$"""
            { "id": "{{id}}", "quotes": [ { "maturity": 5, "spreadBp": 100 } ],
              "parameters": { "file": "model", "text": "issuer,volatility\n{{id}},{{volatility}}" } },
            """;

        var job = Sample.Parse(Sample.With("\"issuers\": [", $"\"issuers\": [{Issuer("A", "0.011")}{Issuer("B", "0.022")}")
            .Replace("\"type\": \"cds", "\"issuer\": \"A\", \"type\": \"cds"));

        var issuers = JsonNode.Parse(job.Blob.Bytes.Span)["issuers"];
        Assert.Equal(0.011, (double)issuers[0]["parameters"]["volatility"]);
        Assert.Equal(0.022, (double)issuers[1]["parameters"]["volatility"]);
    }

    [Fact]
    public void A_verbatim_table_keeps_every_id_as_it_is_written()
    {
        string[] ids = ["007", "=1+1", "NA", "null", "N/A", "#1", "1e5", " a ", "a", "ticker", "Average", "=\"x\"", "Total"];
        var job = JsonNode.Parse(WithTrades("book", "id,type,issuer,maturity\nswap,cds,*,5"));
        var rows = ids.Select(id => $"\"{id.Replace("\"", "\"\"")}\",100\n");
        job["issuers"] = new JsonObject { ["file"] = "quotes", ["text"] = "ticker,5Y (bp)\n" + string.Concat(rows), ["verbatim"] = true };

        Assert.Equal(ids, Sample.Parse(job.ToJsonString()).Issuers.Select(issuer => issuer.Id));
    }

    [Fact]
    public void A_file_of_that_name_is_not_opened()
    {
        using var folder = new ScratchFolder();
        folder.Write("book.csv", "id,type,maturity\nfromFile,cds,5");

        var job = JobFile.Load(folder.Write("job.json", WithTrades("book.csv", "id,type,maturity\nfromText,cds,5")));

        Assert.Equal("fromText", Assert.Single(job.Trades).Id);
    }

    [Theory]
    [InlineData("book", "id,type,maturity\na,cds,soon", "book, line 2, column 3: \"soon\" is no date")]
    [InlineData("book", "", "book: has no row to read")]
    [InlineData("book", "PK\u0003\u0004", "no header was found")]
    [InlineData("", "id,type,maturity\na,cds,5", "trades.file: must be a name of 1 to 200 characters")]
    public void A_fault_is_reported_under_the_name(string name, string text, string message) =>
        Assert.Contains(message, Assert.Single(Sample.Problems(WithTrades(name, text))));

    [Fact]
    public void A_text_that_is_no_string_is_refused_and_no_file_takes_its_place() => Assert.Contains(
        "trades.text: must be text in double quotes, not null", Assert.Single(Sample.Problems(WithTrades("book", null))));

    private static string WithTrades(string name, string text)
    {
        var job = JsonNode.Parse(Sample.Text);
        job["trades"] = new JsonObject { ["file"] = name, ["text"] = text };
        return job.ToJsonString();
    }
}
