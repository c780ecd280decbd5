using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Risk;

/// <summary>A small move of one issuer's market data or model, from which a sensitivity is computed.</summary>
/// <param name="Bucket">The one quote that is bumped, for a bucketed measure; otherwise null.</param>
public sealed record Bump(RiskMeasure Measure, CdsQuote? Bucket = null)
{
    internal const double RecoveryBumpSize = 0.01;

    /// <summary>
    /// The id of the one issuer that moves, for a measure that is reported by issuer; otherwise null.
    /// </summary>
    public string? IssuerId { get; init; }

    /// <summary>The id of the scenario, for a profit; otherwise null.</summary>
    public string? ScenarioId { get; private init; }

    /// <summary>Stands for a scenario among the bumps. It names the profit, and itself moves nothing.</summary>
    public static Bump OfScenario(string id) => new(RiskMeasure.Pnl) { ScenarioId = id };

    /// <summary>
    /// The bumps that the risk measures need. There is none for a measure whose input is absent: CDS quotes, par rates
    /// or a volatility. Jump to default needs no bump, and an issuer has no base correlation.
    /// </summary>
    public static IEnumerable<Bump> For(IEnumerable<RiskMeasure> measures, CurveInputs inputs, CreditModel model) =>
        measures.SelectMany(measure => measure switch
        {
            RiskMeasure.JumpToDefault or RiskMeasure.IssuerJumpToDefault or RiskMeasure.Correlation01 => [],
            RiskMeasure.Cs01 or RiskMeasure.IssuerCs01 when inputs.Quotes.Length == 0 => [],
            RiskMeasure.ParIr01 when inputs.Discount.WithParRatesUp is null => [],
            RiskMeasure.Vega when model.WithBumpedVolatility() is null => [],
            RiskMeasure.BucketedCs01 => inputs.Quotes.Select(quote => new Bump(measure, quote)),
            _ => [new Bump(measure)],
        });

    /// <summary>The bumped model. Only a vega bump changes the model.</summary>
    public CreditModel Apply(CreditModel model) =>
        Measure == RiskMeasure.Vega ? model.WithBumpedVolatility() ?? model : model;

    /// <summary>The bumped curve inputs.</summary>
    /// <param name="curve">The hazard curve built from <paramref name="inputs"/>, before the bump.</param>
    public CurveInputs Apply(CurveInputs inputs, HazardCurve? curve)
    {
        // A valid curve can be one basis point away from a negative hazard rate. The bump only serves to take a
        // derivative, so a negative hazard rate is no failure here.
        var policy = inputs.NegativeHazard == NegativeHazard.Zero ? NegativeHazard.Zero : NegativeHazard.Allow;
        inputs = inputs with { NegativeHazard = policy };
        return Measure switch
        {
            RiskMeasure.Vega => inputs,
            RiskMeasure.Ir01 => inputs with { Discount = inputs.Discount.UpOneBasisPoint },
            RiskMeasure.ParIr01 => inputs with { Discount = inputs.Discount.WithParRatesUp! },
            RiskMeasure.Recovery01 => inputs with { Recovery = inputs.Recovery.ShiftedBy(RecoveryBumpSize) },
            _ => inputs with { Quotes = Array.ConvertAll(inputs.Quotes, quote => BumpQuote(quote, inputs, curve!)) },
        };
    }

    /// <summary>The sensitivity to this bump, given the change in present value that the bump causes.</summary>
    public Sensitivity SensitivityOf(Estimate change) => new(Measure, ScenarioId ?? IssuerId ?? Bucket?.Name, change);

    /// <summary>
    /// The quote one basis point higher, unless the bump is for another bucket. A quoted spread moves as it is. A quote
    /// with an upfront is first converted to its par spread on the curve.
    /// </summary>
    private CdsQuote BumpQuote(CdsQuote quote, CurveInputs inputs, HazardCurve curve)
    {
        var isBumped = Bucket is null || Bucket.Schedule.Maturity == quote.Schedule.Maturity;
        var shift = isBumped ? BasisPoints.One : 0;
        if (quote.QuotedSpread is { } quotedSpread)
            return quote with { QuotedSpread = quotedSpread + shift };

        var market = new CreditMarket(inputs.Discount, curve, inputs.Recovery);
        var parSpread = quote.IsParSpread ? quote.Spread : LegPricer.ParSpread(quote.Schedule, market);
        return quote.AsParSpread(parSpread + shift);
    }
}
