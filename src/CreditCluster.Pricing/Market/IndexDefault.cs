namespace CreditCluster.Pricing.Market;

/// <summary>The default of one of an index's names, which has left the index.</summary>
/// <param name="Time">In years from today, so 0 or less, except for a jump to default.</param>
/// <param name="Recovery">The recovery rate that the auction fixed.</param>
public sealed record IndexDefault(double Time, double Recovery)
{
    /// <summary>The default of a jump to default. It comes after every trade that has been done.</summary>
    internal static IndexDefault Now(double recovery) => new(double.Epsilon, recovery);
}
