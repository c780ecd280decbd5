using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// An issuer after the bootstrap stage. Its model is applied to its curves only on first use, since a node may value
/// none of the issuer's trades.
/// </summary>
internal sealed class CalibratedIssuer
{
    private readonly Issuer issuer;
    private readonly ShortRate? rate;
    private readonly RetryingLazy<ModelOnCurve> modelled;
    private readonly RetryingLazy<BumpedIssuer[]> bumpedIssuers;
    private ModelledIssuer? withSpreadsUp;

    /// <summary>Restores an issuer from the bootstrap stage's output.</summary>
    /// <param name="bumps">The bump behind each of the bumped curves in <paramref name="fit"/>.</param>
    public CalibratedIssuer(Issuer issuer, FittedIssuer fit, ShortRate? rate, IEnumerable<Bump> bumps)
    {
        this.issuer = issuer;
        this.rate = rate;
        Fit = fit;
        Model = fit.Parameters.Count == 0
            ? issuer.Model
            : issuer.Model.WithParameters([.. fit.Parameters.Select(Messages.ToPiecewiseConstant)]);

        IEnumerable<(Bump Bump, BumpedCurve Curve)> bumped = bumps.Zip(fit.Bumped);
        FittedBumps = [.. bumped.Where(pair => pair.Curve.IsFitted).Select(pair => pair.Bump)];
        FailedBumps = [.. bumped.Where(pair => !pair.Curve.IsFitted).Select(pair => pair.Bump)];
        modelled = new(ApplyModel);
        bumpedIssuers = new(() =>
            [.. bumped.Where(pair => pair.Curve.IsFitted).Select(pair => ApplyBump(pair.Bump, pair.Curve))]);
    }

    /// <summary>The bootstrap stage's output for this issuer, with any warnings and error.</summary>
    public FittedIssuer Fit { get; }

    /// <summary>The model, with its calibrated parameters if the job calibrates.</summary>
    public CreditModel Model { get; }

    /// <summary>The model applied to the issuer's curves. Valid only if <see cref="Fit"/> has no error.</summary>
    public ModelledIssuer Modelled => modelled.Value.Issuer;

    /// <summary>The issuer after each bump under which it could be fitted.</summary>
    public BumpedIssuer[] BumpedIssuers => bumpedIssuers.Value;

    /// <summary>The issuer with its quotes, or the spread of its given hazard rate, a basis point higher.</summary>
    /// <exception cref="PricingException">It has neither, or cannot follow the bump.</exception>
    public ModelledIssuer WithSpreadsUp => withSpreadsUp ??= BumpSpreads();

    /// <summary>The bumps under which the issuer could be fitted.</summary>
    public Bump[] FittedBumps { get; }

    /// <summary>The bumps under which the issuer could not be fitted.</summary>
    public Bump[] FailedBumps { get; }

    /// <summary>The <see cref="BumpedIssuers"/>, with risk by issuer keyed by the id of one of the copies.</summary>
    public BumpedIssuer[] BumpedIssuersOf(string id) => Array.ConvertAll(
        BumpedIssuers,
        bumped => bumped.Bump.Measure == RiskMeasure.IssuerCs01
            ? bumped with { Bump = bumped.Bump with { IssuerId = id } }
            : bumped);

    /// <summary>The issuer under some scenarios. If its model failed, they move its curve, for an index.</summary>
    /// <exception cref="PricingException">The issuer has no curve either.</exception>
    public IssuerScenarios Under(string[] ids, MarketMove[] moves)
    {
        if (Fit.Error is null)
            return new IssuerScenarios(Modelled, issuer.Inputs, modelled.Value.Curve, rate, ids, moves);

        var curve = issuer.Bootstrap().Curve;
        var withoutModel = new DeterministicModel().Apply(issuer.Inputs, curve);
        return new IssuerScenarios(withoutModel, issuer.Inputs, curve, rate: null, ids, moves);
    }

    /// <summary>The bootstrapped curve if there is one, and otherwise any hazard curve that the job gave.</summary>
    private static HazardCurve? DecodeCurve(CurveInputs inputs, StepValues? curve) =>
        curve is null ? inputs.Hazard : new HazardCurve(curve.ToPiecewiseConstant());

    private ModelOnCurve ApplyModel()
    {
        var curve = DecodeCurve(issuer.Inputs, Fit.Curve);
        return new ModelOnCurve(curve, Model.Apply(issuer.Inputs, curve, rate));
    }

    private ModelledIssuer BumpSpreads()
    {
        var curve = modelled.Value.Curve ?? throw new PricingException("noQuotes", "it has no quotes or hazard rate");
        var inputs = issuer.IsQuoted
            ? new Bump(RiskMeasure.Cs01).Apply(issuer.Inputs, curve)
            : new MarketMove { Spreads = new SpreadMove(Factor: 1, BasisPoints.One) }.Apply(issuer.Inputs);
        return Model.Apply(inputs, inputs.BuildCurve(), rate);
    }

    private BumpedIssuer ApplyBump(Bump bump, BumpedCurve bumped)
    {
        var bumpedModel = bump.Apply(Model);
        var baseCurve = DecodeCurve(issuer.Inputs, Fit.Curve);
        var bumpedInputs = bump.Apply(issuer.Inputs, baseCurve);
        return new BumpedIssuer(bump, bumpedModel.Apply(bumpedInputs, DecodeCurve(bumpedInputs, bumped.Curve), rate));
    }

    private sealed record ModelOnCurve(HazardCurve? Curve, ModelledIssuer Issuer);
}
