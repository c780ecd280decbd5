namespace CreditCluster.Pricing.Scenarios;

/// <summary>How a past change of a spread is carried over to today's.</summary>
public enum HistoricalShifts
{
    /// <summary>Today's spread is multiplied by the ratio of the two past ones.</summary>
    Relative,

    /// <summary>The difference of the two past spreads is added to today's.</summary>
    Absolute,
}

/// <summary>One issuer's or index's past spreads, on each date of a history.</summary>
/// <param name="Maturities">
/// The maturity of each tenor in years from today, in increasing order. It is that of today's quote of the same tenor,
/// where there is one.
/// </param>
/// <param name="Packed">The spreads by tenor and then by date, as <see cref="PackedSpreads"/>.</param>
public sealed record SpreadHistory(double[] Maturities, ReadOnlyMemory<byte> Packed);
