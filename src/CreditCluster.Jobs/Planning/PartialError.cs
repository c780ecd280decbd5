using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Planning;

/// <summary>The standard error of what one simulation group adds to one amount of one total.</summary>
/// <param name="Streams">The name of the group's random streams. Groups with different names are independent.</param>
/// <param name="StdError">In the reporting currency.</param>
internal readonly record struct PartialError(TotalKey Total, AmountKey Amount, string Streams, double StdError)
{
    /// <summary>
    /// Errors whose variances add. Groups on the same random streams, such as an issuer and a basket of it alone, may
    /// be fully correlated, so their errors are added first.
    /// </summary>
    public static IEnumerable<PartialError> Independent(IEnumerable<PartialError> errors) =>
        from error in errors
        group error.StdError by error with { StdError = 0 } into shared
        select shared.Key with { StdError = ExactSum.Of(shared) };
}
