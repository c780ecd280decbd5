using System.Text;
using CreditCluster.Jobs.Results;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

public sealed class SavedResultTests
{
    private static readonly string Text = Encoding.UTF8.GetString(Sample.Run(Sample.Parse(Sample.Text)).Json);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_result_is_read_with_a_byte_order_mark_and_Windows_line_ends(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var saved = Read([.. encoding.Preamble, .. encoding.GetBytes(Text.ReplaceLineEndings("\r\n"))]);

        Assert.Equal(["payer", "swap"], saved.Document.TradeIds);
        Assert.Equal("Société", saved.Document.Issuers.Single().Id);
    }

    [Theory]
    [InlineData("", "this is an empty file")]
    [InlineData("trade,measure,value\na,pv,1", "this is a CSV file")]
    [InlineData("PK\u0003\u0004", "this is a workbook")]
    [InlineData("PAR1", "this is a Parquet file")]
    [InlineData("<!doctype html>", "this is HTML")]
    [InlineData(Sample.Text, "this is a job, not a result")]
    [InlineData("// Mine\n{ \"formatVersion\": 1, \"discount\": {}, }", "this is a job, not a result")]
    [InlineData("""{ "id": "a", "status": "running" }""", "this is not a result")]
    [InlineData("""{ "formatVersion": 2, "status": "succeeded" }""", "formatVersion 2 needs a newer release")]
    [InlineData("""{ "formatVersion": "1", "status": "succeeded" }""", "formatVersion must be the number 1")]
    [InlineData("""{ "formatVersion": 1, "status": "succeeded" }""", "damaged: a key is missing")]
    [InlineData("{ \"formatVersion\": 1, \"status\": \"succeeded\",\n  oops }", "line 2, column 3: this is not valid JSON")]
    [InlineData("{ \"formatVersion\": 1, \"status\": \"succeeded\" }\n{}", "line 2, column 1: this is not valid JSON")]
    public void A_file_that_is_not_a_result_is_named_for_what_it_is(string text, string cause) => Assert.Contains(cause, Refusal(text));

    [Fact]
    public void A_result_that_is_cut_anywhere_is_refused_as_cut_short() =>
        Gen.Int[1, Text.TrimEnd().Length - 1].ForAll(200, length => Assert.Contains("cut short", Refusal(Text[..length])));

    [Fact]
    public void A_damaged_trade_is_found_before_the_result_is_used() =>
        Assert.StartsWith("saved.json: this result is damaged", Refusal(Sample.With("\"value\"", "\"valu\"", Text)));

    [Theory]
    [InlineData(""" "pv": { "value": 1, "gridError": -1E+999 } """, "a number is too large")]
    [InlineData(""" "t": { "columns": ["x"], "rows": [[1e999]] } """, "a number is too large")]
    [InlineData(""" "t": { "columns": ["x", "y"], "rows": [[1, 2], [3]] } """, "the table \"t\" has a row with too few or too many cells")]
    [InlineData(""" "t": { "columns": [null], "rows": [[1]] } """, "the table \"t\" has a column without a name")]
    public void Converting_and_comparing_refuse_the_same_damage(string member, string cause)
    {
        var damaged = TinyResult.Book(TinyResult.Trade("a", member));

        Assert.Equal($"saved.json: this result is damaged: {cause}", Refusal(damaged));
        Assert.EndsWith(cause, Assert.Throws<InvalidJobException>(() => TinyResult.Diff(damaged, damaged)).Message);
    }

    [Theory]
    [InlineData("\"seed\": 42", "\"seed\": 43", null)]
    [InlineData("\"swap\"", "\"other\"", "only the result has trade \"swap\"")]
    [InlineData("\"trades\": [", "\"trades\": [ { \"id\": \"b\", \"type\": \"bond\", \"maturity\": 1 },", "only the job has trade \"b\"")]
    [InlineData("Société", "Other", "only the result has issuer \"Société\"")]
    [InlineData("\"method\"", "\"totals\": {}, \"method\"", "only the job has totals")]
    public void A_job_with_other_ids_is_not_the_results(string old, string replacement, string sign) =>
        Assert.Equal(sign, JobMismatch.Find(Sample.Parse(Sample.With(old, replacement)), Read(Text).Document));

    [Fact]
    public void A_job_with_another_model_is_not_the_results()
    {
        var sign = JobMismatch.Find(Sample.Parse(Sample.Text), Read(Sample.With("longRunMean", "barrier", Text)).Document);

        Assert.Equal("they give issuer \"Société\" different models", sign);
    }

    [Fact]
    public void The_result_of_a_job_that_could_not_be_run_fits_any_job() =>
        Assert.Null(JobMismatch.Find(Sample.Parse(Sample.Text), Read(Outcome.Failure("jobLost", "lost").Json).Document));

    private static SavedResult Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private static SavedResult Read(byte[] content) => SavedResult.Read(new MemoryStream(content), "saved.json");

    private static string Refusal(string text) => Assert.Throws<InvalidJobException>(() => Read(text).CheckSections()).Message;
}
