using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// The trades with one counterparty that are closed out as one sum if either party defaults. Issuers and parties are
/// known by their numbers, which are their positions among a job's issuers.
/// </summary>
/// <param name="Own">Our own number; null if we are taken never to default.</param>
/// <param name="Dates">At least one, after today and in increasing order.</param>
/// <param name="Confidence">That of the potential future exposure.</param>
public sealed record NettingSet(
    string Id, int Counterparty, int? Own, NettedTrade[] Trades, ExposureDate[] Dates, double Confidence)
{
    /// <summary>Which of two parties defaults first is integrated over about this many periods a year.</summary>
    public const int PartyObservationsPerYear = 12;

    /// <summary>Null if no collateral is exchanged.</summary>
    public Collateral? Collateral { get; init; }

    /// <summary>The correlations that are not 0 between an issuer's default trigger and the counterparty's.</summary>
    public IReadOnlyDictionary<int, double> DefaultCorrelations { get; init; } = new Dictionary<int, double>();

    /// <summary>The issuers of the swaps, in increasing order.</summary>
    public IEnumerable<int> Issuers =>
        Trades.Where(trade => trade.Swap is not null).Select(trade => trade.Issuer).Distinct().Order();

    /// <summary>
    /// All that are simulated: the issuers, and then the parties. The counterparty is the one that is most often
    /// correlated with the others, and with it last the factor of those correlations stays sparse.
    /// </summary>
    public int[] Members => Own is { } own ? [.. Issuers, own, Counterparty] : [.. Issuers, Counterparty];
}

/// <summary>One trade of a netting set.</summary>
/// <param name="Issuer">The number of its issuer. It means nothing if there is no swap.</param>
/// <param name="Swap">Null if nothing is left to pay, as when it has expired or its issuer has defaulted.</param>
public sealed record NettedTrade(string Id, int Issuer, Cds? Swap);

/// <summary>A date on which exposure is measured.</summary>
/// <param name="Name">The date's key in the result.</param>
/// <param name="Time">In years from today.</param>
public sealed record ExposureDate(string Name, double Time);

/// <summary>The terms on which the two parties of a netting set post collateral.</summary>
/// <param name="Threshold">What the counterparty may owe without posting any, with the minimum transfer.</param>
/// <param name="OwnThreshold">The same for us.</param>
/// <param name="MarginPeriod">The years from the last margin call that is met to the close-out.</param>
public sealed record Collateral(double Threshold, double OwnThreshold, double MarginPeriod);
