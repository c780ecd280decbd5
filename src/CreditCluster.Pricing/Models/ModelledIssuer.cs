using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models.Baseline;
using CreditCluster.Pricing.Models.HullWhite;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Pricing.Models;

/// <summary>An issuer under a model: all that a pricing method needs.</summary>
public sealed class ModelledIssuer
{
    internal ModelledIssuer(CreditMarket market, Dynamics dynamics, RateDynamics? rate = null) =>
        (Market, Dynamics, Rate) = (market, dynamics, rate);

    internal CreditMarket Market { get; }

    internal Dynamics Dynamics { get; }

    internal CreditModel Model { get; init; } = new DeterministicModel();

    /// <summary>Null where interest rates are certain.</summary>
    internal RateDynamics? Rate { get; }

    /// <summary>Null unless both the intensity and the short rate are Gaussian.</summary>
    internal GaussianPair? Pair { get; init; }

    /// <summary>The times at which a parameter of either changes.</summary>
    internal IEnumerable<double> Knots => Dynamics.Knots.Concat(Rate?.Dynamics.Knots ?? []);

    /// <summary>What is doubtful about the model between today and <paramref name="horizon"/>.</summary>
    public IEnumerable<Warning> Warnings(double horizon) => Dynamics.Warnings(horizon);

    /// <summary>The model's survival, its hazard and any shift, at even times from just after today.</summary>
    public Table Curves(double horizon, int points)
    {
        const double Instant = 1e-4;
        double[] At(double time)
        {
            var hazard = (Market.Survival.LogProbability(time - Instant) - Market.Survival.LogProbability(time)) / Instant;
            double[] row = [time, Market.Survival.Probability(time), hazard];
            return Dynamics.Shift is { } shift ? [.. row, shift.Before(time)] : row;
        }

        var times = Enumerable.Range(0, points + 1).Select(point => Math.Max(horizon * point / points, Instant));
        string[] columns = ["time", "survival", "hazard", "shift"];
        return new Table("curves", Dynamics.Shift is null ? columns[..^1] : columns, [.. times.Select(At)]);
    }

    /// <summary>Why the scheme cannot simulate it, where that shows only once the model has met the curve; else null.</summary>
    public string? Objection(Scheme scheme, double horizon) => Dynamics.Objection(scheme, horizon);

    /// <summary>Paths that are exact between dates still stop once a year, so that a leg sees more than its end.</summary>
    internal int StepsPerYear(SimulationSettings settings) => Model.NeedsGrid ? settings.StepsPerYear : 1;
}
