using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Pricing.Simulation;

/// <summary>The contracts on one issuer, which Monte Carlo values on the same paths.</summary>
public sealed class IssuerSimulationGroup : SimulationGroup
{
    /// <summary>
    /// With fewer defaults or jumps than this among the paths, a 95% interval covers less than 92% of the time.
    /// </summary>
    private const int MinEvents = 20;

    /// <summary>Jumps that add less than this to the state on average move no value that is reported.</summary>
    private const double NegligibleJumps = 1e-9;

    private static readonly Warning FewDefaults = new(
        "fewDefaults",
        $"fewer than {MinEvents} paths can be expected to default, or to survive, so its errors may be too small");

    private static readonly Warning FewJumps = new(
        "fewJumps", $"fewer than {MinEvents} paths can be expected to jump, so its errors may be far too small");

    private readonly BumpedIssuer[] bumpedIssuers;
    private readonly bool jumpToDefault;
    private readonly string? jumpIssuerId;

    /// <summary>By trade, what its payoffs take in all its variants. Only representatives have an entry.</summary>
    private readonly PayoffSize[] payoffSizes;

    /// <summary>Groups an issuer's contracts for simulation.</summary>
    /// <param name="name">Selects the random streams.</param>
    /// <param name="rules">
    /// For each contract that has early exercise, the rule that <see cref="LongstaffSchwartz"/> has fitted.
    /// </param>
    /// <param name="bumpedIssuers">The issuer after each bump whose sensitivity is wanted.</param>
    /// <param name="jumpToDefault">Whether to report each trade's jump-to-default risk.</param>
    /// <param name="jumpIssuerId">The issuer's id, if the jump to default is wanted by issuer.</param>
    public IssuerSimulationGroup(
        string name,
        ModelledIssuer issuer,
        IReadOnlyList<Contract> contracts,
        SimulationSettings settings,
        ExerciseRule?[]? rules = null,
        BumpedIssuer[]? bumpedIssuers = null,
        bool jumpToDefault = false,
        string? jumpIssuerId = null)
        : base(
            name,
            contracts,
            settings,
            Array.ConvertAll(bumpedIssuers ?? [], bumped => bumped.Bump),
            issuer.Model.NeedsTimeGrid)
    {
        Issuer = issuer;
        Contracts = contracts;
        Rules = rules;
        this.bumpedIssuers = bumpedIssuers ?? [];
        this.jumpToDefault = jumpToDefault;
        this.jumpIssuerId = jumpIssuerId;
        payoffSizes = new PayoffSize[contracts.Count];
        HashSet<double> dates = [];
        foreach (var trade in Representatives)
        {
            double[] ownDates = [.. contracts[trade].Dates];
            dates.UnionWith(ownDates);
            payoffSizes[trade] = VariantsOf(trade).Length * PayoffSize.Of(contracts[trade], ownDates, issuer, settings);
        }

        // A standard contract's first period, and so its fixing, can begin some hours after its start.
        var periods = contracts.OfType<ConstantMaturityCds>().SelectMany(swap => swap.Schedule.RiskyAnnuity.Accruals);
        Dates = [.. dates.Union(periods.Select(period => period.From))];
        Steps = new TimeGrid(issuer.StepsPerYear(settings), dates, issuer.Knots).Times.Length - 1;
    }

    public override long Steps { get; }

    /// <summary>
    /// The issuer's scenarios, of which the group reports those that need no revaluation; null if there are none. Each
    /// of the others is one of the bumped issuers.
    /// </summary>
    public IssuerScenarios? Scenarios { get; init; }

    /// <summary>Gives the exercise rule of a trade in a scenario, by the scenario's id; null if it has none.</summary>
    public Func<int, string, ExerciseRule?>? ScenarioRules { get; init; }

    internal override double GenerationCost => Steps * PathSetCount;

    internal override bool CanBeDivided => true;

    internal override double ObservationBytes =>
        Row.Length * sizeof(double) * (Issuer.Rate is null ? 1 : 2) * PathSetCount;

    /// <summary>The dates that any of the payoffs may add to the regular time grid.</summary>
    internal double[] Dates { get; }

    /// <summary>The issuer without any bump.</summary>
    internal ModelledIssuer Issuer { get; }

    internal IReadOnlyList<Contract> Contracts { get; }

    /// <summary>The exercise rule of each contract that has early exercise.</summary>
    internal ExerciseRule?[]? Rules { get; }

    /// <summary>The number of variants whose paths are simulated.</summary>
    private int PathSetCount => Enumerable.Range(0, VariantCount).Count(HasOwnPaths);

    /// <summary>Warnings about simulating an issuer with these settings.</summary>
    /// <param name="isInBasket">Whether the issuer is a constituent of a simulated basket.</param>
    public static IEnumerable<Warning> Warnings(ModelledIssuer issuer, SimulationSettings settings, bool isInBasket)
    {
        var step = 1.0 / settings.StepsPerYear;
        foreach (var warning in issuer.Dynamics.StepWarnings(step))
            yield return warning;

        foreach (var warning in issuer.Rate?.Dynamics.StepWarnings(step) ?? [])
            yield return warning with { Message = $"the short rate's {warning.Message}" };

        if (settings.HalvesStep && !issuer.Model.NeedsTimeGrid)
        {
            yield return new Warning(
                "noEffect", "\"halfStep\" is left out: this model's paths are exact, and have no time step");
        }

        var hasNormals = (isInBasket && issuer.Model.HasNormalFactor) || issuer.Dynamics.TakesNormals(settings.Scheme);
        var hasSobolJumps = !isInBasket && settings.Sampler == Sampler.Sobol && issuer.Dynamics.HasJumps;
        if (settings.NeedsNormals && !hasNormals && !hasSobolJumps)
        {
            yield return new Warning(
                "noEffect", "no normals drive these paths, so \"antithetic\" and \"sobol\" gain nothing");
        }
    }

