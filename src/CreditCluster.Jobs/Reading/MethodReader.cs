using CreditCluster.Pricing;
using CreditCluster.Pricing.Models;
using CreditCluster.Pricing.Pde;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads <c>method</c>, and checks that it can serve the trades.</summary>
internal sealed class MethodReader
{
    private static readonly Dictionary<string, PricingMethod?> Types = new(StringComparer.OrdinalIgnoreCase)
    {
        ["auto"] = null,
        ["analytic"] = PricingMethod.Analytic,
        ["pde"] = PricingMethod.Pde,
        ["monteCarlo"] = PricingMethod.MonteCarlo,
    };

    private readonly Value? scheme;

    public MethodReader(Value? method)
    {
        if (method?.Fields() is not { } fields)
            return;

        if (fields.Optional("type") is { } type && type.TryLookUp(Types, "method", out var named))
            Named = named;

        scheme = fields.Optional("scheme");
        Simulation = new SimulationSettings(
            (long)(fields.Optional("paths")?.Whole(2, Limits.Paths) ?? Simulation.Paths),
            fields.Optional("seed")?.Seed() ?? Simulation.Seed,
            (int)(fields.Optional("stepsPerYear")?.Whole(1, Limits.StepsPerYear) ?? Simulation.StepsPerYear),
            scheme?.Choice<Scheme>() ?? Simulation.Scheme);
        if (fields.Optional("grid")?.Fields() is { } grid)
            Grid = ReadGrid(grid);

        fields.Choice("varianceReduction", VarianceReduction.Auto);
        fields.Choice("sampler", Sampler.Pseudo);
        fields.Finish();
    }

    /// <summary>No technique is built, so both mean plain sampling.</summary>
    private enum VarianceReduction
    {
        Auto,
        None,
    }

    private enum Sampler
    {
        Pseudo,
    }

    /// <summary>Null for <c>auto</c>.</summary>
    public PricingMethod? Named { get; }

    public SimulationSettings Simulation { get; } = new();

    public GridSize Grid { get; } = new();

    /// <param name="simulated">The issuer's trades that are valued by simulation.</param>
    /// <param name="trades">Where a problem with them is reported.</param>
    public void CheckSimulation(Issuer issuer, ShortRate? rate, IEnumerable<Trade> simulated, Value trades)
    {
        var dates = simulated.SelectMany(trade => trade.Contract.Dates).Distinct().Take(Limits.SimulatedDates + 1).ToList();
        var name = Spelling.Quote(issuer.Id);
        if (dates.Count > Limits.SimulatedDates)
            trades.Report($"those simulated on issuer {name} have more than the limit of {Limits.SimulatedDates:N0} different dates");

        if (issuer.Model.Objection(Simulation.Scheme, dates.Max(), rate) is { } objection)
            scheme?.Report($"for issuer {name}, {objection}");
    }

    /// <summary>A grid that is given is used as it is.</summary>
    private GridSize ReadGrid(Fields grid)
    {
        var (states, steps) = (grid.Optional("states")?.Whole(10, Limits.GridStates), grid.Optional("steps")?.Whole(8, Limits.GridSteps));
        grid.Finish();
        return new GridSize((int)(states ?? Grid.States), (int)(steps ?? Grid.Steps)) { IsAdaptive = (states ?? steps) is null };
    }
}
