using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Simulation;

/// <summary>Estimates of what a trade's payoffs take, from which the work is divided.</summary>
/// <param name="Cost">The cost on one path, in time steps.</param>
/// <param name="Bytes">The size of the prepared payoffs and of their moments.</param>
internal readonly record struct PayoffSize(double Cost, double Bytes)
{
    /// <summary>What any trade takes, for its moments.</summary>
    private static readonly PayoffSize Moments = new(Cost: 1, Bytes: 2_000);

    /// <summary>What a swap's two legs take for each date on which they observe the paths.</summary>
    private static readonly PayoffSize LegsOnDate = new(Cost: 0.08, Bytes: 28);

    /// <summary>The same under a stochastic short rate.</summary>
    private static readonly PayoffSize DiscountedLegsOnDate = new(Cost: 0.4, Bytes: 130);

    /// <summary>What it takes to value a leg from the state on one date.</summary>
    private static readonly PayoffSize ValueOnDate = new(Cost: 6, Bytes: 4_000);

    /// <summary>The same where the value is interpolated in a table.</summary>
    private static readonly PayoffSize TableOnDate = new(Cost: 10, Bytes: 40_000);

    public static PayoffSize operator +(PayoffSize left, PayoffSize right) =>
        new(left.Cost + right.Cost, left.Bytes + right.Bytes);

    public static PayoffSize operator *(double count, PayoffSize size) => new(count * size.Cost, count * size.Bytes);

    /// <summary>The size of a contract's payoffs in one variant.</summary>
    /// <param name="dates">The contract's dates.</param>
    public static PayoffSize Of(Contract contract, double[] dates, ModelledIssuer issuer, SimulationSettings settings)
    {
        var regularDates = dates[^1] * Math.Min(issuer.StepsPerYear(settings), TimeGrid.MaxObservationsPerYear);
        var legs = (regularDates + dates.Length) * (issuer.Rate is null ? LegsOnDate : DiscountedLegsOnDate);
        var onDate = issuer.Dynamics.TabulatesValues ? TableOnDate : ValueOnDate;
        return Moments + contract switch
        {
            // Each tenor has three legs, and two histograms that cost as much again.
            SpreadPaths paths => 6 * paths.Tenors.Length * dates.Length * onDate,

            // A finite pool's sum over its defaults costs about as much as valuing a leg several times.
            IntensityIndexOption => 4 * onDate,
            { PayoffKind: <= PayoffKind.Linear } => legs,
            _ => dates.Length * onDate,
        };
    }
}
