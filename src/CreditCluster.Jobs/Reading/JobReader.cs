using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>
/// Turns the JSON tree of a job file into a <see cref="Job"/>. Code beyond this folder sees only typed values, and
/// none of the file's shapes.
/// </summary>
internal static class JobReader
{
    private const int FormatVersion = 1;

    private const string NoIndexToCalibrate = "no index has both the model \"jcir\" and \"optionQuotes\" to fit it to";

    /// <summary>Replaces an invalid valuation date, so that the dates that need one are not reported too.</summary>
    private static readonly DateOnly PlaceholderDate = new(2000, 1, 1);

    /// <summary>What an invalid trade or issuer leads to.</summary>
    private enum OnInvalid
    {
        Reject,
        Skip,
    }

    /// <summary>Reads and checks a job.</summary>
    /// <param name="folder">The folder of the job's input files; null if the job may name none.</param>
    /// <param name="notes">What was assumed about the job file itself.</param>
    public static Job Read(Node root, string? folder, params IEnumerable<string> notes)
    {
        if (root is not ObjectNode written)
        {
            const string Cause = "a job is an object in braces, with \"discount\", \"issuers\" and \"trades\"";
            throw new InvalidJobException(root.Location, Cause);
        }

        var problems = new Problems(root.Location.File);
        problems.Notes.AddRange(notes);
        return Read(written, folder, problems);
    }

    /// <summary>Reads what <see cref="Job.UnslicedJson"/> gave, which may have no trades left.</summary>
    public static Job ReadUnsliced(ReadOnlyMemory<byte> json, SlicedUsage[] slicedUsages) =>
        Read((ObjectNode)JsonParser.Parse(json, "job"), folder: null, new Problems("job"), slicedUsages);

    /// <summary>Reads a job only to record what the readers ask for. The job need not be valid.</summary>
    public static void Record(ObjectNode job, SchemaRecorder recorder)
    {
        try
        {
            Read(job, folder: null, new Problems(job.Location.File) { Recorder = recorder });
        }
        catch (InvalidJobException)
        {
            // The readers have asked for all the job's keys by now.
        }
    }

    /// <summary>Reads the format version and the valuation date, inlines the tables, and then reads the rest.</summary>
    private static Job Read(ObjectNode written, string? folder, Problems problems, SlicedUsage[]? slicedUsages = null)
    {
        var head = new Fields(new Value(written, problems), written);
        if (head.Optional("formatVersion") is { } version && version.Whole(1, int.MaxValue) > FormatVersion)
        {
            var cause = $"formatVersion {version.Display} needs a newer release of this program";
            throw new InvalidJobException(version.Node.Location, cause);
        }

        var valuationDate = head.Optional("valuationDate");
        var calendar = valuationDate is null ? null : new JobCalendar(valuationDate.Date() ?? PlaceholderDate);
        var inlined = TableFiles.Inline(written, new Value(written, problems) { Calendar = calendar }, folder);
        var root = new Value(inlined, problems) { Calendar = calendar };
        return ReadInlined(new Fields(root, inlined), folder, slicedUsages);
    }

