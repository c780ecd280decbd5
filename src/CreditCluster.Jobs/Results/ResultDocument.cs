using System.Buffers;
using System.Text.Json;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Work;
using static System.FormattableString;

namespace CreditCluster.Jobs.Results;

/// <summary>
/// A result read back from its JSON, for tables and reports. Trades and issuers are parsed only when they are used.
/// </summary>
public sealed class ResultDocument
{
    private readonly List<JsonMember> trades = [];
    private readonly List<JsonMember> issuers = [];
    private readonly Dictionary<string, JsonElement> sections = [];

    private ResultDocument(ReadOnlySequence<byte> json)
    {
        foreach (var (section, members) in JsonMember.Split(json))
        {
            if (section.Name == "trades")
                trades = members;
            else if (section.Name == "issuers")
                issuers = members;
            else
                sections[section.Name] = Parse(section);
        }
    }

    public JobStatus Status => Names.All<JobStatus>()[sections["status"].GetString()!];

    public int TradeCount => trades.Count;

    public IReadOnlyList<string> TradeIds => trades.ConvertAll(trade => trade.Name);

    public IEnumerable<TradeResult> Trades => trades.Select(ReadTrade);

    /// <summary>The total over all trades, and then each label's groups; empty if the job asked for none.</summary>
    public IReadOnlyList<TotalResult> Totals =>
        field ??= sections.TryGetValue("totals", out var totals) ? [.. ReadTotals(totals)] : [];

    /// <summary>The currency of the totals; null if there are none, or the job names no currency.</summary>
    public string? ReportingCurrency =>
        sections.TryGetValue("reportingCurrency", out var currency) ? currency.GetString() : null;

    /// <summary>The calibration of the short rate, if any, and then of each calibrated issuer and index.</summary>
    public IEnumerable<CalibrationResult> Calibrations
    {
        get
        {
            if (sections.TryGetValue("shortRate", out var rate))
                yield return ReadCalibration(issuer: null, rate);

            // Only a calibrated model's fit has the figure "starts".
            foreach (var issuer in issuers.Where(issuer => issuer.Value.ToArray().IndexOf("\"starts\""u8) >= 0))
                yield return ReadCalibration(issuer.Name, Parse(issuer));

            static bool HasStarts(JsonProperty index) => Optional(index.Value.GetProperty("fit"), "starts") is not null;
            foreach (var index in IndexMembers.Where(HasStarts))
                yield return ReadCalibration(index.Name, index.Value);
        }
    }

    public IEnumerable<ModelDocument> Issuers => issuers.Select(issuer => ReadModel(issuer.Name, Parse(issuer)));

    public IReadOnlyList<ModelDocument> Indices =>
        [.. IndexMembers.Select(index => ReadModel(index.Name, index.Value))];

    /// <summary>The short rate's model; null unless it was calibrated.</summary>
    public ModelDocument? ShortRate =>
        sections.TryGetValue("shortRate", out var rate) ? ReadModel("shortRate", rate) : null;

    public IReadOnlyList<Notice> Warnings => [.. sections["warnings"].EnumerateArray().Select(ReadNotice)];

    public IReadOnlyList<Notice> Errors => [.. sections["errors"].EnumerateArray().Select(ReadNotice)];

    public string Fingerprint => sections["fingerprint"].GetString()!;

    public RunFacts? Run => sections.TryGetValue("run", out var run) ? ReadRun(run) : null;

    private IEnumerable<JsonProperty> IndexMembers =>
        sections.TryGetValue("indices", out var indices) ? indices.EnumerateObject() : [];

    public static ResultDocument Parse(ReadOnlyMemory<byte> json) => new(new ReadOnlySequence<byte>(json));

    /// <summary>Reads a result that is held in consecutive parts.</summary>
    public static ResultDocument Parse(IReadOnlyList<ReadOnlyMemory<byte>> parts) => new(parts.AsSequence());

    /// <summary>Parses only the trades whose ids are wanted.</summary>
    internal List<TradeResult> ReadTrades(Func<string, bool> isWanted) =>
        [.. trades.Where(trade => isWanted(trade.Name)).Select(ReadTrade)];

    private static ModelDocument ReadModel(string id, JsonElement model)
    {
        var parameters = model.GetProperty("parameters").EnumerateObject()
            .Where(member => member.Value.ValueKind != JsonValueKind.String);
        var fitMembers = Optional(model, "fit")?.EnumerateObject().ToList() ?? [];
        var fit = fitMembers.ToLookup(member => member.Value.ValueKind);
        var figures = fit[JsonValueKind.Number]
            .Select(figure => KeyValuePair.Create(figure.Name, figure.Value.GetDouble()));
        return new ModelDocument(
            id,
            [.. parameters.Select(member => new Parameter(member.Name, ReadSteps(member.Value)))],
            new OrderedDictionary<string, double>(figures),
            [.. fit[JsonValueKind.Object].Select(ReadTable)],
            Optional(model, "hazard") is { } hazard ? ReadSteps(hazard) : null);
    }

