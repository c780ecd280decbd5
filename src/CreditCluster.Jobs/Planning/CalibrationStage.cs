using CreditCluster.Jobs.Definition;
using CreditCluster.Numerics.Optimisation;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Paths;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The stage that searches for model parameters. Its first series is the short rate's, and each later series is one
/// issuer's, or after those one index's. Each leaf is a search from one starting point, and merging two results keeps
/// the better one.
/// </summary>
internal sealed class CalibrationStage
{
    private const int RateSeries = 0;

    /// <summary>
    /// A search on CDS quotes alone takes milliseconds, so in a job with many, a unit takes up to 2⁴ searches.
    /// </summary>
    private const int MaxUnitLevel = 4;

    /// <summary>Searches share a unit only if the stage still has about this many units.</summary>
    private const int MinUnits = 64;

    /// <summary>What one option or cap adds to the cost of a search, where all the CDS quotes cost 1.</summary>
    private const double OptionCost = 5;

    /// <summary>About this many Monte Carlo path steps have a cost of 1. It only weights the progress.</summary>
    private const double StepsPerCost = 1e6;

    /// <summary>The largest fraction of a job's reported progress that this stage can have.</summary>
    private const double MaxProgressShare = 0.9;

    private readonly Job job;
    private readonly int firstIndexSeries;

    public CalibrationStage(Job job)
    {
        this.job = job;
        var starts = job.Calibration?.Starts ?? 0;
        var level = Math.Min((int)long.Log2((long)starts * job.Issuers.Length / MinUnits), MaxUnitLevel);
        Series SeriesOf(Issuer issuer) => new(
            Leaves: issuer.CopyIndex > 0 ? 0 : starts,
            Level: issuer.OptionQuotes.Length > 0 ? 0 : level,
            LeafCost: 1 + OptionCost * issuer.OptionQuotes.Length);

        var caps = job.Rate?.Caps.Length ?? 0;
        var rateSeries = new Series(caps > 0 ? job.Rate!.Settings.Starts : 0, Level: 0, OptionCost * caps);
        firstIndexSeries = 1 + (starts > 0 ? job.Issuers.Length : 0);
        Series[] allSeries =
            [rateSeries, .. starts > 0 ? job.Issuers.Select(SeriesOf) : [], .. job.Indices.Select(SeriesOfIndex)];
        var cost = allSeries.Sum(series => series.Cost);
        Stage = new Stage(allSeries, cost == 0 ? 0 : MaxProgressShare * cost / (cost + SimulationCost(job)));
    }

    public Stage Stage { get; }

    /// <summary>Keeps the better of two encoded search results.</summary>
    public static byte[] Merge(byte[] left, byte[] right) => Decode(right).Beats(Decode(left)) ? right : left;

    /// <summary>Runs the unit's searches, and returns the best result.</summary>
    public byte[] Run(Unit unit, CancellationToken cancellation)
    {
        Calibrator calibrator;
        try
        {
            calibrator = CalibratorOf(unit.Series);
        }
        catch (PricingException)
        {
            // The next stage meets the same error, and reports it.
            return Encode(new SearchResult(0, Convergence.Undefined, 0, []));
        }

        // The comparison of results is not quite transitive, so a unit merges along the aggregator's binary tree.
        byte[] BestUnder(long first, int level)
        {
            if (level == 0)
                return Encode(calibrator.Run((int)first, cancellation));

            var left = BestUnder(first, level - 1);
            var middle = first + (1L << (level - 1));
            return middle < Stage.Series[unit.Series].Leaves ? Merge(left, BestUnder(middle, level - 1)) : left;
        }

        return BestUnder(unit.First, unit.Level);
    }

    /// <summary>Plans the bootstrap stage from the best search result of each series.</summary>
    public BootstrapStage Finish(Blob output)
    {
        var series = StageOutput.Unpack(output);
        var rate = job.Rate is null ? null : CalibratedRate.Of(job.Rate, Decode(series[RateSeries].Span));
        return new BootstrapStage(
            job,
            rate,
            issuer => Decode(series[issuer + 1].Span),
            index => Decode(series[firstIndexSeries + index].Span),
            Stage.DoneAfter);
    }

    /// <summary>
    /// The estimated cost of the job's simulations. A simulation with a target error may stop at any time, and is
    /// assumed to need at most the default number of paths.
    /// </summary>
    private static double SimulationCost(Job job)
    {
        var settings = job.Simulation;
        var paths = settings.TargetStdError is null
            ? settings.Paths
            : Math.Min(settings.Paths, new SimulationSettings().Paths);
        var simulatedYears = IssuerUsage.Of(job).Sum(usage => usage.SimulatedHorizon ?? 0);
        return simulatedYears * settings.StepsPerYear * paths / StepsPerCost;
    }

    private static byte[] Encode(SearchResult result) => new BestStart
    {
        Start = result.Start,
        Convergence = (int)result.Convergence,
        Score = result.Score,
        Point = { result.Point },
    }.ToByteArray();

    private static SearchResult Decode(ReadOnlySpan<byte> bytes)
    {
        var best = BestStart.Parser.ParseFrom(bytes);
        return new SearchResult(best.Start, (Convergence)best.Convergence, best.Score, [.. best.Point]);
    }

    private static Series SeriesOfIndex(CreditIndex index) => new(
        Leaves: (index.Model as IntensityIndexModel)?.Calibration?.Starts ?? 0,
        Level: 0,
        LeafCost: 1 + OptionCost * index.OptionQuotes.Length);

    private Calibrator CalibratorOf(int series)
    {
        if (series == RateSeries)
            return job.Rate!.CreateCalibrator();

        if (series >= firstIndexSeries)
        {
            var index = job.Indices[series - firstIndexSeries];
            return IndexFitting.CalibratorOf(index, IndexFitting.CurvesOf(index).Market);
        }

        var issuer = job.Issuers[series - 1];
        return issuer.Model.Calibrate(issuer.Bootstrap(), job.Calibration!);
    }
}