    /// <param name="slicedUsages">Null unless the job comes without its slices.</param>
    private static Job ReadInlined(Fields job, string? folder, SlicedUsage[]? slicedUsages)
    {
        var problems = job.Self.Problems;

        // These two keys have been read already, and are only marked as known.
        job.Optional("formatVersion");
        job.Optional("valuationDate");
        job.Optional("$schema")?.Text();
        var name = job.Optional("name")?.Text();
        problems.SkipsInvalidEntries = job.Choice("onInvalid", OnInvalid.Reject) == OnInvalid.Skip;
        var notices = new InputNotices(job, folder);

        var curves = DiscountReader.Read(job.Required("discount"));
        var calibrationValue = job.Optional("calibration");
        var calibration = calibrationValue is null ? null : new CalibrationReader(calibrationValue);
        var issuersById = ReadIssuers(job, curves, calibration?.Settings, notices);
        Issuer[] issuers = [.. issuersById.Values.OfType<Issuer>()];

        var indicesById = new IndexReader(issuersById, curves, calibration?.Settings).Read(job.Optional("indices"));
        CreditIndex[] indices = [.. indicesById.Values.OfType<CreditIndex>()];

        var shortRate = job.Optional("shortRate");
        var rate = ShortRateReader.Read(shortRate, curves.CurveFor(shortRate), calibration?.Settings);
        var hasCaps = rate is { Caps.Length: > 0 };
        var modelled = Array.FindAll(issuers, issuer => issuer.Model is not DeterministicModel);
        var hasModels = job.Has("model") || modelled.Length > 0 || issuers.Length < issuersById.Count;
        Issuer[] calibratedIndices = [.. indices.Where(index => index.IsCalibrated).Select(index => index.AsIssuer())];
        if (hasModels || calibratedIndices.Length > 0 || indices.Length < indicesById.Count)
            calibration?.Check([.. modelled, .. calibratedIndices]);
        else if (!hasCaps)
            calibrationValue?.Report(indices.Length > 0 ? NoIndexToCalibrate : "the job has no \"model\" to calibrate");

        var earlierFits = calibration?.EarlierFits.Match(modelled, indices, rate) ?? EarlierFits.None;
        var modelsAreValid = !problems.IsJobInvalid;
        var method = new MethodReader(job.Optional("method"));
        var totalsReader = new TotalsReader(job.Optional("totals"), job.Optional(HistoryReader.Key));

        // Calibrated parameters are a result in themselves, so a job that calibrates needs no trades.
        var needsTrades = calibration is null && !hasCaps && notices.Trades.Count == 0 && slicedUsages is null;
        var tradeList = needsTrades ? job.Required("trades") : NullIfEmpty(job.Optional("trades"));
        var methods = new MethodChoice(rate?.BeforeCalibration, method.Requested);
        var indexTrades = new IndexTradeReader(indicesById, method.Requested, hasShortRate: shortRate is not null);
        var issuerSets = new IssuerSets(issuersById);
        var hasSets = NettingSetReader.AreIn(job);
        var tradeReader = new TradeReader(
            issuersById, methods, totalsReader, notices, issuerSets, indexTrades, hasSets);
        var chunks = TradeListReader.Read(tradeList, tradeReader);
        Trade[] trades = [.. tradeReader.Trades];
        if (modelsAreValid)
            CheckSimulations(method, tradeList, trades, issuers, rate, isCalibrated: calibration is not null);

        var issuerNames = new IssuerNames(issuersById);
        var scheme = method.Simulation.Scheme;
        var selector = new TradeSelector(hasSets ? trades : [], tradeReader.WithoutValue);
        var setChecks = new NettingSetChecks(issuers, modelsAreValid ? scheme : null, calibration is not null);
        var sets = new NettingSetReader(issuerNames, selector, setChecks);
        sets.Read(job, method.Requested);
        var correlationValue = job.Optional(IntensityCorrelationReader.Key);
        var correlation =
            new IntensityCorrelationReader(issuerNames).Read(correlationValue, scheme, hasSets ? sets.Sets : null);

        var totals = totalsReader.Finish(trades, issuers, notices.Trades);
        var risk = RiskReader.Read(job.Optional("risk"), trades);
        var scenarios = new ScenarioReader(issuerNames, indicesById).Read(job.Optional("scenarios"), trades, hasSets);
        var historyValue = job.Optional(HistoryReader.Key);
        var history = HistoryReader.Read(historyValue, issuerNames, indicesById, hasSpreads: slicedUsages is null);
        totalsReader.CheckSize(history, trades);
        job.Finish();
        problems.ThrowIfAny();
        var currencies = issuers.Select(issuer => issuer.Currency).Concat(indices.Select(index => index.Currency));
        curves.CheckCurrencies(currencies, job.Self);
        UnusedKeys.Warn(job, issuers, trades, rate, risk);
        if (history is not null && slicedUsages is null)
            HistoryWarnings.Add(historyValue!, history, issuers, trades);

        var stored = notices.Rewrite((ObjectNode)job.Self.Node);
        var jsonWith = CompactJson.AroundList(stored, "trades");
        var unslicedWith = history is null
            ? jsonWith
            : CompactJson.AroundList(HistoryReader.WithoutSpreads(stored), "trades");
        var json = jsonWith(chunks.Select(chunk => chunk.Json));
        var unslicedJson = unslicedWith(chunks.Select(chunk => chunk.UnslicedJson));
        InputFile.CheckSize(json.TotalLength(), $"{problems.JobFile}, with its tables written out");
        TradeSlice[] slices = [.. chunks.Select(chunk => chunk.Slice).OfType<TradeSlice>()];
        return new Job(new Blob(json), issuers, trades, method.Simulation)
        {
            Indices = indices,
            Slices = slices,
            SlicedUsages = slicedUsages ?? SlicedUsage.Of(slices, issuers.Length),
            UnslicedJson = Joining(unslicedJson),
            ValuationDate = job.Self.Today,
            RequestedMethod = method.Requested,
            Name = name,
            Warnings = [.. notices.Notes, .. problems.Warnings.ToNotices()],
            Files = problems.Files,
            Risk = risk,
            Scenarios = scenarios,
            Grid = method.Grid,
            Rate = rate,
            Calibration = modelled.Length > 0 ? calibration?.Settings : null,
            EarlierFits = earlierFits,
            Totals = totals,
            History = history,
            NettingSets = [.. sets.Sets],
            SkippedNettingSets = [.. sets.Skipped],
            IntensityCorrelation = correlation,
            SkippedIssuers = [.. notices.Issuers],
            SkippedTrades = [.. notices.Trades, .. tradeReader.Unvalued],
        };
    }

