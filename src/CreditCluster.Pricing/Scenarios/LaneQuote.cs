using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>A CDS quote with one scenario in each lane, and the search for the hazard rate that reprices it.</summary>
/// <param name="upfront">The present value of the upfront that the buyer pays.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct LaneQuote<T>(T coupon, T upfront, T lossGivenDefault, T rateShift)
    where T : unmanaged, ILanes<T>
{
    private const int MaxIterations = 30;

    /// <summary>A value below this is mostly rounding, and says nothing more about the slope.</summary>
    private const double ValueTolerance = 1e-14;

    /// <summary>
    /// The limit on the value times the last error in the hazard rate. The value after the next secant step is that
    /// product times about half the swap's length in years.
    /// </summary>
    private const double SecantTolerance = 1e-16;

    /// <summary>A higher hazard rate, which means default within a week, is left to the plain bootstrap.</summary>
    private const double MaxHazard = 50;

    /// <summary>Where the value rises more slowly with the hazard rate, rounding would decide the root.</summary>
    private const double MinSlope = 1e-8;

    /// <summary>A root is surely positive if a hazard rate of 0 would miss the quote by this value.</summary>
    private const double MinValueOfHazard = 1e-12;

    /// <summary>
    /// The hazard rate in the last steps of the swap at which it is worth zero, by the secant method. It is NaN where
    /// the search finds no rate that is positive, moderate and well determined. A lane's result is fixed when that lane
    /// converges, so it does not depend on the others.
    /// </summary>
    /// <param name="early">The legs before the steps.</param>
    /// <param name="length">The years of protection in the steps.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Solve(in LaneLegs<T> early, ReadOnlySpan<SwapStep> steps, double length, T firstGuess)
    {
        T root = double.NaN;
        var hazard = Elementary.AtLeast(firstGuess, 0);
        var legs = early.After(steps, hazard, rateShift);
        var value = legs.BuyersValue(lossGivenDefault, coupon) - upfront;
        T lastValue = 0;

        // The first slope is that of the protection leg alone, by the trapezoid rule.
        var slope = lossGivenDefault * (0.5 * length) * (early.RiskyDiscount + legs.RiskyDiscount);
        var isSearching = lossGivenDefault > 0;
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var next = hazard - value / slope;
            var miss = T.Abs(value);
            var isLastStep = (miss < 0.01 * T.Abs(lastValue)) & (miss * T.Abs(lastValue) < SecantTolerance * slope);
            var hasConverged = (miss < ValueTolerance) | isLastStep;
            var isOrdinary = (slope > MinSlope) & (next * slope > MinValueOfHazard) & (next < MaxHazard);
            root = T.Select(isSearching & hasConverged & isOrdinary, next, root);

            var mayHaveRoot = (next < MaxHazard) & ((hazard > 0) | (value < 0));
            isSearching = T.Select(hasConverged, 0, isSearching & mayHaveRoot);
            if (!T.Any(isSearching))
                break;

            next = T.Select(isSearching, Elementary.AtLeast(next, 0), 0);
            lastValue = value;
            value = early.After(steps, next, rateShift).BuyersValue(lossGivenDefault, coupon) - upfront;
            slope = T.Select(T.Abs(value) < ValueTolerance, slope, (value - lastValue) / (next - hazard));
            hazard = next;
        }

        return root;
    }
}
