using CreditCluster.Numerics.Algebra;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using MathNet.Numerics.RootFinding;

namespace CreditCluster.Pricing.Modelling;

/// <summary>
/// Values a European option in a one-factor model by Jamshidian's decomposition. The underlying is a sum of
/// exponentials in the state and changes sign at one state y*, so the option is the sum of those exponentials'
/// expectations beyond y* (Jamshidian, 1989).
/// </summary>
internal static class Jamshidian
{
    /// <summary>How far from the mean the search for y* looks first.</summary>
    private const double FirstRadius = 1e-2;

    /// <summary>The factor by which the search for y* widens each time.</summary>
    private const double RadiusGrowth = 8;

    /// <summary>The relative error in a time value up to which a shared contour is used.</summary>
    private const double SharedTolerance = 2e-8;

    /// <summary>The option's present value.</summary>
    public static double Value(EuropeanOption option, IntensityDynamics dynamics, DiscountCurve discount)
    {
        var underlying = new ConditionalLeg(option.Underlying, option.Expiry, dynamics, discount);
        var forward = underlying.Weights.Sum(term => term.Weight * dynamics.Survival.Probability(term.Time));
        return PositivePart(underlying.Terms(), dynamics.DistributionAt(option.Expiry), forward);
    }

    /// <summary>E[f(y)⁺] for f = Σ c·exp(−B y).</summary>
    /// <param name="forward">E[f(y)].</param>
    public static double PositivePart(ExponentialTerm[] terms, StateDistribution distribution, double forward) =>
        Math.Max(forward, 0) + TimeValue(terms, distribution, forward);

    /// <summary>
    /// E[f(y)⁺] − E[f(y)]⁺ for several functions f = Σ c·exp(−B y) with the same rates B, to some eight digits. Those
    /// that are not far from the money share one Fourier inversion. A function whose root is below the lowest state has
    /// no time value.
    /// </summary>
    /// <param name="coefficients">The c of each function.</param>
    /// <param name="forwards">E[f(y)] for each function.</param>
    public static double[] TimeValues(
        double[][] coefficients, double[] rates, StateDistribution distribution, double[] forwards)
    {
        var timeValues = new double[forwards.Length];
        var fourier = distribution as FourierDistribution;
        var (lowest, highest) = distribution.Range;
        var mean = distribution.Mean;
        List<RootedPayoff> payoffs = new(forwards.Length);
        List<int> positions = new(forwards.Length);
        for (var i = 0; i < forwards.Length; i++)
        {
            var terms = new double[rates.Length];
            var root = fourier is null ? double.NaN : ExponentialRoot.Near(mean, coefficients[i], rates, terms);
            if (root > lowest && root < highest)
            {
                payoffs.Add(new RootedPayoff(root, terms, rates));
                positions.Add(i);
            }
            else if (!(root <= lowest))
            {
                timeValues[i] = TimeValue(TermsOf(coefficients[i], rates), distribution, forwards[i]);
            }
        }

        var tails = payoffs.Count > 0 ? fourier!.LowerTails([.. payoffs]) : null;
        for (var i = 0; i < payoffs.Count; i++)
            timeValues[positions[i]] = TimeValue(payoffs[i], fourier!, forwards[positions[i]], tails?[i]);

        return timeValues;
    }

    /// <summary>
    /// Finds the state y* at which f = Σ c·exp(−B y) changes sign, and whether f rises there. The search goes outwards
    /// from the mean, on both sides.
    /// </summary>
    /// <returns>Null if f has one sign in every state, so that the option is always or never exercised.</returns>
    public static (double State, bool Rises)? ExerciseBoundary(ExponentialTerm[] terms, StateDistribution distribution)
    {
        double Underlying(double state)
        {
            var sum = 0.0;
            foreach (var term in terms)
                sum += term.At(state);

            return sum;
        }

        var (lowest, highest) = distribution.Range;
        var centre = Math.Clamp(distribution.Mean, lowest, highest);
        var isPositiveAtCentre = Underlying(centre) > 0;

        bool LeavesStatesOut(double radius) => centre - radius > lowest || centre + radius < highest;

        for (var radius = FirstRadius;
             radius == FirstRadius || LeavesStatesOut(radius / RadiusGrowth);
             radius *= RadiusGrowth)
        {
            ReadOnlySpan<double> ends = [Math.Min(centre + radius, highest), Math.Max(centre - radius, lowest)];
            foreach (var end in ends)
            {
                var value = Underlying(end);
                var changesSign = isPositiveAtCentre ? value <= 0 : value > 0;
                if (changesSign)
                {
                    var root = Brent.FindRoot(
                        Underlying, Math.Min(centre, end), Math.Max(centre, end), 1e-14, maxIterations: 300);
                    return (root, Rises: isPositiveAtCentre == (end < centre));
                }
            }
        }

        return null;
    }

    private static ExponentialTerm[] TermsOf(double[] coefficients, double[] rates) =>
        [.. coefficients.Select((coefficient, i) => new ExponentialTerm(coefficient, rates[i]))];

    /// <summary>
    /// Only the side that is out of the money is integrated, so that a tiny value keeps its relative accuracy.
    /// </summary>
    private static double TimeValue(ExponentialTerm[] terms, StateDistribution distribution, double forward)
    {
        if (ExerciseBoundary(terms, distribution) is not var (root, rises))
            return 0;

        var tail = distribution.TailExpectation(terms, root, isAbove: rises != (forward > 0));
        return Math.Max(forward > 0 ? -tail : tail, 0);
    }

    /// <summary>A time value from the payoff's lower tail if that is accurate enough, or else by itself.</summary>
    private static double TimeValue(
        RootedPayoff payoff, FourierDistribution distribution, double forward, (double Value, double Error)? lowerTail)
    {
        var slope = 0.0;
        for (var i = 0; i < payoff.Rates.Length; i++)
            slope -= payoff.Rates[i] * payoff.Terms[i];

        var isAbove = (slope > 0) != (forward > 0);
        var (lower, error) = lowerTail ?? (double.NaN, double.NaN);
        var tail = isAbove ? forward - lower : lower;
        if (!(error < SharedTolerance * Math.Abs(tail)))
            tail = distribution.TailExpectation(payoff, isAbove);

        return Math.Max(forward > 0 ? -tail : tail, 0);
    }
}
