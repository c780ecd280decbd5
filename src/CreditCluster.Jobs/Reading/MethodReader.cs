using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Pde;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a job's <c>method</c>, and checks that its Monte Carlo settings suit the simulated trades.</summary>
internal sealed class MethodReader
{
    private static readonly Dictionary<string, PricingMethod?> Types = new(StringComparer.OrdinalIgnoreCase)
    {
        ["auto"] = null,
        ["analytic"] = PricingMethod.Analytic,
        ["pde"] = PricingMethod.Pde,
        ["monteCarlo"] = PricingMethod.MonteCarlo,
    };

    private static readonly Dictionary<string, VarianceReduction[]> Reductions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["auto"] = [VarianceReduction.ControlVariate],
        ["none"] = [],
        ["antithetic"] = [VarianceReduction.Antithetic],
        ["controlVariate"] = [VarianceReduction.ControlVariate],
    };

    private readonly Value? scheme;

    public MethodReader(Value? method)
    {
        if (method?.Fields() is not { } fields)
            return;

        if (fields.Optional("type") is { } type && type.TryLookUp(Types, "method", out var requested))
            Requested = requested;

        scheme = fields.Optional("scheme");
        Simulation = ReadSimulation(fields, scheme, defaults: Simulation);
        if (fields.Optional("grid")?.Fields() is { } grid)
            Grid = ReadGrid(grid, defaults: Grid);

        fields.Finish();
    }

    private enum VarianceReduction
    {
        Antithetic,
        ControlVariate,
    }

    /// <summary>The method that the job asks for; null for <c>auto</c>.</summary>
    public PricingMethod? Requested { get; }

    /// <summary>The Monte Carlo settings.</summary>
    public SimulationSettings Simulation { get; } = new() { UsesControls = true };

    /// <summary>The size of the PDE grid.</summary>
    public GridSize Grid { get; } = new();

    /// <summary>Checks that a simulation group has not too many dates, and that its models allow the scheme.</summary>
    /// <param name="issuers">The group's issuers, as they are known before the job runs.</param>
    /// <param name="rate">The short rate; null if interest rates are deterministic.</param>
    /// <param name="trades">The group's trades.</param>
    /// <param name="tradeList">The job's <c>trades</c>, at which too many dates are reported.</param>
    public void CheckSimulation(
        IEnumerable<Issuer> issuers, ShortRate? rate, IEnumerable<Trade> trades, Value tradeList)
    {
        var dates = trades.SelectMany(trade => trade.Terms.Dates).Distinct().Take(Limits.SimulatedDates + 1).ToList();
        if (dates.Count > Limits.SimulatedDates)
        {
            tradeList.Report(
                $"those simulated on issuer {Spelling.Quote(issuers.First().Id)} " +
                $"have more than the limit of {Limits.SimulatedDates:N0} different dates");
        }

        foreach (var issuer in issuers.DistinctBy(issuer => issuer.Model, ReferenceEqualityComparer.Instance))
        {
            if (issuer.Model.SchemeError(Simulation.Scheme, dates.Max(), rate) is { } objection)
                scheme?.Report($"for issuer {Spelling.Quote(issuer.Id)}, {objection}");
        }
    }

    private static SimulationSettings ReadSimulation(Fields fields, Value? scheme, SimulationSettings defaults)
    {
        var paths = fields.Optional("paths");
        var reductions = ReadVarianceReduction(fields.Optional("varianceReduction"));
        var settings = new SimulationSettings(
            (long)(paths?.Whole(2, Limits.Paths) ?? defaults.Paths),
            fields.Optional("seed")?.Seed() ?? defaults.Seed,
            fields.Whole("stepsPerYear", 1, Limits.StepsPerYear, otherwise: defaults.StepsPerYear),
            scheme?.Choice<Scheme>() ?? defaults.Scheme)
        {
            Sampler = fields.Choice("sampler", Sampler.Pseudo),
            IsAntithetic = reductions.Contains(VarianceReduction.Antithetic),
            UsesControls = reductions.Contains(VarianceReduction.ControlVariate),
            HalvesStep = fields.Flag("halfStep", otherwise: false),
            TargetStdError = fields.Optional("targetStdError")?.Number(Bounds.PositiveAmount),
        };
        if (settings.IsAntithetic && (settings.Paths % 2 == 1 || settings.Paths < 4))
            paths!.Refuse("even and at least 4, since \"antithetic\" paths come in pairs");

        return settings;
    }

    /// <summary>Reads <c>varianceReduction</c>, which is one word or a list of techniques.</summary>
    private static VarianceReduction[] ReadVarianceReduction(Value? value)
    {
        if (value is null)
            return Reductions["auto"];

        if (value.Node is not ListNode)
            return value.TryLookUp(Reductions, "value", out var reductions) ? reductions : [];

        var items = value.ItemsOrEmpty(Limits.Steps);
        return [.. items.Select(item => item.Choice<VarianceReduction>()).OfType<VarianceReduction>()];
    }

    /// <summary>Reads the PDE grid. If either size is given, the grid is used as it is, and not refined.</summary>
    private static GridSize ReadGrid(Fields grid, GridSize defaults)
    {
        var states = grid.Optional("states")?.Whole(10, Limits.GridStates);
        var steps = grid.Optional("steps")?.Whole(8, Limits.GridSteps);
        grid.Finish();
        return new GridSize((int)(states ?? defaults.States), (int)(steps ?? defaults.Steps))
        {
            IsAdaptive = states is null && steps is null,
        };
    }
}
