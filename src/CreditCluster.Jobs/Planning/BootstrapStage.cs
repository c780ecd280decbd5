using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Risk;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The stage that bootstraps each issuer's credit curve and its bumped curves, adopts the issuer's calibrated
/// parameters, and checks its model. Each leaf of its first series is one issuer, and of its second one index.
/// </summary>
/// <param name="rate">The short rate; null if interest rates are deterministic.</param>
/// <param name="bestStart">Gives the best search result for an issuer's index, in a job that calibrates.</param>
/// <param name="bestIndexStart">The same for the position of an index.</param>
/// <param name="doneBefore">The fraction of the job that is complete when this stage starts.</param>
internal sealed class BootstrapStage(
    Job job,
    CalibratedRate? rate,
    Func<int, SearchResult> bestStart,
    Func<int, SearchResult> bestIndexStart,
    double doneBefore)
{
    private const int IndexSeries = 1;

    private readonly IssuerUsage[] usages = IssuerUsage.Of(job);

    public Stage Stage { get; } = new(
        [new Series(job.Issuers.Length, BootstrapUnits.Level(job)), new Series(job.Indices.Length, Level: 0)],
        double.Lerp(doneBefore, 1, ShareOfRemainingWork(job)));

    /// <summary>Fits the unit's issuers. A copy of an issuer gets an empty entry, and shares the first's fit.</summary>
    public byte[] Run(Unit unit, CancellationToken cancellation)
    {
        if (unit.Series == IndexSeries)
        {
            var index = job.Indices[unit.First];
            var fitted = IndexFitting.Fit(index, () => bestIndexStart(index.Position), cancellation);
            return new FittedIndices { Indices = { fitted } }.ToByteArray();
        }

        var slice = new FittedIssuers();
        var count = (int)Stage.Series[0].LeavesUnder(unit.First, unit.Level);
        foreach (var index in Enumerable.Range((int)unit.First, count))
            slice.Issuers.Add(job.Issuers[index].CopyIndex > 0 ? new FittedIssuer() : FitIssuer(index, cancellation));

        return slice.ToByteArray();
    }

    /// <summary>Plans the next stage, for the trades whose issuers and short rate could be fitted.</summary>
    public RegressionStage Finish(Blob output)
    {
        var series = StageOutput.Unpack(output);
        var fits = FittedIssuers.Parser.ParseFrom(series[0]).Issuers;
        var issuers = new CalibratedIssuer[job.Issuers.Length];
        foreach (var (index, fit) in fits.Index())
        {
            var issuer = job.Issuers[index];
            issuers[index] = issuer.CopyIndex > 0
                ? issuers[index - 1]
                : new CalibratedIssuer(issuer, fit, rate?.Rate, BumpsOf(index));
        }

        var indexFits = FittedIndices.Parser.ParseFrom(series[IndexSeries]).Indices;
        CalibratedIndex[] indices =
            [.. job.Indices.Zip(indexFits, (index, fit) => new CalibratedIndex(index, fit, job.Risk))];
        var market = new FittedMarket(job, issuers, indices, rate);
        return new RegressionStage(market, market.Valuable(job.UnslicedTrades), Stage.DoneAfter);
    }

    /// <summary>Bootstrapping is negligible beside Monte Carlo, and about a third of an analytic job.</summary>
    private static double ShareOfRemainingWork(Job job) =>
        job.NettingSets.Length > 0 || job.UnslicedTrades.Any(trade => trade.Method == PricingMethod.MonteCarlo)
            ? 0.01
            : 0.3;

    /// <summary>The bootstrapped hazard curve; null for an issuer without quotes.</summary>
    private static StepValues? EncodeCurve(CurveInputs inputs, HazardCurve? curve) =>
        inputs.Quotes.Length == 0 ? null : Messages.Of(curve!.Hazard);

    /// <summary>Bootstraps the bumped inputs. If that fails, or the model does, the sensitivity is left out.</summary>
    private static BumpedCurve BootstrapBumped(CreditModel model, Bump bump, CurveInputs inputs, Action<Warning> warn)
    {
        try
        {
            var curve = inputs.BuildCurve();
            bump.Apply(model).Apply(inputs, curve);
            return new BumpedCurve { IsFitted = true, Curve = EncodeCurve(inputs, curve) };
        }
        catch (PricingException error)
        {
            warn(NoRisk.AfterBump(NoRisk.NameOf(bump), error));
            return new BumpedCurve();
        }
    }

    private FittedIssuer FitIssuer(int index, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var issuer = job.Issuers[index];
        var fitted = new FittedIssuer();
        List<Warning> warnings = [];
        try
        {
            var quotes = issuer.Bootstrap(warnings.Add);
            var calibrated = job.Calibration is { } settings
                ? issuer.Model.Calibrate(quotes, settings).Accept(bestStart(index))
                : null;
            var model = calibrated is null ? issuer.Model : issuer.Model.WithParameters(calibrated.Values);
            var modelled = model.Apply(issuer.Inputs, quotes.Curve, rate?.Rate);
            fitted.Curve = EncodeCurve(issuer.Inputs, quotes.Curve);
            fitted.Parameters.AddRange(calibrated?.Values.Select(Messages.Of) ?? []);

            var horizon = Math.Max(usages[index].Horizon, calibrated is null ? 0 : quotes.Horizon);
            if (model.Parameters.Length > 0 && FitReport.Of(modelled, quotes, horizon) is { Figures.Count: > 0 } fit)
            {
                var starts = calibrated is null ? null : bestStart(index).StartsMade ?? job.Calibration?.Starts;
                fitted.Fit = Messages.Of(fit, starts);
                warnings.AddRange(calibrated is null ? [] : fit.Warnings.Concat(calibrated.Warnings));
            }

            Bump[] bumps = [.. BumpsOf(index)];
            var checks = new IssuerChecks(job, rate?.Rate, usages[index], bumps);
            warnings.AddRange([.. modelled.Warnings(horizon), .. checks.SimulationWarnings(modelled)]);
            warnings.AddRange(
                [.. checks.FitWarnings(model, quotes), .. checks.RiskWarnings(model, issuer.HasDefaulted)]);
            foreach (var bump in bumps)
            {
                cancellation.ThrowIfCancellationRequested();
                var bumpedInputs = bump.Apply(issuer.Inputs, quotes.Curve);
                fitted.Bumped.Add(BootstrapBumped(model, bump, bumpedInputs, warnings.Add));
            }

            fitted.Warnings.AddRange(warnings.Select(Messages.Of));
            return fitted;
        }
        catch (PricingException error)
        {
            return new FittedIssuer { Error = Messages.Of(error) };
        }
    }

    /// <summary>The bumps for an issuer's sensitivities; none unless a trade on it has a present value.</summary>
    private IEnumerable<Bump> BumpsOf(int index)
    {
        var issuer = job.Issuers[index];
        if (!usages[index].HasPv)
            return [];

        // Nothing on a defaulted issuer depends on a spread or a volatility, so those bumps move nothing and give 0.
        var bumps = Bump.For(job.Risk, issuer.Inputs, issuer.Model);
        var idle = job.Risk.Where(measure => measure is RiskMeasure.Cs01 or RiskMeasure.Vega or RiskMeasure.IssuerCs01);
        return issuer.HasDefaulted
            ? bumps.Concat(idle.Select(measure => new Bump(measure))).OrderBy(bump => bump.Measure)
            : bumps;
    }
}
