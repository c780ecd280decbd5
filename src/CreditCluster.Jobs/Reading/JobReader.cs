using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables;
using CreditCluster.Pricing;

namespace CreditCluster.Jobs.Reading;

/// <summary>
/// Turns the JSON tree of a job file into a <see cref="Job"/>. Code beyond this folder sees only typed values, and
/// none of the file's shapes.
/// </summary>
internal static class JobReader
{
    private const int FormatVersion = 1;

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

    /// <param name="slicedUsages">Null unless this is a worker's job, which comes without its slices.</param>
    private static Job ReadInlined(Fields job, string? folder, SlicedUsage[]? slicedUsages)
    {
        var problems = job.Self.Problems;
        var isWorkerJob = slicedUsages is not null;

        // These two keys have been read already, and are only marked as known.
        job.Optional("formatVersion");
        job.Optional("valuationDate");
        job.Optional("$schema")?.Text();
        var name = job.Optional("name")?.Text();
        problems.SkipsInvalidEntries = job.Choice("onInvalid", OnInvalid.Reject) == OnInvalid.Skip;
        var notices = new InputNotices(job, folder);

        var market = new MarketReader(job, notices);
        var issuers = market.IssuerNames.Valid;
        var rate = market.Rate;
        var modelsAreValid = !problems.IsJobInvalid;
        var method = new MethodReader(job.Optional("method"));
        var totalsReader = new TotalsReader(job.Optional("totals"), job.Optional(HistoryReader.Key));

        // Calibrated parameters are a result in themselves, so a job that calibrates needs no trades.
        var needsTrades = !market.HasCalibration && !market.HasCaps && notices.Trades.Count == 0 && !isWorkerJob;
        var tradeList = needsTrades ? job.Required("trades") : job.Optional("trades")?.NullIfEmpty();
        var hasSets = NettingSetReader.AreIn(job);
        var tradeReader = new TradeReader(
            market.IssuersById,
            new MethodChoice(rate?.BeforeCalibration, method.Requested),
            totalsReader,
            notices,
            new IssuerSets(market.IssuersById),
            new IndexTradeReader(market.IndicesById, method.Requested, job.Has("shortRate")),
            hasSets);
        var chunks = TradeListReader.Read(tradeList, tradeReader);
        Trade[] trades = [.. tradeReader.Trades];
        if (modelsAreValid)
            CheckSimulations(method, tradeList, trades, market);

        var scheme = method.Simulation.Scheme;
        var selector = new TradeSelector(hasSets ? trades : [], tradeReader.WithoutValue);
        var setChecks = new NettingSetChecks(issuers, modelsAreValid ? scheme : null, market.HasCalibration);
        var sets = new NettingSetReader(market.IssuerNames, selector, setChecks);
        sets.Read(job, method.Requested);
        var correlation = new IntensityCorrelationReader(market.IssuerNames)
            .Read(job.Optional(IntensityCorrelationReader.Key), scheme, hasSets ? sets.Sets : null);

        var totals = totalsReader.Finish(trades, issuers, notices.Trades);
        var risk = RiskReader.Read(job.Optional("risk"), trades);
        var scenarios = new ScenarioReader(market.IssuerNames, market.IndicesById)
            .Read(job.Optional("scenarios"), trades, hasSets);
        var historyValue = job.Optional(HistoryReader.Key);
        var history = HistoryReader.Read(historyValue, market.IssuerNames, market.IndicesById, !isWorkerJob);
        totalsReader.CheckSize(history, trades);
        job.Finish();
        problems.ThrowIfAny();

        market.WarnOfCurrencies();
        UnusedKeys.Warn(job, issuers, trades, rate, risk);
        if (history is not null && !isWorkerJob)
            HistoryWarnings.Add(historyValue!, history, issuers, trades);

        var stored = new StoredJob(notices.Rewrite((ObjectNode)job.Self.Node), chunks, problems.JobFile);
        TradeSlice[] slices = [.. chunks.Select(chunk => chunk.Slice).OfType<TradeSlice>()];
        return new Job(stored.Blob, issuers, trades, method.Simulation)
        {
            Indices = market.Indices,
            Slices = slices,
            SlicedUsages = slicedUsages ?? SlicedUsage.Of(slices, issuers.Length),
            UnslicedJson = stored.UnslicedJson,
            ValuationDate = job.Self.Today,
            RequestedMethod = method.Requested,
            Name = name,
            Warnings = [.. notices.Notes, .. problems.Warnings.ToNotices()],
            Files = problems.Files,
            Risk = risk,
            Scenarios = scenarios,
            Grid = method.Grid,
            Rate = rate,
            Calibration = market.IssuerCalibration,
            EarlierFits = market.EarlierFits,
            Totals = totals,
            History = history,
            NettingSets = [.. sets.Sets],
            SkippedNettingSets = [.. sets.Skipped],
            IntensityCorrelation = correlation,
            SkippedIssuers = [.. notices.Issuers],
            SkippedTrades = [.. notices.Trades, .. tradeReader.Unvalued],
        };
    }

    /// <summary>Checks that the Monte Carlo settings suit each simulation group.</summary>
    private static void CheckSimulations(MethodReader method, Value? tradeList, Trade[] trades, MarketReader market)
    {
        var issuers = market.IssuerNames.Valid;

        // Under a calibration, an issuer's parameters are unknown until the job runs.
        Issuer BeforeRun(int index) => market.HasCalibration
            ? issuers[index] with { Model = issuers[index].Model.Uncalibrated() }
            : issuers[index];

        var simulated = trades.Where(trade => trade.Method == PricingMethod.MonteCarlo);
        foreach (var group in simulated.GroupBy(trade => trade.GroupKey))
        {
            var index = group.First().Index;
            var references = index is not null ? [index.AsIssuer()] : group.Key.Issuers.Select(BeforeRun);
            method.CheckSimulation(references, market.Rate?.BeforeCalibration, group, tradeList!);
        }
    }
}
