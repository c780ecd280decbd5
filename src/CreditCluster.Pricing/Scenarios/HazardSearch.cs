using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static CreditCluster.Pricing.Scenarios.ScenarioColumns;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>
/// Finds the hazard rate that reprices a CDS quote in each scenario, by the secant method. A lane's root is fixed when
/// that lane converges, so it does not depend on the others.
/// </summary>
internal sealed class HazardSearch<T>(ScenarioColumns columns) : IDisposable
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

    private readonly LaneLegs<T> legs = new(columns);
    private readonly LaneRows<T> rows = new(rows: 6, columns);

    /// <summary>The premium per year in each scenario, which the caller sets.</summary>
    public Span<double> Coupons => rows.Numbers(0);

    /// <summary>The present value of the upfront that the buyer pays in each scenario, which the caller sets.</summary>
    public Span<double> Upfronts => rows.Numbers(1);

    /// <summary>The hazard rates to try next, NaN where no search goes on. The caller sets the first ones.</summary>
    public Span<double> Guesses => rows.Numbers(2);

    private Span<T> LastGuesses => rows[3];

    private Span<T> LastValues => rows[4];

    private Span<T> Slopes => rows[5];

    /// <summary>Finds the hazard rate in the last steps of the swap at which the swap is worth zero.</summary>
    /// <param name="early">The legs before the steps.</param>
    /// <param name="roots">Receives the rates; NaN where none is found that is positive, moderate and distinct.</param>
    public void Solve(LaneLegs<T> early, ReadOnlySpan<SwapStep> steps, Span<double> roots)
    {
        roots.Fill(double.NaN);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            legs.CopyFrom(early);
            legs.Add(steps, Vectors<T>(Guesses));
            if (iteration == 0)
                EstimateSlopes(early, steps);

            if (!TakeSecantStep(Vectors<T>(roots), isFirst: iteration == 0))
                return;
        }
    }

    public void Dispose()
    {
        legs.Dispose();
        rows.Dispose();
    }

    /// <summary>The first slope is that of the protection leg alone, by the trapezoid rule.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void EstimateSlopes(LaneLegs<T> early, ReadOnlySpan<SwapStep> steps)
    {
        var years = 0.0;
        foreach (ref readonly var step in steps)
            years += step.Protection * step.Length;

        var losses = Vectors<T>(columns.LossesGivenDefault);
        var atStart = early.RiskyDiscounts;
        var atEnd = legs.RiskyDiscounts;
        var slopes = Slopes;
        for (var i = 0; i < slopes.Length; i++)
            slopes[i] = losses[i] * (0.5 * years) * (atStart[i] + atEnd[i]);

        LastValues.Clear();
    }

    /// <summary>Records the roots of the lanes that have converged, and gives the others their next guesses.</summary>
    /// <returns>True if any search goes on.</returns>
    [MethodImpl(AggressiveOptimization)]
    private bool TakeSecantStep(Span<T> roots, bool isFirst)
    {
        var losses = Vectors<T>(columns.LossesGivenDefault);
        var coupons = Vectors<T>(Coupons);
        var upfronts = Vectors<T>(Upfronts);
        var guesses = Vectors<T>(Guesses);
        var protections = legs.Protections;
        var annuities = legs.Annuities;
        var lastGuesses = LastGuesses;
        var lastValues = LastValues;
        var slopes = Slopes;
        T anyGoesOn = 0;
        for (var i = 0; i < roots.Length; i++)
        {
            var guess = guesses[i];
            var value = losses[i] * protections[i] - coupons[i] * annuities[i] - upfronts[i];
            var miss = T.Abs(value);
            var lastMiss = T.Abs(lastValues[i]);
            var isRepriced = miss < ValueTolerance;
            var slope = slopes[i];
            if (!isFirst)
                slope = T.Select(isRepriced, slope, (value - lastValues[i]) / (guess - lastGuesses[i]));

            // A guess of NaN makes every comparison false, so a lane that has stopped keeps its root.
            var next = guess - value / slope;
            var hasConverged = isRepriced | ((miss < 0.01 * lastMiss) & (miss * lastMiss < SecantTolerance * slope));
            var isOrdinary = (slope > MinSlope) & (next * slope > MinValueOfHazard) & (next < MaxHazard);
            roots[i] = T.Select(hasConverged & isOrdinary, next, roots[i]);

            var mayHaveRoot = (losses[i] > 0) & (next < MaxHazard) & ((guess > 0) | (value < 0));
            var goesOn = T.Select(hasConverged, 0, mayHaveRoot);
            guesses[i] = T.Select(goesOn, Elementary.AtLeast(next, 0), double.NaN);
            lastGuesses[i] = guess;
            lastValues[i] = value;
            slopes[i] = slope;
            anyGoesOn |= goesOn;
        }

        return T.Any(anyGoesOn);
    }
}