    private static PiecewiseConstant ReadSteps(JsonElement steps) => steps.ValueKind == JsonValueKind.Number
        ? steps.GetDouble()
        : new PiecewiseConstant(steps.EnumerateArray().Select(step => (step[0].GetDouble(), step[1].GetDouble())));

    private static CalibrationResult ReadCalibration(string? issuer, JsonElement json)
    {
        var model = ReadModel(issuer ?? "", json);
        var parameters =
            from parameter in model.Parameters
            from step in parameter.Value.Pieces
            let bucket = double.IsFinite(step.Until) ? Invariant($"{step.Until}") : null
            select new MeasureResult(parameter.Name, step.Value, StdError: null, bucket);
        var figures =
            from figure in model.Figures
            where figure.Key != "starts"
            select new MeasureResult(figure.Key, figure.Value, StdError: null);
        return new CalibrationResult(issuer, [.. parameters, .. figures]);
    }

    private static TradeResult ReadTrade(JsonMember written)
    {
        using var trade = JsonDocument.Parse(written.Value);
        var method = Optional(trade.RootElement, "method")?.GetString();
        var members = trade.RootElement.EnumerateObject()
            .Where(member => member.Value.ValueKind == JsonValueKind.Object);
        return new TradeResult(written.Name, method, [.. members.Where(IsMeasure).SelectMany(ReadMeasure)])
        {
            Tables = [.. members.Where(member => !IsMeasure(member)).Select(ReadTable)],
        };
    }

    private static IEnumerable<TotalResult> ReadTotals(JsonElement totals) =>
        totals.EnumerateObject().SelectMany(member => member.NameEquals(TotalsRequest.All)
            ? [ReadTotal(label: null, member)]
            : member.Value.EnumerateObject().Select(group => ReadTotal(member.Name, group)));

    private static TotalResult ReadTotal(string? label, JsonProperty total)
    {
        var measures = total.Value.EnumerateObject().Where(member => member.Value.ValueKind == JsonValueKind.Object);
        var trades = total.Value.GetProperty(TotalResult.TradesKey).GetInt32();
        var missing = total.Value.GetProperty(TotalResult.MissingKey).GetInt32();
        return new TotalResult(label, total.Name, [.. measures.SelectMany(ReadMeasure)], trades, missing);
    }

    /// <summary>Tells a measure from a table. A bucket may have any name, also "rows", but is never a list.</summary>
    private static bool IsMeasure(JsonProperty member) =>
        Optional(member.Value, "rows") is not { ValueKind: JsonValueKind.Array };

    private static Table ReadTable(JsonProperty table)
    {
        var columns = table.Value.GetProperty("columns").EnumerateArray().Select(column => column.GetString()!);
        var rows = table.Value.GetProperty("rows").EnumerateArray()
            .Select(row => row.EnumerateArray().Select(cell => cell.GetDouble()).ToArray());
        return new Table(table.Name, [.. columns], [.. rows]);
    }

    /// <summary>Reads a measure's one value, or its value for each bucket. A bucket may be named "value".</summary>
    private static IEnumerable<MeasureResult> ReadMeasure(JsonProperty measure) =>
        Optional(measure.Value, "value") is not { ValueKind: JsonValueKind.Number }
            ? measure.Value.EnumerateObject().Select(bucket => ReadValue(measure.Name, bucket.Value, bucket.Name))
            : [ReadValue(measure.Name, measure.Value, bucket: null)];

    private static MeasureResult ReadValue(string name, JsonElement value, string? bucket) =>
        new(name, value.GetProperty("value").GetDouble(), Optional(value, "stdError")?.GetDouble(), bucket)
        {
            GridError = Optional(value, "gridError")?.GetDouble(),
        };

    private static Notice ReadNotice(JsonElement notice) => new(
        notice.GetProperty("code").GetString()!,
        notice.GetProperty("message").GetString()!,
        Optional(notice, "issuer")?.GetString(),
        Optional(notice, "trade")?.GetString());

    private static RunFacts ReadRun(JsonElement run) => new(
        run.GetProperty("seconds").GetDouble(),
        run.GetProperty("simulationSeconds").GetDouble(),
        run.GetProperty("paths").GetInt64(),
        run.GetProperty("pathSteps").GetDecimal(),
        run.GetProperty("vectorBits").GetInt32(),
        run.GetProperty("nodes").EnumerateObject()
            .ToDictionary(node => node.Name, node => node.Value.GetProperty("batches").GetInt64()))
    {
        Convergence = [.. Optional(run, "convergence")?.EnumerateObject().Select(ReadTable) ?? []],
        Release = Optional(run, "release")?.GetString(),
    };

    private static JsonElement? Optional(JsonElement parent, string key) =>
        parent.TryGetProperty(key, out var value) ? value : null;

    private static JsonElement Parse(JsonMember member) => JsonElement.Parse(member.Value.ToArray());
}
