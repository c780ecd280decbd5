using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation.Payoffs;

namespace CreditCluster.Pricing.Simulation.Controls;

/// <summary>Chooses the control variates of the trades on one issuer. Trades share those of a date.</summary>
internal sealed class IssuerControls(ModelledIssuer issuer, SimulationSettings settings)
{
    /// <summary>The most dates on which a contract has control variates. More would cost more than they gain.</summary>
    private const int MaxDates = 3;

    private readonly Dictionary<(double Date, bool IsForLegs), IPayoff[]> byDate = [];

    /// <summary>The control variates that suit a contract's claims.</summary>
    public IPayoff[] For(Contract contract, Claim[] claims)
    {
        var hasOnlyLegs = claims.All(claim => claim is Leg or RecoveryOfMarketValue);
        double[] dates = [.. contract.Dates.Where(date => date > 0)];

        // Reflection adds drift, so not even the first moments of its paths are known.
        var hasClosedForms = issuer.Dynamics.PathsMatchClosedForms(dates[^1]);
        if (!hasClosedForms && settings.Scheme == Scheme.Diop && issuer.Dynamics is IntensityDynamics)
            return [];

        // The chosen dates are spread evenly through the contract's, and include the last.
        var chosenDates = Enumerable.Range(1, MaxDates)
            .Select(part => dates[(part * dates.Length - 1) / MaxDates])
            .Distinct();
        IPayoff[] modelControls = [.. chosenDates.SelectMany(date => OnDate(date, hasOnlyLegs))];
        if (modelControls.Length == 0 || issuer.Rate is not null || !hasClosedForms)
            return modelControls;

        return
        [
            .. claims.OfType<EuropeanOption>().Select(option => ForwardOf(option.Expiry, option.Underlying)),
            .. claims.OfType<PoolOption>().Select(option => ForwardOf(option.Expiry, option.Survivor)),
            .. modelControls,
        ];
    }

    private IPayoff[] OnDate(double date, bool isForLegs)
    {
        if (byDate.TryGetValue((date, isForLegs), out var known))
            return known;

        var pilotPaths = ControlFit.BlocksPerSet(settings) * settings.SamplesPerBlock;
        var ofIssuer = isForLegs ? issuer.Dynamics.LegControls(date) : issuer.Dynamics.StateControls(date, pilotPaths);

        // Every payoff is nearly linear in the short rate.
        var rate = issuer.Rate?.Dynamics;
        var ofRate = isForLegs ? rate?.LegControls(date) : rate?.LinearStateControls(date);
        IPayoff[] controls =
        [
            .. ofIssuer.Select(control => new ControlPayoff(date, control)),
            .. (ofRate ?? []).Select(control => new ControlPayoff(date, control, observesRate: true)),
        ];
        byDate.Add((date, isForLegs), controls);
        return controls;
    }

    private ControlPayoff ForwardOf(double expiry, Leg underlying)
    {
        var mean = LegPricer.PresentValue(underlying, issuer.Market.Discount, issuer.Market.Survival);
        return new ControlPayoff(expiry, new ForwardControl(issuer.ValueOn(expiry, underlying), mean));
    }
}
