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
/// the better one. A series that starts from an earlier fit has one leaf, which makes all the starts that it needs.
/// </summary>
internal sealed class CalibrationStage
{
    private const int RateSeries = 0;

    /// <summary>
    /// A unit may have to repeat start 0, against which the others are given up. So it takes 2⁴ searches if they are
    /// quick, and otherwise 2².
    /// </summary>
    private const int QuickLevel = 4;

    private const int SlowLevel = 2;

    /// <summary>The greatest cost of a quick search.</summary>
    private const double MaxQuickCost = 8;

    /// <summary>What an issuer's option adds to the cost of a search, where all the CDS quotes cost 1.</summary>
    private const double OptionCost = 0.25;

    /// <summary>The same for a cap or an index's option.</summary>
    private const double SlowQuoteCost = 5;

    /// <summary>The cost of a calibration from an earlier fit, in searches.</summary>
    private const double WarmStartCost = 3;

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
        Series OfIssuer(Issuer issuer) => SeriesOf(
            issuer.CopyIndex > 0 ? 0 : starts, 1 + OptionCost * issuer.OptionQuotes.Length, EarlierFitOf(issuer));
        Series OfIndex(CreditIndex index) => SeriesOf(
            (index.Model as IntensityIndexModel)?.Calibration?.Starts ?? 0,
            1 + SlowQuoteCost * index.OptionQuotes.Length,
            EarlierFitOf(index));

        var caps = job.Rate?.Caps.Length ?? 0;
        var rateSeries = SeriesOf(caps > 0 ? job.Rate!.Settings.Starts : 0, SlowQuoteCost * caps, job.EarlierFits.Rate);
        firstIndexSeries = 1 + (starts > 0 ? job.Issuers.Length : 0);
        Series[] allSeries =
            [rateSeries, .. starts > 0 ? job.Issuers.Select(OfIssuer) : [], .. job.Indices.Select(OfIndex)];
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

        if (EarlierFitOf(unit.Series) is { } earlier)
            return Encode(calibrator.RunFrom(earlier, cancellation));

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
        StartsMade = result.StartsMade ?? 0,
    }.ToByteArray();

    private static SearchResult Decode(ReadOnlySpan<byte> bytes)
    {
        var best = BestStart.Parser.ParseFrom(bytes);
        return new SearchResult(best.Start, (Convergence)best.Convergence, best.Score, [.. best.Point])
        {
            StartsMade = best.StartsMade > 0 ? best.StartsMade : null,
        };
    }

    private static Series SeriesOf(int starts, double searchCost, EarlierFit? earlier) => earlier is null
        ? new Series(starts, searchCost > MaxQuickCost ? SlowLevel : QuickLevel, searchCost)
        : new Series(Math.Min(starts, 1), Level: 0, WarmStartCost * searchCost);

    private EarlierFit? EarlierFitOf(Issuer issuer) => job.EarlierFits.Issuers.GetValueOrDefault(issuer.Id);

    private EarlierFit? EarlierFitOf(CreditIndex index) => job.EarlierFits.Indices.GetValueOrDefault(index.Id);

    private EarlierFit? EarlierFitOf(int series)
    {
        if (series == RateSeries)
            return job.EarlierFits.Rate;

        return series >= firstIndexSeries
            ? EarlierFitOf(job.Indices[series - firstIndexSeries])
            : EarlierFitOf(job.Issuers[series - 1]);
    }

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
