using CreditCluster.Numerics.Algebra;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Calibration;

/// <summary>
/// The quoted options on one swap, whose legs are condensed into weights on the survival probabilities at a few
/// Chebyshev nodes. In an intensity model the strikes share those probabilities and the transform of the state.
/// </summary>
internal sealed class SwapSmile
{
    private readonly OptionQuote[] quotes;
    private readonly double[] times;
    private readonly double[] protectionWeights;
    private readonly double[] annuityWeights;
    private readonly CondensedSchedule schedule;

    /// <param name="quotes">Quotes with one underlying.</param>
    /// <param name="knots">The times at which survival is not smooth.</param>
    public SwapSmile(OptionQuote[] quotes, DiscountCurve discount, double[] knots)
    {
        var swap = quotes[0].Underlying;
        var nodes = ChebyshevNodes.Spanning(swap, knots);
        this.quotes = quotes;
        times = nodes.Times;
        protectionWeights = nodes.Condense(swap.ProtectionLeg, discount);
        annuityWeights = nodes.Condense(swap.RiskyAnnuity, discount);
        schedule = new CondensedSchedule(swap, times, nodes.LegOf(protectionWeights), nodes.LegOf(annuityWeights));
    }

    /// <summary>Each quote's implied volatility in a model, as <see cref="Smile.ImpliedVol"/> defines it.</summary>
    public double[] ImpliedVols(CreditMarket market, Dynamics dynamics) => dynamics is IntensityDynamics intensity
        ? ImpliedVols(market.LossGivenDefault, intensity)
        : Array.ConvertAll(quotes, quote => Smile.ImpliedVol(new CdsOption(schedule, quote.Strike), market, dynamics));

    private double[] ImpliedVols(double lossGivenDefault, IntensityDynamics dynamics)
    {
        var expiry = schedule.Start;
        var survival = dynamics.SurvivalAfter(expiry, times);
        var annuity = SpanMath.Dot(annuityWeights, survival.Today);
        var forward = lossGivenDefault * SpanMath.Dot(protectionWeights, survival.Today) / annuity;
        var payers = new double[quotes.Length][];
        var payerValues = new double[quotes.Length];
        for (var i = 0; i < quotes.Length; i++)
        {
            var strike = quotes[i].Strike.SpreadAt(forward);
            var payer = new double[times.Length];
            SpanMath.Scale(payer, lossGivenDefault, protectionWeights);
            SpanMath.AddScaled(payer, -strike, annuityWeights);
            for (var node = 0; node < payer.Length; node++)
                payer[node] *= survival.Coefficients[node];

            payers[i] = payer;
            payerValues[i] = (forward - strike) * annuity;
        }

        var timeValues = Jamshidian.TimeValues(payers, survival.Rates, dynamics.DistributionAt(expiry), payerValues);
        var volatilities = new double[quotes.Length];
        for (var i = 0; i < quotes.Length; i++)
        {
            var strike = quotes[i].Strike.SpreadAt(forward);
            var outOfTheMoney = forward > strike ? OptionRight.Receiver : OptionRight.Payer;
            var black = new BlackFormula(forward, strike, expiry, outOfTheMoney);
            var price = timeValues[i] / annuity;

            // Without a volatility the result is 0, or NaN if the price is not finite.
            volatilities[i] = black.VolatilityOf(price, guess: quotes[i].ImpliedVol) ?? 0 * price;
        }

        return volatilities;
    }

    /// <summary>A CDS schedule whose legs are payments at the nodes.</summary>
    private sealed class CondensedSchedule(CdsSchedule swap, double[] times, Leg protectionLeg, Leg riskyAnnuity)
        : CdsSchedule(swap.Start, swap.Maturity)
    {
        internal override IEnumerable<double> Dates => times;

        internal override Leg ProtectionLeg => protectionLeg;

        internal override Leg RiskyAnnuity => riskyAnnuity;
    }
}
