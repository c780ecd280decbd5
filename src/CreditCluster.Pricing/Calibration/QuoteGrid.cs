using CreditCluster.Numerics.Algebra;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Calibration;

/// <summary>
/// An issuer's quoted CDSs, each condensed into weights on the survival probabilities at shared time nodes.
/// </summary>
internal sealed class QuoteGrid
{
    private readonly double[][] buyersWeights;
    private readonly Lazy<double[][]> annuityWeights;

    private QuoteGrid(CurveInputs inputs, double[] maturities, IEnumerable<double> bounds)
    {
        var nodes = new ChebyshevNodes(bounds);
        Times = nodes.Times;
        Maturities = maturities;

        double[] Condense(CdsQuote quote, Leg leg) =>
            nodes.Condense(leg, inputs.Discount)[..(Array.IndexOf(Times, quote.Schedule.Maturity) + 1)];

        buyersWeights = Array.ConvertAll(
            inputs.Quotes, quote => Condense(quote, quote.BuyersLeg(inputs.Discount, inputs.Recovery.Mean)));
        annuityWeights =
            new(() => Array.ConvertAll(inputs.Quotes, quote => Condense(quote, quote.Schedule.RiskyAnnuity)));
    }

    /// <summary>The times of the nodes.</summary>
    public double[] Times { get; }

    public double[] Maturities { get; }

    /// <summary>
    /// A grid of about fifty nodes for ten years, which gives a spread to some nine digits at the parameters that a
    /// search visits.
    /// </summary>
    /// <param name="knots">The times at which the model's parameters change.</param>
    public static QuoteGrid Coarse(CurveInputs inputs, double[] knots) =>
        Of(inputs, (from, to) => ChebyshevNodes.GradedBounds(from, to, knots, first: Math.Max(3 * from, 0.25)));

    /// <summary>
    /// A grid that is graded after each maturity, so that it suits any mean reversion and any rise in the hazard rate.
    /// </summary>
    public static QuoteGrid Fine(CurveInputs inputs, double[] knots) =>
        Of(inputs, (from, to) =>
            ChebyshevNodes.GradedBounds(from, to, knots, first: from == 0 ? 1.0 / 512 : 1.0 / 16, growth: 2));

    /// <summary>
    /// The weights that give a quoted CDS's value to the protection buyer, on the nodes up to its maturity.
    /// </summary>
    public ReadOnlySpan<double> BuyersWeights(int quote) => buyersWeights[quote];

    /// <summary>The spread that must be added to a quote's premium to make its CDS fair.</summary>
    public double SpreadError(int quote, ReadOnlySpan<double> survival) =>
        SpanMath.Dot(buyersWeights[quote], survival) / SpanMath.Dot(annuityWeights.Value[quote], survival);

    private static QuoteGrid Of(CurveInputs inputs, Func<double, double, IEnumerable<double>> boundsBetween)
    {
        var maturities = Array.ConvertAll(inputs.Quotes, quote => quote.Schedule.Maturity);
        var spans = maturities.Prepend(0).Zip(maturities);
        var bounds = spans.SelectMany(span => boundsBetween(span.First, span.Second).Skip(1));
        return new QuoteGrid(inputs, maturities, bounds.Prepend(0));
    }
}
