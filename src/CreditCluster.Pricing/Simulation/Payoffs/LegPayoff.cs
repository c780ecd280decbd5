using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Simulation.Payoffs;

/// <summary>
/// The payoff of a leg under deterministic interest rates, which is linear in a path's survival: Σ c × weight(date).
/// </summary>
/// <remarks>
/// Between dates the weight is interpolated linearly. Its mean is 1 at all times, so the interpolation adds no bias.
/// </remarks>
internal sealed class LegPayoff : IPayoff
{
    /// <summary>The coefficient c for each of <see cref="Dates"/>.</summary>
    private readonly double[] coefficients;

    /// <summary>Finds the coefficients from today's curves, and keeps the dates on which they are not 0.</summary>
    /// <param name="dates">Increasing, and spanning the leg.</param>
    public LegPayoff(Leg leg, CreditMarket market, double[] dates, DateSharing sharing)
    {
        var allCoefficients = SurvivalWeights.OnDates(leg, market, dates);
        Dates = sharing.Share([.. dates.Where((_, i) => allCoefficients[i] != 0)]);
        coefficients = Array.FindAll(allCoefficients, coefficient => coefficient != 0);
    }

    public double[] Dates { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(
        Observation[] observations, ReadOnlySpan<int> dateIndices, ReadOnlySpan<Row> values, Row[] scratch)
        where T : unmanaged, ILanes<T>
    {
        values[0].Values.Clear();
        for (var date = 0; date < dateIndices.Length; date++)
            values[0].AddScaled<T>(coefficients[date], observations[dateIndices[date]].Weight);
    }
}
