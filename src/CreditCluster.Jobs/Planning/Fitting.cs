using CreditCluster.Jobs.Work;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Simulation;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>An issuer after the first stage.</summary>
/// <param name="Modelled">Null if it could not be fitted.</param>
internal sealed record ReadyIssuer(FittedIssuer Fit, ModelledIssuer? Modelled, Scenario[] Scenarios);

/// <summary>The stage that bootstraps each issuer's curves, those for risk too, and checks its model. A leaf is an issuer.</summary>
internal sealed class Fitting(Job job)
{
    private const int Level = 6;

    /// <summary>Beside any simulation this stage is nothing. Beside closed forms it is about a third of the work.</summary>
    public Stage Stage { get; } = new(
        [new Series(job.Issuers.Length, Level)], DoneAfter: job.Trades.Any(trade => trade.Method == PricingMethod.MonteCarlo) ? 0.01 : 0.3);

    public byte[] Run(Unit unit, CancellationToken cancellation)
    {
        var slice = new FittedIssuers();
        foreach (var issuer in Enumerable.Range((int)unit.First, (int)Stage.Series[0].LeavesUnder(unit.First, unit.Level)))
            slice.Issuers.Add(Fit(issuer, cancellation));

        return slice.ToByteArray();
    }

    public ReadyIssuer[] Finish(Blob output) =>
        [.. FittedIssuers.Parser.ParseFrom(StageOutput.Unpack(output)[0]).Issuers.Select((fit, index) => Ready(index, fit))];

    private static FittedCurve? Encode(CurveInputs inputs, HazardCurve? curve) => inputs.Quotes.Length == 0
        ? null
        : new FittedCurve { Until = { curve!.Hazard.Pieces.Select(p => p.Until) }, Hazard = { curve.Hazard.Pieces.Select(p => p.Value) } };

    private static HazardCurve? Decode(CurveInputs inputs, FittedCurve? curve) =>
        curve is null ? inputs.Hazard : new HazardCurve(new Steps(curve.Until.Zip(curve.Hazard)));

    private FittedIssuer Fit(int index, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (issuer, fit) = (job.Issuers[index], new FittedIssuer());
        void Warn(Warning warning) => fit.Warnings.Add(Remarks.Of(warning));
        try
        {
            if (issuer is { IsQuoted: true, Inputs.Quotes: [] })
                throw new PricingException("noQuotes", "all its quotes are missing");

            var curve = issuer.Inputs.Build(Warn);
            fit.Curve = Encode(issuer.Inputs, curve);
            Warnings(index, issuer.Model.Apply(issuer.Inputs.Discount, curve, issuer.Inputs.Recovery)).ToList().ForEach(Warn);
            foreach (var bump in BumpsOf(index))
            {
                cancellation.ThrowIfCancellationRequested();
                fit.Bumped.Add(Refit(bump, bump.Apply(issuer.Inputs, curve), Warn));
            }

            return fit;
        }
        catch (PricingException error)
        {
            return new FittedIssuer { Error = Remarks.Of(error) };
        }
    }

    private static BumpedCurve Refit(Bump bump, CurveInputs inputs, Action<Warning> warn)
    {
        try
        {
            return new BumpedCurve { IsFitted = true, Curve = Encode(inputs, inputs.Build()) };
        }
        catch (PricingException error)
        {
            var measure = $"{Names.Of(bump.Measure)} {bump.Bucket?.Name}".TrimEnd();
            warn(new Warning(Remarks.NoRisk, $"{measure} is left out, because after its bump {error.Message}"));
            return new BumpedCurve();
        }
    }

    private bool HasRisk(int issuer) =>
        job.Risk.Length > 0 && job.TradesByIssuer[issuer].Any(trade => trade.Method == PricingMethod.Analytic);

    private IEnumerable<Bump> BumpsOf(int issuer) => HasRisk(issuer) ? Bump.For(job.Risk, job.Issuers[issuer].Inputs.Quotes) : [];

    private IEnumerable<Warning> Warnings(int index, ModelledIssuer issuer)
    {
        var trades = job.TradesByIssuer[index];
        var warnings = issuer.Warnings(horizon: trades.Select(trade => trade.Contract.Maturity).DefaultIfEmpty().Max());
        if (trades.Any(trade => trade.Method == PricingMethod.MonteCarlo))
            warnings = warnings.Concat(MonteCarlo.Warnings(issuer, job.Simulation));

        var ofSpreads = job.Risk.Where(measure => measure is RiskMeasure.Cs01 or RiskMeasure.BucketedCs01);
        return job.Issuers[index].IsQuoted || !HasRisk(index)
            ? warnings
            : warnings.Concat(ofSpreads.Select(measure =>
                new Warning(Remarks.NoRisk, $"{Names.Of(measure)} is left out: there are no quotes")));
    }

    private ReadyIssuer Ready(int index, FittedIssuer fit)
    {
        if (fit.Error is not null)
            return new ReadyIssuer(fit, null, []);

        var issuer = job.Issuers[index];
        ModelledIssuer Model(CurveInputs inputs, FittedCurve? curve) =>
            issuer.Model.Apply(inputs.Discount, Decode(inputs, curve), inputs.Recovery);

        var unmoved = Decode(issuer.Inputs, fit.Curve);
        var scenarios = BumpsOf(index).Zip(fit.Bumped).Where(pair => pair.Second.IsFitted)
            .Select(pair => new Scenario(pair.First, Model(pair.First.Apply(issuer.Inputs, unmoved), pair.Second.Curve)));
        return new ReadyIssuer(fit, Model(issuer.Inputs, fit.Curve), [.. scenarios]);
    }
}
