using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Modelling;

/// <summary>A model parameter, which may be piecewise constant in time.</summary>
/// <param name="Name">The parameter's key in a job file.</param>
/// <param name="Value">NaN where a calibration is to find the value with no initial guess.</param>
public sealed record Parameter(string Name, PiecewiseConstant Value);

/// <summary>A model of default with its parameters, before it is fitted to an issuer's curve.</summary>
public abstract record CreditModel
{
    /// <summary>The factor by which the bump for vega multiplies the volatility.</summary>
    private const double VegaFactor = 1.01;

    public virtual Parameter[] Parameters => [];

    /// <summary>Whether the model's prices move with the issuer's curve while its parameters are held fixed.</summary>
    public virtual bool FollowsCurve => true;

    /// <summary>Whether a simulated path needs short time steps. If not, the path goes from date to date.</summary>
    public virtual bool NeedsTimeGrid => true;

    /// <summary>
    /// Whether a basket's common factor is a normal variate, although a single issuer's default time uses none.
    /// </summary>
    internal virtual bool HasNormalFactor => false;

    /// <summary>The process that drives the intensity, if that process is Gaussian; otherwise null.</summary>
    internal virtual OrnsteinUhlenbeck? GaussianProcess => null;

    /// <summary>A copy of the model with new values for <see cref="Parameters"/>, given in the same order.</summary>
    public virtual CreditModel WithParameters(PiecewiseConstant[] values) => this;

    /// <summary>A copy with every parameter NaN, which stands for the model until it is calibrated.</summary>
    public CreditModel Uncalibrated() =>
        WithParameters(Array.ConvertAll(Parameters, _ => (PiecewiseConstant)double.NaN));

    /// <summary>The pricing methods that can value the trade under this model, the most exact first.</summary>
    public virtual PricingMethod[] PricingMethods(Instrument trade, ShortRate? rate = null)
    {
        if (trade is not Contract)
            return [];

        var relevantRate = rate is not null && rate.Affects(trade) ? rate : null;
        return MethodsFor(trade.PayoffKind, relevantRate);
    }

    /// <summary>The bumped model from which <c>vega</c> is measured; null if the model has no volatility.</summary>
    public virtual CreditModel? WithBumpedVolatility() => WithVolatilityTimes(VegaFactor);

    /// <summary>The model with its volatility multiplied by a factor; null if the model has no volatility.</summary>
    public CreditModel? WithVolatilityTimes(double factor)
    {
        static bool IsVolatility(Parameter parameter) => parameter.Name == "volatility";

        PiecewiseConstant Bumped(PiecewiseConstant volatility) =>
            volatility.WithValues([.. volatility.Pieces.Select(piece => factor * piece.Value)]);

        if (!Array.Exists(Parameters, IsVolatility))
            return null;

        var values = Array.ConvertAll(Parameters, each => IsVolatility(each) ? Bumped(each.Value) : each.Value);
        return WithParameters(values);
    }

    /// <summary>
    /// The reason why the scheme cannot simulate this model up to <paramref name="horizon"/>; null if it can.
    /// </summary>
    public virtual string? SchemeError(Scheme scheme, double horizon, ShortRate? rate) => null;

    /// <summary>Fits the model to an issuer's market data, and the short rate to the discount curve.</summary>
    /// <param name="curve">The hazard curve that follows from <paramref name="inputs"/>, if the issuer has one.</param>
    /// <param name="rate">Null where interest rates are deterministic.</param>
    /// <exception cref="PricingException">The model cannot be fitted to the curve.</exception>
    public virtual ModelledIssuer Apply(CurveInputs inputs, HazardCurve? curve, ShortRate? rate = null)
    {
        var dynamics = Fit(inputs, curve);
        var market = new CreditMarket(inputs.Discount, dynamics.Survival, inputs.Recovery);
        return new ModelledIssuer(market, dynamics, rate?.Fit(inputs.Discount))
        {
            Model = this,
            Pair = GaussianPair.Of(this, rate),
        };
    }

    /// <summary>
    /// The range in which a calibration to option quotes searches for each of <see cref="Parameters"/>; null for a
    /// parameter that keeps its value.
    /// </summary>
    /// <param name="level">A typical value of the intensity.</param>
    internal virtual SearchRange?[] SearchRanges(double level) => new SearchRange?[Parameters.Length];

    /// <summary>
    /// For a model that only approximates the issuer's curve: the times at which the model's default probabilities are
    /// compared with the curve's.
    /// </summary>
    internal virtual double[] FitTimes(IssuerQuotes quotes) => [];

    /// <summary>The pricing methods for a single-name contract with this payoff, the most exact first.</summary>
    /// <param name="rate">Null unless a stochastic short rate affects the contract's value.</param>
    internal abstract PricingMethod[] MethodsFor(PayoffKind payoffKind, ShortRate? rate);

    /// <summary>The model's dynamics for one issuer.</summary>
    internal abstract Dynamics Fit(CurveInputs inputs, HazardCurve? curve);

    /// <summary>The issuer's curve, for a model that is only ever given issuers that have one.</summary>
    private protected static HazardCurve RequireCurve(HazardCurve? curve) =>
        curve ?? throw new ArgumentNullException(nameof(curve));
}
