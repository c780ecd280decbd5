using CreditCluster.Jobs.Work;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Simulation;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The stage that bootstraps each issuer's curves, those for risk too, takes its calibrated parameters, and checks its model. A leaf
/// is an issuer.
/// </summary>
/// <param name="rate">Null where interest rates are certain.</param>
/// <param name="bestStart">Of an issuer, in a job that calibrates.</param>
/// <param name="doneBefore">The share of the job that the earlier stage was.</param>
internal sealed class Fitting(Job job, ReadyRate? rate, Func<int, Attempt> bestStart, double doneBefore)
{
    private const int Level = 6;

    private static readonly Warning FitIgnoresRate = new(
        "fitIgnoresRate", "it is calibrated with certain interest rates, so under the correlated short rate its trades miss its quotes");

    private static readonly Warning CurveIgnored = new(
        "curveIgnored", "the model takes nothing from the issuer's curve, and so does not reprice it; \"calibration\" would fit it");

    private static readonly Warning NoSpreadRisk = new(
        "curveIgnored", "its risk to the quotes is 0: a bump keeps the model's parameters, and the model takes nothing else from them");

    private readonly IssuerUse[] uses = IssuerUse.Of(job);

    /// <summary>Beside any simulation this stage is nothing. Beside closed forms it is about a third of the work.</summary>
    public Stage Stage { get; } = new(
        [new Series(job.Issuers.Length, Level)],
        double.Lerp(doneBefore, 1, job.Trades.Any(trade => trade.Method == PricingMethod.MonteCarlo) ? 0.01 : 0.3));

    public ReadyRate? Rate => rate;

    public byte[] Run(Unit unit, CancellationToken cancellation)
    {
        var slice = new FittedIssuers();
        foreach (var issuer in Enumerable.Range((int)unit.First, (int)Stage.Series[0].LeavesUnder(unit.First, unit.Level)))
            slice.Issuers.Add(job.Issuers[issuer].Copy > 0 ? new FittedIssuer() : Fit(issuer, cancellation));

        return slice.ToByteArray();
    }

    public Piloting Finish(Blob output)
    {
        var issuers = new ReadyIssuer[job.Issuers.Length];
        foreach (var (index, fit) in FittedIssuers.Parser.ParseFrom(StageOutput.Unpack(output)[0]).Issuers.Index())
        {
            var issuer = job.Issuers[index];
            issuers[index] = issuer.Copy > 0 ? issuers[index - 1] : new ReadyIssuer(issuer, fit, rate?.Rate, BumpsOf(index));
        }

        var failedRate = rate is { Error: not null } ? job.Rate!.Expected : null;
        bool AreFitted(int[] members) => Array.TrueForAll(members, member => issuers[member].Fit.Error is null);
        var fitted = job.Trades.Select(trade => trade.Issuers).Distinct().Where(AreFitted).ToHashSet();
        var trades = Array.FindAll(job.Trades, trade => fitted.Contains(trade.Issuers) && failedRate?.Affects(trade.Terms) != true);
        return new Piloting(job, issuers, trades, Stage.DoneAfter);
    }

    private static StepValues? Encode(CurveInputs inputs, HazardCurve? curve) =>
        inputs.Quotes.Length == 0 ? null : Remarks.Of(curve!.Hazard);

    private static BumpedCurve Refit(CreditModel model, Bump bump, CurveInputs inputs, Action<Warning> warn)
    {
        try
        {
            var curve = inputs.Build();
            bump.Apply(model).Apply(inputs, curve);
            return new BumpedCurve { IsFitted = true, Curve = Encode(inputs, curve) };
        }
        catch (PricingException error)
        {
            var measure = $"{Names.Of(bump.Measure)} {bump.Bucket?.Name}".TrimEnd();
            warn(new Warning(Remarks.NoRisk, $"{measure} is left out, because after its bump {error.Message}"));
            return new BumpedCurve();
        }
    }

    private FittedIssuer Fit(int index, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (issuer, fitted) = (job.Issuers[index], new FittedIssuer());
        List<Warning> warnings = [];
        try
        {
            var quotes = issuer.Quotes(warnings.Add);
            var calibrated = job.Calibration is { } settings ? issuer.Model.Calibrate(quotes, settings).Accept(bestStart(index)) : null;
            var model = calibrated is null ? issuer.Model : issuer.Model.With(calibrated.Values);
            var modelled = model.Apply(issuer.Inputs, quotes.Curve, rate?.Rate);
            fitted.Curve = Encode(issuer.Inputs, quotes.Curve);
            fitted.Parameters.AddRange(calibrated?.Values.Select(Remarks.Of) ?? []);
            var horizon = Math.Max(uses[index].Horizon, calibrated is null ? 0 : quotes.Horizon);
            if (model.Parameters.Length > 0 && Pricing.Calibration.Fit.Of(modelled, quotes, horizon) is { Figures.Count: > 0 } fit)
            {
                fitted.Fit = Remarks.Of(fit, job.Calibration);
                warnings.AddRange(calibrated is null ? [] : fit.Complaints.Concat(calibrated.Warnings));
            }

            warnings.AddRange(modelled.Warnings(horizon).Concat(Check(index, model, modelled)));
            foreach (var bump in BumpsOf(index))
            {
                cancellation.ThrowIfCancellationRequested();
                fitted.Bumped.Add(Refit(model, bump, bump.Apply(issuer.Inputs, quotes.Curve), warnings.Add));
            }

            fitted.Warnings.AddRange(warnings.Select(Remarks.Of));
            return fitted;
        }
        catch (PricingException error)
        {
            return new FittedIssuer { Error = Remarks.Of(error) };
        }
    }

    private IEnumerable<Bump> BumpsOf(int issuer) =>
        uses[issuer].HasPv ? Bump.For(job.Risk, job.Issuers[issuer].Inputs.Quotes, job.Issuers[issuer].Model) : [];

    /// <exception cref="PricingException">The job's scheme cannot simulate the model as it was fitted.</exception>
    private IEnumerable<Warning> Check(int index, CreditModel model, ModelledIssuer issuer)
    {
        List<Warning> warnings = [];
        if (uses[index].SimulatedHorizon is { } horizon)
        {
            var scheme = job.Simulation.Scheme;
            if ((model.Objection(scheme, horizon, rate?.Rate) ?? issuer.Objection(scheme, horizon)) is { } objection)
                throw new PricingException("noScheme", objection);
            warnings.AddRange(IssuerBook.Warnings(issuer, job.Simulation, uses[index].IsInSimulatedBasket));
        }

        if (job.Calibration is not null && rate?.Rate is { Correlation: not 0 })
            warnings.Add(FitIgnoresRate);
        if (!model.FollowsCurve && job.Calibration is null && job.Issuers[index].Inputs is { Quotes: not [] } or { Hazard: not null })
            warnings.Add(CurveIgnored);
        if (!model.FollowsCurve && BumpsOf(index).Any(bump => bump.Measure is RiskMeasure.Cs01 or RiskMeasure.BucketedCs01))
            warnings.Add(NoSpreadRisk);

        var lacking = job.Risk.Where(measure => uses[index].HasPv && measure != RiskMeasure.JumpToDefault)
            .Except(BumpsOf(index).Select(bump => bump.Measure));
        return warnings.Concat(lacking.Select(measure => new Warning(
            Remarks.NoRisk,
            $"{Names.Of(measure)} is left out: {(measure == RiskMeasure.Vega ? "the model has no volatility" : "there are no quotes")}")));
    }
}
