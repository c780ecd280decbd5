using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Definition;

/// <summary>A checked trade: an instrument on an issuer, a basket or an index, and the method that values it.</summary>
/// <param name="Id">The trade's id, unique within the job.</param>
/// <param name="Issuers">
/// Indices into the job's issuers, in ascending order. Trades on the same issuers share one array, so arrays can be
/// compared by reference. Empty for a trade on an index, and for one that has expired.
/// </param>
/// <param name="Terms">The instrument that is traded.</param>
/// <param name="Method">The method that will value the trade.</param>
internal sealed record Trade(string Id, int[] Issuers, Instrument Terms, PricingMethod Method)
{
    /// <summary>The trade's group for each label of <see cref="TotalsRequest.By"/>, in that order.</summary>
    public string[] Groups { get; init; } = [];

    /// <summary>
    /// True if the trade is in a <see cref="TradeSlice"/>: it is a single-name trade with an entry of its own, and is
    /// not simulated, in a job without netting sets.
    /// </summary>
    public bool IsSliced { get; init; }

    /// <summary>What netting sets choose the trade by. Only a job that has sets keeps them.</summary>
    public TradeLabels? Labels { get; init; }

    /// <summary>The index that the trade is on; null for any other trade, and for one that has expired.</summary>
    public CreditIndex? Index { get; init; }

    /// <summary>False for a trade that has expired, which is worth 0 in any currency.</summary>
    public bool HasCurrency => Index is not null || Issuers.Length > 0;

    /// <summary>The key of the trade's simulation group. Trades with equal keys share Monte Carlo paths.</summary>
    public (int[] Issuers, bool IsBasket, int? Index) GroupKey => (Issuers, Terms is BasketContract, Index?.Position);

    /// <summary>The currency of the trade's amounts; null if none is named.</summary>
    /// <param name="issuers">The job's issuers.</param>
    public string? CurrencyAmong(Issuer[] issuers) =>
        Issuers is [var first, ..] ? issuers[first].Currency : Index?.Currency;
}
