using System.Buffers;
using System.Text;
using System.Text.Json;
using CreditCluster.Jobs.Checking;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Work;
using static System.FormattableString;

namespace CreditCluster.Jobs.Results;

/// <summary>
/// A result read back from its JSON, for tables and reports. Its large sections are parsed only when they are used.
/// </summary>
public sealed class ResultDocument
{
    private readonly List<JsonMember> trades = [];
    private readonly List<JsonMember> issuers = [];
    private readonly List<JsonMember> totals = [];
    private readonly List<JsonMember> nettingSets = [];
    private readonly Dictionary<string, JsonElement> sections = [];

    private ResultDocument(ReadOnlySequence<byte> json)
    {
        foreach (var (section, members) in JsonMember.Split(json))
        {
            if (section.Name == "trades")
                trades = members;
            else if (section.Name == "issuers")
                issuers = members;
            else if (section.Name == "totals")
                totals = members;
            else if (section.Name == "nettingSets")
                nettingSets = members;
            else
                sections[section.Name] = Parse(section);
        }
    }

    public JobStatus Status => Names.All<JobStatus>()[sections["status"].GetString()!];

    public int TradeCount => trades.Count;

    public IReadOnlyList<string> TradeIds => trades.ConvertAll(trade => trade.Name);

    public IEnumerable<TradeResult> Trades => TradeNumberReader.Read(trades).Select(trade => trade.ToResult());

    /// <summary>The trades whose text may go beyond ASCII. They are found without parsing the others.</summary>
    public IEnumerable<TradeNumbers> TradesBeyondAscii => TradeNumberReader.Read(trades.Where(MayGoBeyondAscii));

    /// <summary>The trades that have tables, and perhaps others. They are found without parsing the rest.</summary>
    public IEnumerable<TradeResult> TradesWithTables =>
        trades.Where(trade => trade.Contains("\"rows\""u8)).Select(ReadTrade);

    public int NettingSetCount => nettingSets.Count;

    internal IReadOnlyList<string> IssuerIds => issuers.ConvertAll(issuer => issuer.Name);

    internal IReadOnlyList<string> NettingSetIds => nettingSets.ConvertAll(set => set.Name);

    /// <summary>The netting sets that were simulated, in the job's order. Each is parsed as it is reached.</summary>
    public IEnumerable<NettingSetResult> NettingSets => nettingSets.Select(WrittenNettingSets.Read);

    /// <summary>The netting sets whose text may go beyond ASCII. They are found without parsing the others.</summary>
    public IEnumerable<NettingSetResult> NettingSetsBeyondAscii =>
        nettingSets.Where(MayGoBeyondAscii).Select(WrittenNettingSets.Read);

    /// <summary>The total over all trades, and then each label's groups; empty if the job asked for none.</summary>
    public IReadOnlyList<TotalResult> Totals => field ??= [.. WrittenTotals.Read(totals)];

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
            foreach (var issuer in issuers.Where(issuer => issuer.Contains("\"starts\""u8)))
                yield return ReadCalibration(issuer.Name, Parse(issuer));

            static bool HasStarts(JsonProperty index) => index.Value.GetProperty("fit").Optional("starts") is not null;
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

    /// <summary>Parses only the netting sets with the largest CVA, and gives them from the largest.</summary>
    public IEnumerable<NettingSetResult> LargestNettingSets(int maxCount) =>
        nettingSets.OrderByDescending(WrittenNettingSets.ReadCva).Take(maxCount).Select(WrittenNettingSets.Read);

    /// <summary>
    /// Divides the trades, in order, into batches with about so many bytes of JSON. A batch is read only as it is
    /// enumerated, so several threads can each read one.
    /// </summary>
    public IEnumerable<IEnumerable<TradeNumbers>> TradeBatches(int bytes)
    {
        for (var start = 0; start < trades.Count;)
        {
            var end = start;
            for (var length = 0L; end < trades.Count && length < bytes; end++)
                length += trades[end].Text.Length;

            yield return TradeNumberReader.Read(trades.Take(start..end));
            start = end;
        }
    }

    /// <summary>Parses only the trades whose ids are wanted.</summary>
    internal List<TradeResult> ReadTrades(Func<string, bool> isWanted) =>
        [.. trades.Where(trade => isWanted(trade.Name)).Select(ReadTrade)];

    internal TradeResult TradeAt(int position) => ReadTrade(trades[position]);

    internal ModelDocument IssuerAt(int position) => ReadModel(issuers[position].Name, Parse(issuers[position]));

    internal NettingSetResult NettingSetAt(int position) => WrittenNettingSets.Read(nettingSets[position]);

    private static bool MayGoBeyondAscii(JsonMember member)
    {
        foreach (var segment in member.Text)
        {
            if (!Ascii.IsValid(segment.Span) || segment.Span.Contains((byte)'\\'))
                return true;
        }

        return false;
    }

    private static ModelDocument ReadModel(string id, JsonElement model)
    {
        var settings = model.GetProperty("parameters").EnumerateObject();
        var parameters = settings.Where(member => member.Value.ValueKind != JsonValueKind.String);
        var choices = settings.Where(member => member.Value.ValueKind == JsonValueKind.String);
        var fitMembers = model.Optional("fit")?.EnumerateObject().ToList() ?? [];
        var fit = fitMembers.ToLookup(member => member.Value.ValueKind);
        var figures = fit[JsonValueKind.Number]
            .Select(figure => KeyValuePair.Create(figure.Name, figure.Value.GetDouble()));
        return new ModelDocument(
            id,
            [.. parameters.Select(member => new Parameter(member.Name, ReadSteps(member.Value)))],
            new OrderedDictionary<string, double>(figures),
            [.. fit[JsonValueKind.Object].Select(TradeReader.ReadTable)],
            model.Optional("hazard") is { } hazard ? ReadSteps(hazard) : null)
        {
            Choices = [.. choices.Select(choice => (choice.Name, choice.Value.GetString()!))],
        };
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

    private static TradeResult ReadTrade(JsonMember written) => TradeReader.Read(written.Name, written.Value);

    private static Notice ReadNotice(JsonElement notice) => new(
        notice.GetProperty("code").GetString()!,
        notice.GetProperty("message").GetString()!,
        notice.Optional("issuer")?.GetString(),
        notice.Optional("trade")?.GetString());

    private static RunFacts ReadRun(JsonElement run) => new(
        run.GetProperty("seconds").GetDouble(),
        run.GetProperty("simulationSeconds").GetDouble(),
        run.GetProperty("paths").GetInt64(),
        run.GetProperty("pathSteps").GetDecimal(),
        run.GetProperty("vectorBits").GetInt32(),
        run.GetProperty("nodes").EnumerateObject()
            .ToDictionary(node => node.Name, node => node.Value.GetProperty("batches").GetInt64()))
    {
        Convergence = [.. run.Optional("convergence")?.EnumerateObject().Select(TradeReader.ReadTable) ?? []],
        Release = run.Optional("release")?.GetString(),
    };

    private static JsonElement Parse(JsonMember member) => JsonElement.Parse(member.Value.ToArray());
}
