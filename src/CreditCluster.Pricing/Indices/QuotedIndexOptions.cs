using System.Collections.Concurrent;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models.Jcir;
using CreditCluster.Pricing.Models.SquareRoot;

namespace CreditCluster.Pricing.Indices;

/// <summary>An index's quoted options, condensed so that a search can value them thousands of times.</summary>
internal sealed class QuotedIndexOptions
{
    private readonly IndexMarket market;
    private readonly PoolOption[] claims;
    private readonly double[] strikes;

    /// <summary>For each quote, the index of the first quote on the same swap.</summary>
    private readonly int[] firstOnSwap;

    /// <summary>Sets of the quotes' forwards that are not in use. A forward is for one thread at a time.</summary>
    private readonly ConcurrentStack<IndexForward[]> spareForwards = [];

    /// <param name="model">A model whose parameters step at the same times as those to be valued.</param>
    /// <exception cref="PricingException">The index has no live name, or too many for the closed form.</exception>
    public QuotedIndexOptions(JcirModel model, IndexMarket market, IndexOptionQuote[] quotes)
    {
        if (!IntensityIndexOption.HasClosedForm(market.Inputs))
        {
            throw new PricingException(
                "tooManyNames",
                $"its smile can be fitted for at most {IntensityIndexOption.MaxClosedFormNames} live names, " +
                "or for an index with no \"size\" and no \"constituents\"");
        }

        this.market = market;
        Quotes = quotes;
        Curve = IndexIntensity.CurveOf(market, quotes.Select(quote => quote.Underlying));
        var swaps = Array.ConvertAll(quotes, quote => quote.Underlying);
        firstOnSwap = Array.ConvertAll(swaps, swap => swaps.AsSpan().IndexOf(swap, SameCashFlows.Comparer));

        var issuer = new IndexAsIssuer(market, Curve);
        var forwards = NewForwards();
        double[] knots = [.. Curve.Hazard.Knots, .. model.Process().Knots];
        claims = new PoolOption[quotes.Length];
        strikes = new double[quotes.Length];
        foreach (var (i, quote) in quotes.Index())
        {
            var option = new IndexOption(quote.Underlying, quote.Strike);
            var claim = new IntensityIndexOption(option).ClaimOn(issuer, forwards[i]);
            var first = firstOnSwap[i];
            var survivor = first < i ? claims[first].Survivor : Condense(claim.Survivor, swaps[i], knots);
            claims[i] = claim with { Survivor = survivor };
            strikes[i] = forwards[i].StrikeOf(option);
        }

        spareForwards.Push(forwards);
    }

    public IndexOptionQuote[] Quotes { get; }

    /// <summary>The curve onto which the model is shifted.</summary>
    public HazardCurve Curve { get; }

    /// <summary>The last maturity of any quote's swap.</summary>
    public double Horizon => Quotes.Select(quote => quote.Underlying.Maturity).DefaultIfEmpty().Max();

    /// <summary>Each quote's implied volatility in a model; 0 where none gives the option's value.</summary>
    /// <exception cref="PricingException">An integral does not converge.</exception>
    public double[] ImpliedVols(JcirModel model)
    {
        var forwards = spareForwards.TryPop(out var spare) ? spare : NewForwards();
        var volatilities = new double[claims.Length];
        foreach (var ofExpiry in Enumerable.Range(0, claims.Length).GroupBy(i => claims[i].Expiry))
        {
            var pricer = PricerOf(model, ofExpiry.Key);
            foreach (var (i, timeValue) in ofExpiry.Zip(pricer.TimeValues([.. ofExpiry.Select(i => claims[i])])))
            {
                var right = Pedersen.OutOfTheMoney(forwards[i], strikes[i]);
                var payoff = timeValue / forwards[i].Discount;
                volatilities[i] = Pedersen.ImpliedVolatility(forwards[i], strikes[i], right, payoff)?.Value ?? 0;
            }
        }

        spareForwards.Push(forwards);
        return volatilities;
    }

    /// <inheritdoc cref="PoolOptionPricer.RequireDefaultDistribution"/>
    /// <remarks>A search leaves this out, since it may pass through negative shifts on its way.</remarks>
    public void RequireDefaultDistribution(JcirModel model)
    {
        foreach (var expiry in claims.Select(claim => claim.Expiry).Distinct())
            PricerOf(model, expiry).RequireDefaultDistribution();
    }

    private PoolOptionPricer PricerOf(JcirModel model, double expiry) =>
        new(model.Process(), model.FitTo(Curve), market.Discount, expiry, market.Inputs.LiveNames);

    /// <summary>A leg as payments at a few Chebyshev nodes.</summary>
    private Leg Condense(Leg leg, CdsSchedule swap, double[] knots)
    {
        var nodes = ChebyshevNodes.Spanning(swap, knots);
        return nodes.LegOf(nodes.Condense(leg, market.Discount));
    }

    private IndexForward[] NewForwards()
    {
        var forwards = new IndexForward[Quotes.Length];
        foreach (var (i, first) in firstOnSwap.Index())
            forwards[i] = first < i ? forwards[first] : new IndexForward(market, Quotes[i].Underlying);

        return forwards;
    }
}