    /// <summary>The issuer in a variant: bumped, if the variant is a bump.</summary>
    internal ModelledIssuer IssuerIn(int variant) => BumpedIssuerIn(variant)?.Issuer ?? Issuer;

    /// <summary>A trade in a variant. Under a bump, terms that follow from the market keep their base values.</summary>
    internal Contract ContractIn(int variant, int trade) =>
        BumpedIssuerIn(variant) is null ? Contracts[trade] : Contracts[trade].WithTermsFixed(Issuer.Market);

    /// <summary>A trade's exercise rule in a variant. A bump is so small that it keeps today's.</summary>
    internal ExerciseRule? RuleIn(int variant, int trade) =>
        BumpedIssuerIn(variant)?.Bump.ScenarioId is { } id ? ScenarioRules?.Invoke(trade, id) : Rules?[trade];

    /// <summary>Whether a variant's paths must be simulated. If not, it shares the base variant's paths.</summary>
    internal bool HasOwnPaths(int variant) => BumpedIssuerIn(variant) is not { ReusesPaths: true };

    internal override bool HasLargeStatistics(int trade) => Contracts[trade] is SpreadPaths;

    internal override bool ExpectsFewJumps(int trade, long paths)
    {
        if (!Issuer.Dynamics.HasJumps)
            return false;

        var (rate, mean) = Issuer.Dynamics.Jumps;
        var jumpsPerPath = rate * Contracts[trade].Dates.Last();
        return jumpsPerPath * mean > NegligibleJumps && jumpsPerPath * paths < MinEvents;
    }

    internal override int ClaimCountOf(int trade) => Contracts[trade].Claims(Issuer.Market).Length;

    internal override PayoffSize PayoffSizeOf(int trade) => payoffSizes[RepresentativeOf(trade)];

    /// <remarks>They are rounded, since the time grid merges dates that differ only in their last digits.</remarks>
    internal override IEnumerable<double> DatesOf(int trade) =>
        Contracts[trade].Dates.Select(date => Math.Round(date, digits: 9));

    internal override IPreparedGroup Prepare(int[] representatives, CancellationToken cancellation) =>
        new IssuerPayoffs(this, representatives, cancellation);

    internal override Valuation Value(int trade, int variant, Estimate[] claims, Estimate[] baseClaims) =>
        ContractIn(variant, trade).Report(IssuerIn(variant).Market, claims);

    internal override Valuation AddBaseResults(int trade, Valuation valuation, SampleStatistics statistics)
    {
        var contract = Contracts[trade];
        return valuation with
        {
            Risk = valuation.Measures[0] is { Name: Measure.Pv, Estimate: var pv }
                ? [.. ChangesWithoutVariants(contract, pv)]
                : [],
            Warnings = [.. valuation.Warnings, .. RareEventWarnings(trade, statistics)],
            Tables = contract is SpreadPaths spreadPaths
                ? SpreadPathTables.Of(spreadPaths, Issuer.Dynamics, statistics.Sketches[trade])
                : [],
        };
    }

    /// <summary>The jumps to default, and the profits in the scenarios that need no revaluation.</summary>
    private IEnumerable<Sensitivity> ChangesWithoutVariants(Contract contract, Estimate pv)
    {
        var profits =
            from scenario in (Scenarios?.Ids ?? []).Index()
            where Scenarios!.NeedsNoRevaluation(scenario.Index)
            let profit = Scenarios!.ProfitWithoutRevaluation(scenario.Index, contract, pv)
            select new Sensitivity(RiskMeasure.Pnl, scenario.Item, profit);
        return Sensitivity.JumpsToDefault(contract, Issuer.Market, pv, jumpToDefault, jumpIssuerId).Concat(profits);
    }

    private IEnumerable<Warning> RareEventWarnings(int trade, SampleStatistics statistics)
    {
        if (ExpectsFewDefaults(Contracts[trade], statistics))
            yield return FewDefaults;

        if (ExpectsFewJumps(trade, statistics.Moments.Count * (Settings.IsAntithetic ? 2 : 1)))
            yield return FewJumps;
    }

    /// <summary>Whether too few paths can be expected to default, or to survive, for a reliable error.</summary>
    /// <remarks>Options are left out, because an option gives its own warning when few paths pay.</remarks>
    private bool ExpectsFewDefaults(Contract contract, SampleStatistics statistics)
    {
        var probability = Issuer.Market.Survival.DefaultProbability(contract.Maturity);
        return Issuer.Dynamics.HasBinarySurvival
            && contract.PayoffKind is <= PayoffKind.Linear or PayoffKind.Sampled
            && probability > 0
            && Math.Min(probability, 1 - probability) * statistics.Moments.Count < MinEvents;
    }

    /// <summary>The bumped issuer of a variant; null for the base and half-step variants.</summary>
    private BumpedIssuer? BumpedIssuerIn(int variant) =>
        variant == 0 || IsHalfStep(variant) ? null : bumpedIssuers[variant - 1];
}
