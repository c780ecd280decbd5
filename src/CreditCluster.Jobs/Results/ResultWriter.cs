using System.Buffers;
using System.Text.Json;
using CreditCluster.Jobs.Checking;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Curves;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Results;

/// <summary>Writes the result format of docs/results.md.</summary>
internal static class ResultWriter
{
    /// <summary>
    /// A result with more trades or issuers than this is not indented: nobody reads it by eye, and indenting would
    /// double its size.
    /// </summary>
    private const int MaxIndentedEntries = 1000;

    /// <summary>Nor is a result of scenarios, a history or netting sets with more numbers than this.</summary>
    private const int MaxIndentedNumbers = 100_000;

    /// <summary>Issuers are written this many at a time, so that no buffer grows with their number.</summary>
    private const int IssuersPerPart = 1024;

    /// <summary>Joins the result's sections around its trades, whose JSON is copied only to indent it.</summary>
    public static Outcome ToOutcome(JobResult result)
    {
        using var parts = new ResultParts();
        var issuers = result.Issuers.Chunk(IssuersPerPart)
            .Select(chunk => HashingWriter.Members(output => Array.ForEach(chunk, each => WriteIssuer(output, each))));
        parts.Add("{"u8, HashingWriter.Members(output => WriteHead(output, result)));
        parts.Add(",\"issuers\":{"u8, issuers);
        if (result.Indices.Count > 0)
        {
            var indices = result.Indices.Select(index => HashingWriter.Members(output => WriteIssuer(output, index)));
            parts.Add("},\"indices\":{"u8, indices);
        }

        parts.Add("},\"trades\":{"u8, result.Trades);
        parts.Add("}"u8);
        if (result.NettingSets.Count > 0)
            WrittenNettingSets.Write(parts, result.NettingSets);

        parts.Add([], HashingWriter.Members(output => WriteCurrency(output.Writer, result)));
        if (result.Totals.Count > 0)
            TotalsWriter.Write(parts, result.Totals);

        var hash = parts.Hash;
        var hasManyBuckets = result.HasScenarios || result.NettingSets.Count > 0;
        var isShort = Math.Max(result.TradeCount, result.Issuers.Count) <= MaxIndentedEntries
            && !(hasManyBuckets && parts.NumberCount > MaxIndentedNumbers);
        parts.Json.Add(HashingWriter.Members(output => WriteTail(output, hash, result)).Json);
        parts.Add("}\n"u8);
        return new Outcome(result.Status, isShort ? Indented(parts.Json) : parts.Json);
    }

    /// <summary>Writes one trade as a member of the result's <c>trades</c>.</summary>
    public static void WriteTrade(HashingWriter output, TradeResult trade)
    {
        var json = output.Writer;
        json.WriteStartObject(trade.Id);
        json.WriteString("method"u8, trade.Method);
        MeasureWriter.Write(output, trade.Measures);
        for (var table = 0; table < trade.Tables.Count; table++)
            WriteTable(output, trade.Tables[table]);

        json.WriteEndObject();
    }

    private static ReadOnlyMemory<byte>[] Indented(List<ReadOnlyMemory<byte>> compact)
    {
        using var document = JsonDocument.Parse(compact.AsSequence());
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Outcome.JsonOptions))
            document.WriteTo(json);

        buffer.Write("\n"u8);
        return [buffer.WrittenMemory];
    }

    private static void WriteHead(HashingWriter output, JobResult result)
    {
        var json = output.Writer;
        json.WriteNumber("formatVersion", Outcome.FormatVersion);
        json.WriteString("status", Names.Of(result.Status));
        if (result.ShortRate is not { } rate)
            return;

        json.WriteStartObject("shortRate");
        WriteModel(output, rate);
        json.WriteEndObject();
    }

    private static void WriteCurrency(Utf8JsonWriter json, JobResult result)
    {
        if (result.ReportingCurrency is { } currency)
            json.WriteString("reportingCurrency", currency);
    }

    /// <summary>Writes the members that follow the hashed ones. Their numbers are not in the fingerprint.</summary>
    private static void WriteTail(HashingWriter unhashed, string hash, JobResult result)
    {
        WriteNotices(unhashed.Writer, "warnings", result.Warnings);
        WriteNotices(unhashed.Writer, "errors", result.Errors);
        unhashed.Writer.WriteString("fingerprint", "sha256:" + hash);
        if (result.Run is { } run)
            WriteRun(unhashed, run);
    }

    private static void WriteIssuer(HashingWriter output, IssuerResult issuer)
    {
        var json = output.Writer;
        json.WriteStartObject(issuer.Id);
        WriteModel(output, issuer.Model);
        if (issuer.Hazard is { } hazard)
            WriteSteps(output, "hazard", hazard);

        json.WriteEndObject();
    }

    private static void WriteModel(HashingWriter output, ModelResult model)
    {
        var json = output.Writer;
        json.WriteStartObject("parameters");
        foreach (var (name, steps) in model.Parameters)
            WriteSteps(output, name, steps);

        foreach (var (key, word) in model.Choices)
            json.WriteString(key, word);

        json.WriteEndObject();
        if (model.Fit is not { } fit)
            return;

        json.WriteStartObject("fit");
        foreach (var (name, value) in fit.Figures)
            output.Write(name, value);

        foreach (var table in fit.Tables)
            WriteTable(output, table);

        json.WriteEndObject();
    }

    private static void WriteTable(HashingWriter output, Table table)
    {
        var json = output.Writer;
        json.WriteStartObject(table.Name);
        json.WriteStartArray("columns");
        Array.ForEach(table.Columns, json.WriteStringValue);
        json.WriteEndArray();
        json.WriteStartArray("rows");
        foreach (var row in table.Rows)
            output.WriteList(row);

        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>Writes a constant as a number, and any other step function as [until, value] pairs.</summary>
    private static void WriteSteps(HashingWriter output, string name, PiecewiseConstant steps)
    {
        var json = output.Writer;
        json.WritePropertyName(name);
        if (steps.IsConstant)
        {
            output.Write(steps.InitialValue);
            return;
        }

        json.WriteStartArray();
        foreach (var (until, value) in steps.Pieces)
            output.WriteList([until, value]);

        json.WriteEndArray();
    }

    private static void WriteNotices(Utf8JsonWriter json, string key, IEnumerable<Notice> notices)
    {
        json.WriteStartArray(key);
        foreach (var notice in notices)
        {
            json.WriteStartObject();
            json.WriteString("code", notice.Code);
            if (notice.Issuer is not null)
                json.WriteString("issuer", notice.Issuer);

            if (notice.Trade is not null)
                json.WriteString("trade", notice.Trade);

            json.WriteString("message", notice.Message);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteRun(HashingWriter output, RunFacts run)
    {
        var json = output.Writer;
        json.WriteStartObject("run");
        json.WriteString("release", run.Release);
        json.WriteNumber("seconds", Math.Round(run.Seconds, 6));
        json.WriteNumber("simulationSeconds", Math.Round(run.SimulationSeconds, 6));
        json.WriteNumber("paths", run.Paths);
        json.WriteNumber("pathSteps", run.PathSteps);
        json.WriteNumber("vectorBits", run.VectorBits);
        if (run.Convergence.Count > 0)
        {
            json.WriteStartObject("convergence");
            foreach (var table in run.Convergence)
                WriteTable(output, table);
            json.WriteEndObject();
        }

        json.WriteStartObject("nodes");
        foreach (var (node, batches) in run.Batches.OrderBy(node => node.Key, StringComparer.Ordinal))
        {
            json.WriteStartObject(node);
            json.WriteNumber("batches", batches);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }
}
