using CreditCluster.Pricing.Claims;

namespace CreditCluster.Pricing.Market;

/// <summary>
/// The volatilities of the options on an index: linear in strike, then linear in total variance between expiries, and
/// flat in volatility outside.
/// </summary>
/// <remarks>
/// An option whose underlying maturity is quoted uses that maturity's quotes alone. Any other uses, at each quoted
/// expiry, the nearest maturity, and the earlier of two that are equally near. A strike of the other kind than the
/// quotes' is converted to the one with the same upfront on the option's own underlying.
/// </remarks>
public sealed class IndexVolatility
{
    /// <summary>In order of expiry, and then of maturity. Empty if the volatility is flat.</summary>
    private readonly QuotedSmile[] smiles;

    private readonly bool isByPrice;

    /// <summary>What is added to the quoted volatility or, without quotes, the volatility itself.</summary>
    private readonly double shift;

    private IndexVolatility(QuotedSmile[] smiles, bool isByPrice, double shift)
    {
        this.smiles = smiles;
        this.isByPrice = isByPrice;
        this.shift = shift;
    }

    /// <summary>One volatility for every option.</summary>
    public static IndexVolatility Flat(double volatility) => new([], isByPrice: false, volatility);

    /// <summary>The surface through some quotes.</summary>
    /// <param name="quotes">At least one, in any order, with one kind of strike and no two of the same option.</param>
    public static IndexVolatility Of(IndexOptionQuote[] quotes)
    {
        if (quotes.DistinctBy(quote => quote.Strike.IsPrice).Count() != 1)
            throw new ArgumentException("The quotes must have exactly one kind of strike.", nameof(quotes));

        var smiles = quotes
            .GroupBy(quote => (quote.Underlying.Start, quote.Underlying.Maturity))
            .OrderBy(smile => smile.Key)
            .Select(smile => new QuotedSmile([.. smile.OrderBy(quote => quote.Strike.Level)]));
        return new IndexVolatility([.. smiles], quotes[0].Strike.IsPrice, shift: 0);
    }

    /// <summary>This surface with every volatility higher by the same amount.</summary>
    public IndexVolatility ShiftedBy(double amount) => new(smiles, isByPrice, shift + amount);

    /// <summary>This surface with every volatility multiplied by the same factor.</summary>
    public IndexVolatility ScaledBy(double factor) =>
        new(Array.ConvertAll(smiles, smile => smile.ScaledBy(factor)), isByPrice, factor * shift);

    /// <summary>The volatility of an option, at its strike as written, whatever has defaulted since.</summary>
    /// <param name="underlying">The swap, which starts at expiry.</param>
    /// <exception cref="PricingException">The strike cannot be converted to the quotes' kind.</exception>
    internal double At(CdsSchedule underlying, IndexStrike strike, UpfrontCurve upfronts)
    {
        if (smiles.Length == 0)
            return shift;

        var level = LevelAsQuoted(strike, upfronts);
        var (before, after) = SmilesAround(underlying);
        if (before is null || after is null || before == after)
            return shift + (before ?? after)!.At(level);

        var expiry = underlying.Start;
        var weight = (expiry - before.Expiry) / (after.Expiry - before.Expiry);
        var totalVariance = (1 - weight) * before.TotalVariance(level) + weight * after.TotalVariance(level);
        return shift + Math.Sqrt(totalVariance / expiry);
    }

    private double LevelAsQuoted(IndexStrike strike, UpfrontCurve upfronts)
    {
        if (strike.IsPrice == isByPrice)
            return strike.Level;

        return isByPrice ? 100 * (1 - upfronts.At(strike.Level)) : upfronts.SpreadAt(1 - strike.Level / 100);
    }

    /// <summary>The smiles of the last expiry up to an option's and the first from it on; null where none is.</summary>
    private (QuotedSmile? Before, QuotedSmile? After) SmilesAround(CdsSchedule underlying)
    {
        double Distance(QuotedSmile smile) => Math.Abs(smile.Maturity - underlying.Maturity);
        bool IsNearer(QuotedSmile smile, QuotedSmile other) =>
            smile.Expiry == other.Expiry && Distance(smile) < Distance(other);

        var isMaturityQuoted = Array.Exists(smiles, smile => Distance(smile) < Schedule.TimeTolerance);
        QuotedSmile? before = null;
        QuotedSmile? after = null;
        foreach (var smile in smiles)
        {
            if (isMaturityQuoted && Distance(smile) >= Schedule.TimeTolerance)
                continue;

            var isLaterThanBefore = before is null || smile.Expiry > before.Expiry;
            if (smile.Expiry <= underlying.Start && (isLaterThanBefore || IsNearer(smile, before!)))
                before = smile;

            if (smile.Expiry >= underlying.Start && (after is null || IsNearer(smile, after)))
                after = smile;
        }

        return (before, after);
    }

    /// <param name="quotes">The quotes of one expiry and one maturity, in order of strike.</param>
    private sealed class QuotedSmile(IndexOptionQuote[] quotes)
    {
        private readonly double[] strikes = Array.ConvertAll(quotes, quote => quote.Strike.Level);

        public double Expiry { get; } = quotes[0].Underlying.Start;

        public double Maturity { get; } = quotes[0].Underlying.Maturity;

        public QuotedSmile ScaledBy(double factor) =>
            new(Array.ConvertAll(quotes, quote => quote with { ImpliedVol = factor * quote.ImpliedVol }));

        public double At(double strike)
        {
            var found = Array.BinarySearch(strikes, Math.Clamp(strike, strikes[0], strikes[^1]));
            if (found >= 0)
                return quotes[found].ImpliedVol;

            var above = ~found;
            var weight = (strike - strikes[above - 1]) / (strikes[above] - strikes[above - 1]);
            return (1 - weight) * quotes[above - 1].ImpliedVol + weight * quotes[above].ImpliedVol;
        }

        public double TotalVariance(double strike)
        {
            var volatility = At(strike);
            return volatility * volatility * Expiry;
        }
    }
}
