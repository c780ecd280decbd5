using CreditCluster.Jobs.Checking;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Exposure;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Pde;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Definition;

/// <summary>A job that has passed every check that needs no valuation.</summary>
public sealed class Job
{
    /// <summary>The code of a warning about an input file.</summary>
    internal const string InputFileCode = "inputFile";

    internal Job(Blob blob, Issuer[] issuers, Trade[] trades, SimulationSettings simulation)
    {
        Blob = blob;
        Issuers = issuers;
        Trades = trades;
        UnslicedTrades = Array.FindAll(trades, trade => !trade.IsSliced);
        Simulation = simulation;
    }

    /// <summary>The job as it is sent and stored: compact JSON, with the tables that it names inlined.</summary>
    public Blob Blob { get; }

    public string? Name { get; internal init; }

    /// <summary>
    /// The warnings that reading the job gave, such as what was assumed about its input files. They are repeated in the
    /// result.
    /// </summary>
    public IReadOnlyList<Notice> Warnings { get; internal init; } = [];

    /// <summary>The messages of the warnings about input files: what was left out of them, or assumed.</summary>
    public IReadOnlyList<string> Notes =>
        [.. Warnings.Where(warning => warning.Code == InputFileCode).Select(warning => warning.Message)];

    /// <summary>The errors of the issuers, trades and netting sets that the job skips.</summary>
    public IEnumerable<Notice> Errors =>
        SkippedIssuers.Concat(SkippedTrades.Select(trade => trade.Error)).Concat(SkippedNettingSets);

    /// <summary>The paths of the input files that the job names.</summary>
    public IReadOnlyList<string> Files { get; internal init; } = [];

    public int TradeCount => Trades.Length;

    /// <summary>The sensitivities to compute.</summary>
    internal RiskMeasure[] Risk { get; init; } = [];

    /// <summary>The named scenarios, under each of which every trade is revalued.</summary>
    internal Scenario[] Scenarios { get; init; } = [];

    /// <summary>The history for the totals' value at risk; null if there is none. With one, there are totals.</summary>
    internal History? History { get; init; }

    /// <summary>The netting sets whose exposure is simulated. A job that has any has no slices.</summary>
    internal NettingSet[] NettingSets { get; init; } = [];

    /// <summary>The errors of the netting sets that lack a skipped trade or issuer, and so have no value.</summary>
    internal Notice[] SkippedNettingSets { get; init; } = [];

    /// <summary>The correlations of the issuers' Brownian motions in all netting sets.</summary>
    internal IntensityCorrelation IntensityCorrelation { get; init; } = IntensityCorrelation.None;

    /// <summary>The size of the PDE grid.</summary>
    internal GridSize Grid { get; init; } = new();

    /// <summary>How the issuers' models are calibrated; null if they are used as given.</summary>
    internal CalibrationSettings? Calibration { get; init; }

    /// <summary>The earlier fits from which calibrations start.</summary>
    internal EarlierFits EarlierFits { get; init; } = EarlierFits.None;

    /// <summary>The stochastic short rate; null if interest rates are deterministic.</summary>
    internal RateInputs? Rate { get; init; }

    /// <summary>The totals to compute; null if there are none.</summary>
    internal TotalsRequest? Totals { get; init; }

    /// <summary>
    /// The errors of the invalid issuers that are skipped. These are not among <see cref="Issuers"/>.
    /// </summary>
    internal Notice[] SkippedIssuers { get; init; } = [];

    /// <summary>
    /// The trades that are skipped, also for a skipped issuer. These are not among <see cref="Trades"/>.
    /// </summary>
    internal SkippedTrade[] SkippedTrades { get; init; } = [];

    internal Issuer[] Issuers { get; }

    /// <summary>The position of each of <see cref="Issuers"/>, by id.</summary>
    internal Dictionary<string, int> IssuerPositions =>
        field ??= Issuers.Index().ToDictionary(issuer => issuer.Item.Id, issuer => issuer.Index);

    internal CreditIndex[] Indices { get; init; } = [];

    /// <summary>The trades in the job's order. A job that a worker has opened lacks those that are in slices.</summary>
    internal Trade[] Trades { get; }

    /// <summary>The trades that every worker knows: the simulated ones, and those on baskets, indices or "*".</summary>
    internal Trade[] UnslicedTrades { get; }

    /// <summary>The other trades, in the job's order. A job that a worker has opened has none.</summary>
    internal TradeSlice[] Slices { get; init; } = [];

    /// <summary>For each issuer, what the trades in slices need of it.</summary>
    internal SlicedUsage[] SlicedUsages { get; init; } = [];

    /// <summary>Makes the job's JSON without the entries that are in slices.</summary>
    internal Func<ReadOnlyMemory<byte>> UnslicedJson { get; init; } = () => default;

    /// <summary>Null in a job that has none.</summary>
    internal DateOnly? ValuationDate { get; init; }

    /// <summary>The method that the job asks for; null for <c>auto</c>.</summary>
    internal PricingMethod? RequestedMethod { get; init; }

    internal SimulationSettings Simulation { get; }

    /// <summary>What running the job would do, in a few lines for a person.</summary>
    public IEnumerable<string> Describe() => new JobSummary(this).Lines();
}
