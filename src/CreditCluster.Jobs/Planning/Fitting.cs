using CreditCluster.Jobs.Work;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models;
using CreditCluster.Pricing.Simulation;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>An issuer after the first stage.</summary>
/// <param name="Modelled">Null if it could not be fitted.</param>
internal sealed record ReadyIssuer(FittedIssuer Fit, ModelledIssuer? Modelled);

/// <summary>The stage that bootstraps each issuer's curve and checks its model. A leaf is an issuer.</summary>
internal sealed class Fitting(Job job)
{
    private const int Level = 6;

    public Stage Stage { get; } = new([new Series(job.Issuers.Length, Level)], DoneAfter: 0.01);

    public byte[] Run(Unit unit, CancellationToken cancellation)
    {
        var slice = new FittedIssuers();
        foreach (var issuer in Enumerable.Range((int)unit.First, (int)Stage.Series[0].LeavesUnder(unit.First, unit.Level)))
        {
            cancellation.ThrowIfCancellationRequested();
            slice.Issuers.Add(Fit(issuer));
        }

        return slice.ToByteArray();
    }

    public ReadyIssuer[] Finish(Blob output) =>
    [
        .. FittedIssuers.Parser.ParseFrom(StageOutput.Unpack(output)[0]).Issuers
            .Zip(job.Issuers, (fit, issuer) => new ReadyIssuer(fit, fit.Error is null ? Apply(issuer, fit) : null)),
    ];

    private FittedIssuer Fit(int index)
    {
        var issuer = job.Issuers[index];
        var fit = new FittedIssuer();
        try
        {
            if (issuer.Quotes.Length > 0)
            {
                var pieces = HazardBootstrap.Fit(issuer.Quotes, job.Discount, issuer.Recovery).Hazard.Pieces;
                fit.Curve = new FittedCurve { Until = { pieces.Select(p => p.Until) }, Hazard = { pieces.Select(p => p.Value) } };
            }

            fit.Warnings.AddRange(Warnings(Apply(issuer, fit), job.TradesByIssuer[index]).Select(Remarks.Of));
            return fit;
        }
        catch (PricingException error)
        {
            return new FittedIssuer { Error = Remarks.Of(error) };
        }
    }

    private IEnumerable<Warning> Warnings(ModelledIssuer issuer, IEnumerable<Trade> trades)
    {
        var horizon = trades.Select(trade => trade.Contract.Maturity).DefaultIfEmpty().Max();
        var isSimulated = trades.Any(trade => trade.Method == PricingMethod.MonteCarlo);
        return issuer.Warnings(horizon).Concat(isSimulated ? MonteCarlo.Warnings(issuer, job.Simulation) : []);
    }

    private ModelledIssuer Apply(Issuer issuer, FittedIssuer fit)
    {
        var hazard = fit.Curve is { } curve ? new Steps(curve.Until.Zip(curve.Hazard)) : issuer.Hazard;
        return issuer.Model.Apply(job.Discount, hazard is null ? null : new HazardCurve(hazard), issuer.Recovery);
    }
}
