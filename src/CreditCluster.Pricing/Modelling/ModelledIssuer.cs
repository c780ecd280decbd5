using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Modelling;

/// <summary>An issuer's market data with a model fitted to it: all that a pricing method needs.</summary>
public sealed class ModelledIssuer
{
    internal ModelledIssuer(CreditMarket market, Dynamics dynamics, RateDynamics? rate = null)
    {
        Market = market;
        Dynamics = dynamics;
        Rate = rate;
    }

    internal CreditMarket Market { get; }

    internal Dynamics Dynamics { get; }

    internal CreditModel Model { get; init; } = new DeterministicModel();

    /// <summary>The dynamics of the short rate; null where interest rates are deterministic.</summary>
    internal RateDynamics? Rate { get; }

    /// <summary>The joint process of the intensity and the short rate; null unless both are Gaussian.</summary>
    internal GaussianPair? Pair { get; init; }

    /// <summary>The times at which a parameter of the credit model or of the short rate changes.</summary>
    internal IEnumerable<double> Knots => Dynamics.Knots.Concat(Rate?.Dynamics.Knots ?? []);

    /// <summary>Warnings about the fitted model between today and <paramref name="horizon"/>.</summary>
    public IEnumerable<Warning> Warnings(double horizon) => Dynamics.Warnings(horizon);

    /// <summary>
    /// A table of the model's survival probability, hazard rate and shift (if it has one), at evenly spaced times from
    /// just after today.
    /// </summary>
    public Table CurveTable(double horizon, int points)
    {
        // The step of the backward difference that gives the hazard rate, in years.
        const double Step = 1e-4;

        double[] RowAt(double time)
        {
            var survival = Market.Survival;
            var hazard = (survival.LogProbability(time - Step) - survival.LogProbability(time)) / Step;
            double[] row = [time, survival.Probability(time), hazard];
            return Dynamics.Shift is { } shift ? [.. row, shift.Before(time)] : row;
        }

        var times = Enumerable.Range(0, points + 1).Select(point => Math.Max(horizon * point / points, Step));
        string[] columns = ["time", "survival", "hazard", "shift"];
        return new Table("curves", Dynamics.Shift is null ? columns[..^1] : columns, [.. times.Select(RowAt)]);
    }

    /// <summary>Checks that a scheme can simulate the fitted model up to <paramref name="horizon"/>.</summary>
    /// <exception cref="PricingException">It cannot.</exception>
    public void RequireScheme(Scheme scheme, double horizon, ShortRate? rate)
    {
        if ((Model.SchemeError(scheme, horizon, rate) ?? Dynamics.SchemeError(scheme, horizon)) is { } objection)
            throw new PricingException("noScheme", objection);
    }

    /// <summary>The issuer with the same dynamics, and another discount curve and recovery.</summary>
    internal ModelledIssuer With(DiscountCurve discount, Recovery recovery) =>
        new(new CreditMarket(discount, Market.Survival, recovery), Dynamics, Rate) { Model = Model, Pair = Pair };

    /// <summary>A leg's value on a future date, as a function of a path's state on that date.</summary>
    internal StateValue ValueOn(double date, Leg leg) => Rate is null
        ? Dynamics.ValueOn(date, leg, Market.Discount)
        : new TwoFactorValue(new TwoFactorLeg(leg, date, this));

    /// <summary>Creates the rows that hold a block of this issuer's paths on one date.</summary>
    /// <param name="newRow">Supplies each row.</param>
    internal Observation NewObservation(bool needsState, Func<Row> newRow)
    {
        Observation OfOneFactor() => new(newRow(), needsState ? newRow() : null);

        var secondState = needsState && Dynamics.StateNames.Length > 1 ? newRow() : null;
        return OfOneFactor() with { Second = secondState, Rate = Rate is null ? null : OfOneFactor() };
    }

    /// <summary>
    /// The number of time steps a year. Paths that are exact between dates still take one, so that a leg observes them
    /// before its end too.
    /// </summary>
    internal int StepsPerYear(SimulationSettings settings) => Model.NeedsTimeGrid ? settings.StepsPerYear : 1;
}
