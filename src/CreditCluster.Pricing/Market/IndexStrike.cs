namespace CreditCluster.Pricing.Market;

/// <summary>The strike of an index option.</summary>
/// <param name="Level">A quoted spread as a decimal, or a price, which is 100 less the upfront in points.</param>
public readonly record struct IndexStrike(double Level, bool IsPrice)
{
    public static IndexStrike Spread(double spread) => new(spread, IsPrice: false);

    public static IndexStrike Price(double price) => new(price, IsPrice: true);
}
