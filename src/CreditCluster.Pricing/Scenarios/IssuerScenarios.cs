using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>
/// One issuer in each of several scenarios: its curve is built again, and its model, whose parameters are kept, is
/// fitted to that curve. Both are done on first use, and any thread may use an instance.
/// </summary>
public sealed class IssuerScenarios
{
    private readonly CurveInputs inputs;
    private readonly HazardCurve? curve;
    private readonly ShortRate? rate;

    /// <summary>Null for an issuer that has only a model.</summary>
    private readonly Lazy<ScenarioCurves?> curves;

    /// <summary>The issuer in each scenario so far. It is empty where fitting costs less than keeping.</summary>
    private readonly ModelledIssuer?[] fitted;

    /// <summary>Describes the scenarios.</summary>
    /// <param name="today">The issuer's model, fitted to the inputs and the curve.</param>
    /// <param name="moves">The issuer's move in each scenario.</param>
    public IssuerScenarios(
        ModelledIssuer today, CurveInputs inputs, HazardCurve? curve, ShortRate? rate, string[] ids, MarketMove[] moves)
    {
        Today = today;
        Ids = ids;
        Moves = moves;
        this.inputs = inputs;
        this.curve = curve;
        this.rate = rate;
        curves = new(
            () => curve is null ? null : new ScenarioCurves(inputs, curve, moves),
            LazyThreadSafetyMode.PublicationOnly);
        fitted = today.Model is DeterministicModel && rate is null ? [] : new ModelledIssuer?[moves.Length];
    }

    public ModelledIssuer Today { get; }

    /// <summary>The id of each scenario.</summary>
    public string[] Ids { get; }

    public MarketMove[] Moves { get; }

    /// <summary>The issuer's curve in a scenario, whatever its model; today's if it defaults.</summary>
    /// <exception cref="PricingException">The curve cannot follow the scenario.</exception>
    public HazardCurve? CurveIn(int scenario) => curves.Value?.FailureOf(scenario) is { } failure
        ? throw new PricingException(failure.Code, failure.Message)
        : curves.Value?.CurveOf(scenario);

    /// <summary>
    /// The issuer in a scenario, which is <see cref="Today"/> itself if nothing moves. An issuer that defaults keeps
    /// today's dynamics, and takes the scenario's discount curve and recovery.
    /// </summary>
    /// <exception cref="PricingException">Its curve or its model cannot follow the scenario.</exception>
    public ModelledIssuer In(int scenario) =>
        fitted.Length == 0 ? Fit(scenario) : fitted[scenario] ??= Fit(scenario);

    /// <summary>The issuer in a scenario, as a variant for Monte Carlo.</summary>
    /// <exception cref="PricingException">Its curve or its model cannot follow the scenario.</exception>
    public BumpedIssuer AsBumped(int scenario)
    {
        var issuer = In(scenario);
        return new BumpedIssuer(Bump.OfScenario(Ids[scenario]), issuer)
        {
            ChangesModel = !ReferenceEquals(issuer.Model, Today.Model),
        };
    }

    /// <summary>The variants for Monte Carlo: the scenarios that need a revaluation, less those that fail.</summary>
    /// <param name="horizon">The last time that a path reaches.</param>
    public (List<BumpedIssuer> Variants, List<ScenarioFailure> Failures) Variants(Scheme scheme, double horizon)
    {
        List<BumpedIssuer> variants = [];
        List<ScenarioFailure> failures = [];
        foreach (var scenario in Enumerable.Range(0, Ids.Length).Where(each => !NeedsNoRevaluation(each)))
        {
            if (SimulationFailureOf(scenario, scheme, horizon) is { } failure)
                failures.Add(failure);
            else
                variants.Add(AsBumped(scenario));
        }

        return (variants, failures);
    }

    /// <summary>Whether a scenario is among the <see cref="Variants"/>.</summary>
    public bool IsSimulated(int scenario, Scheme scheme, double horizon) =>
        !NeedsNoRevaluation(scenario) && SimulationFailureOf(scenario, scheme, horizon) is null;

    /// <summary>Why the issuer cannot be fitted in a scenario, or simulated there; null if it can.</summary>
    public ScenarioFailure? SimulationFailureOf(int scenario, Scheme scheme, double horizon)
    {
        try
        {
            In(scenario).RequireScheme(scheme, horizon, rate);
            return null;
        }
        catch (PricingException error)
        {
            return new ScenarioFailure(Ids[scenario], error.Message);
        }
    }

    /// <summary>Whether the issuer defaults in a scenario or stays as it is, so that nothing is revalued.</summary>
    public bool NeedsNoRevaluation(int scenario) =>
        Moves[scenario] is var move && (move.Defaults || ChangesNothing(move));

    /// <summary>A contract's profit in a scenario that <see cref="NeedsNoRevaluation"/>.</summary>
    /// <param name="pv">The contract's present value today.</param>
    internal Estimate ProfitWithoutRevaluation(int scenario, Contract contract, Estimate pv) =>
        (Moves[scenario].Defaults ? contract.ValueOnDefault(In(scenario).Market, pv) : pv) - pv;

    /// <summary>Whether the contract is a swap whose legs follow from the curves alone, whatever the model.</summary>
    public bool IsStandardSwap(Instrument contract) =>
        contract is Cds && Today.Pair is null && ReferenceEquals(Today.Market.Survival, curve);

    /// <summary>
    /// Fills in a standard swap's profit in each scenario, from legs that are valued for all scenarios at once. It is
    /// NaN where the curve cannot follow, and <see cref="FailureOf"/> then says why.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillProfits(Cds swap, Span<double> profits)
    {
        var (protection, annuity) = curves.Value!.LegChanges(swap.Schedule);
        var coupon = swap.CouponIn(Today.Market);
        var notional = swap.SignedNotional;
        for (var scenario = 0; scenario < Moves.Length; scenario++)
        {
            // Adding 0 turns the −0 of a seller whose legs do not change into 0.
            profits[scenario] = Moves[scenario].Defaults
                ? ProfitOnDefault(scenario, swap)
                : notional * (protection[scenario] - coupon * annuity[scenario]) + 0.0;
        }
    }

    /// <summary>Why a standard swap has no finite profit in a scenario.</summary>
    public ScenarioFailure FailureOf(int scenario) => curves.Value?.FailureOf(scenario) is { } failure
        ? new ScenarioFailure(Ids[scenario], failure.Message)
        : ScenarioFailure.NotFinite(Ids[scenario]);

    private double ProfitOnDefault(int scenario, Cds swap) =>
        ProfitWithoutRevaluation(scenario, swap, swap.Pv(Today.Market)).Value;

    private bool ChangesNothing(MarketMove move) =>
        !move.MovesCurves && ReferenceEquals(move.Apply(Today.Model), Today.Model);

    private ModelledIssuer Fit(int scenario)
    {
        var move = Moves[scenario];
        if (move.Defaults)
            return Today.With(move.Apply(inputs.Discount), move.Apply(inputs.Recovery));

        if (ChangesNothing(move))
            return Today;

        var movedCurve = CurveIn(scenario);
        return move.Apply(Today.Model).Apply(move.Apply(inputs), movedCurve, rate);
    }
}