    /// <summary>A function that joins the parts, and holds on to nothing else of the reading.</summary>
    private static Func<ReadOnlyMemory<byte>> Joining(List<ReadOnlyMemory<byte>> parts) => () => parts.Join();

    /// <summary>Reads the job's model and its issuers. The invalid issuers come last, as null.</summary>
    private static OrderedDictionary<string, Issuer?> ReadIssuers(
        Fields job, DiscountCurves curves, CalibrationSettings? calibration, InputNotices notices)
    {
        var models = new ModelReader(job.Optional("model"), calibration?.Fixed);
        var directory = new IssuerDirectory(notices);
        var list = job.Optional("issuers");
        if (list is null && !job.Has("indices"))
            job.MarkMissing("issuers", "\"issuers\" is missing");

        var mayBeEmpty = notices.Issuers.Count > 0 || job.Has("indices");
        IssuerReader.Read(mayBeEmpty ? NullIfEmpty(list) : list, curves, models, directory);
        models.Finish();
        return directory.ById();
    }

    /// <summary>Checks that the Monte Carlo settings suit each simulation group.</summary>
    private static void CheckSimulations(
        MethodReader method, Value? tradeList, Trade[] trades, Issuer[] issuers, RateInputs? rate, bool isCalibrated)
    {
        // Under a calibration, an issuer's parameters are unknown until the job runs.
        Issuer BeforeRun(int index) =>
            isCalibrated ? issuers[index] with { Model = issuers[index].Model.Uncalibrated() } : issuers[index];

        var simulated = trades.Where(trade => trade.Method == PricingMethod.MonteCarlo);
        foreach (var group in simulated.GroupBy(trade => trade.GroupKey))
        {
            var index = group.First().Index;
            var references = index is not null ? [index.AsIssuer()] : group.Key.Issuers.Select(BeforeRun);
            method.CheckSimulation(references, rate?.BeforeCalibration, group, tradeList!);
        }
    }

    private static Value? NullIfEmpty(Value? list) =>
        list?.Node is ListNode { Items: [] } or ChunkedListNode { Count: 0 } ? null : list;
}
