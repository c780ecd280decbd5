using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Pricing.Indices;

/// <summary>Builds an index's market today, and after each bump from which a sensitivity is computed.</summary>
public sealed class IndexMarketBuilder
{
    private readonly IndexInputs inputs;

    /// <summary>Each live name's inputs and curve; empty for an index that has only quotes.</summary>
    private readonly (CurveInputs Inputs, HazardCurve Curve)[] constituents;

    /// <summary>Fits the index to its quotes.</summary>
    /// <exception cref="PricingException">A quote cannot be repriced.</exception>
    public IndexMarketBuilder(IndexInputs inputs, (CurveInputs Inputs, HazardCurve Curve)[] constituents)
    {
        this.inputs = inputs;
        this.constituents = constituents;
        Market = Fit(inputs, each => MarketOf(each.Inputs, each.Curve), NegativeHazard.Fail);
    }

    public IndexMarket Market { get; }

    /// <summary>The bumps of the whole market that a risk measure needs; none if its input is absent.</summary>
    public IEnumerable<Bump> BumpsFor(RiskMeasure measure) => measure switch
    {
        RiskMeasure.Cs01 when inputs.Quotes.Length > 0 || constituents.Any(HasQuotes) => [new Bump(measure)],
        RiskMeasure.BucketedCs01 => inputs.Quotes.Select(quote => new Bump(measure, quote)),
        RiskMeasure.ParIr01 when inputs.Discount.WithParRatesUp is not null => [new Bump(measure)],
        RiskMeasure.Ir01 or RiskMeasure.Recovery01 => [new Bump(measure)],
        _ => [],
    };

    /// <summary>The market after one of <see cref="BumpsFor"/>, fitted to the index's quotes again.</summary>
    /// <exception cref="PricingException">A curve cannot follow the bump.</exception>
    public IndexMarket After(Bump bump)
    {
        var bumpedInputs = bump.Measure switch
        {
            RiskMeasure.Ir01 => inputs with { Discount = inputs.Discount.UpOneBasisPoint },
            RiskMeasure.ParIr01 => inputs with { Discount = inputs.Discount.WithParRatesUp! },
            RiskMeasure.Recovery01 => inputs with { Recovery = inputs.Recovery + Bump.RecoveryBumpSize },
            _ => inputs with { Quotes = Array.ConvertAll(inputs.Quotes, quote => BumpQuote(quote, bump)) },
        };
        if (bumpedInputs.Recovery >= 1)
            throw new PricingException("noHazard", "the recovery is 1 or more");

        var movesOnlyIndex = bump.Measure is RiskMeasure.Cs01 or RiskMeasure.BucketedCs01 && inputs.Quotes.Length > 0;
        return Fit(
            bumpedInputs,
            each => movesOnlyIndex ? MarketOf(each.Inputs, each.Curve) : Bumped(each, bump),
            NegativeHazard.Allow);
    }

    /// <summary>One constituent's market with its quotes a basis point higher; null if it has none.</summary>
    /// <exception cref="PricingException">Its curve cannot follow the bump.</exception>
    public CreditMarket? BumpedConstituent(int position) =>
        HasQuotes(constituents[position]) ? Bumped(constituents[position], new Bump(RiskMeasure.IssuerCs01)) : null;

    private static bool HasQuotes((CurveInputs Inputs, HazardCurve Curve) name) => name.Inputs.Quotes.Length > 0;

    private static CreditMarket MarketOf(CurveInputs name, HazardCurve curve) =>
        new(name.Discount, curve, name.Recovery);

    private static CreditMarket Bumped((CurveInputs Inputs, HazardCurve Curve) name, Bump bump)
    {
        var bumped = bump.Apply(name.Inputs.RepricedBy(name.Curve), name.Curve);
        return MarketOf(bumped, bumped.BuildCurve()!);
    }

    /// <summary>The quote with its quoted spread a basis point higher, unless the bump is for another bucket.</summary>
    private CdsQuote BumpQuote(CdsQuote quote, Bump bump)
    {
        if (bump.Bucket is not null && bump.Bucket != quote)
            return quote;

        var spread = quote.QuotedSpread ?? inputs.QuotedSpreadOf(quote.Schedule, quote.Upfront!.Value)
            ?? throw new PricingException("noHazard", $"{quote.Description} has no quoted spread");
        return quote with { Upfront = null, QuotedSpread = spread + BasisPoints.One };
    }

    private IndexMarket Fit(
        IndexInputs index,
        Func<(CurveInputs Inputs, HazardCurve Curve), CreditMarket> marketOf,
        NegativeHazard negative)
    {
        // An issuer's copies share their inputs and their curve, and so one market.
        var markets = constituents.Distinct().ToDictionary(name => name, marketOf);
        var names = constituents.Length == 0 ? null : Array.ConvertAll(constituents, name => markets[name]);
        return IndexBootstrap.Fit(index, names, negative);
    }
}
