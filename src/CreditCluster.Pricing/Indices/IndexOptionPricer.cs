using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;
using static System.FormattableString;

namespace CreditCluster.Pricing.Indices;

/// <summary>
/// Values the options on one index in Pedersen's model, or by Black's formula on the price. An instance is for one
/// thread. No value depends on what it has valued before.
/// </summary>
/// <param name="isPriceVolatility">True if the volatilities are the price's, and false if the spread's.</param>
public sealed class IndexOptionPricer(IndexMarket market, IndexVolatility volatility, bool isPriceVolatility)
{
    /// <summary>The most underlying swaps that are remembered, at a few kilobytes each.</summary>
    private const int MaxForwards = 1024;

    private static readonly Warning NoLiveNames = Pedersen.NoImpliedVol with
    {
        Message = "every name of its index has defaulted, so it has no forward price and no implied volatility",
    };

    private readonly Dictionary<SwapTerms, IndexForward> forwards = [];

    /// <summary>The present value, the forward price, and the implied volatility in Pedersen's model.</summary>
    /// <exception cref="PricingException">The model cannot give the index's forward value.</exception>
    public Valuation Value(IndexOption option)
    {
        var pv = new Measure(Measure.Pv, Pv(option));
        if (market.Inputs.Factor == 0)
            return new Valuation([pv], [NoLiveNames]);

        var forward = ForwardOf(option.Schedule);
        var forwardPrice = new Measure("forwardPrice", 100 * (1 - forward.Value));
        return ImpliedVolatility(option, forward) is { } implied
            ? Valuation.Of(pv, forwardPrice, new Measure(Measure.ImpliedVol, implied))
            : new Valuation([pv, forwardPrice], [Pedersen.NoImpliedVol]);
    }

    /// <summary>The option's present value.</summary>
    /// <exception cref="PricingException">The model cannot give the index's forward value.</exception>
    public double Pv(IndexOption option)
    {
        var forward = ForwardOf(option.Schedule);
        if (market.Inputs.Factor == 0)
            return forward.PvWithoutLiveNames(option);

        var strike = forward.StrikeOf(option);
        var sigma = volatility.At(option.Schedule, option.Strike, forward.Upfronts);
        var payoff = isPriceVolatility
            ? BlackOnPrice(forward, strike, option.Right, sigma)
            : Pedersen.Value(forward, strike, option.Right, sigma);
        return forward.Scale(option) * payoff;
    }

    /// <summary>The expected payoff if the price is lognormal. A payer is a put on the price.</summary>
    private static double BlackOnPrice(IndexForward forward, double strike, OptionRight right, double sigma)
    {
        if (sigma * Math.Sqrt(forward.Expiry) == 0)
            return Math.Max((int)right * (forward.Value - strike), 0);

        if (!(forward.Value < 1))
        {
            throw new PricingException(
                "noForwardPrice",
                Invariant($"a lognormal price cannot give the forward price of {100 * (1 - forward.Value):G6}"));
        }

        var black = new BlackFormula(1 - forward.Value, 1 - strike, forward.Expiry, right).Opposite;
        return Math.Max(black.Price(sigma), 0);
    }

    private Estimate? ImpliedVolatility(IndexOption option, IndexForward forward)
    {
        var strike = forward.StrikeOf(option);
        var sigma = volatility.At(option.Schedule, option.Strike, forward.Upfronts);
        if (!isPriceVolatility)
            return sigma > 0 && Pedersen.HasVega(forward, strike) ? sigma : (Estimate?)null;

        // Payer and receiver have one implied volatility. In the money, rounding could hide the time value.
        var right = Pedersen.OutOfTheMoney(forward, strike);
        return Pedersen.ImpliedVolatility(forward, strike, right, BlackOnPrice(forward, strike, right, sigma));
    }

    private IndexForward ForwardOf(CdsSchedule swap)
    {
        var terms = new SwapTerms(
            swap.Start, swap.Maturity, (swap as TextbookCdsSchedule)?.Premium, (swap as IsdaCdsSchedule)?.Holidays);
        if (forwards.TryGetValue(terms, out var known))
            return known;

        if (forwards.Count == MaxForwards)
            forwards.Clear();

        return forwards[terms] = new IndexForward(market, swap);
    }

    /// <summary>What tells the swaps of one valuation date apart.</summary>
    /// <param name="Premium">Null for a standard contract.</param>
    /// <param name="Holidays">Null for a textbook swap.</param>
    private readonly record struct SwapTerms(
        double Start, double Maturity, PremiumFrequency? Premium, HolidayCalendar? Holidays);
}
