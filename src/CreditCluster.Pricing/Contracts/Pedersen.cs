using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;
using MathNet.Numerics.RootFinding;
using static System.FormattableString;

namespace CreditCluster.Pricing.Contracts;

/// <summary>
/// The market's model of an index option (Pedersen, "Valuation of portfolio credit default swaptions", 2003). The
/// value at expiry, losses included, is the upfront at a lognormal quoted spread, whose mean gives the forward value.
/// Strikes and values are in the units of <see cref="IndexForward"/>, and are not discounted.
/// </summary>
internal static class Pedersen
{
    public static readonly Warning NoImpliedVol = new(
        "noImpliedVol",
        "no volatility in Pedersen's model gives this value: it has no time value, none that shows above its error, " +
        "or more than any lognormal spread gives");

    /// <summary>The standard deviation σ√T below which the time value is lost in the forward's rounding.</summary>
    private const double MinStdDev = 1e-12;

    /// <summary>The largest standard deviation σ√T that is valued. The work grows in proportion to it.</summary>
    private const double MaxStdDev = 100;

    /// <summary>The error of an upfront. In the money, a smaller time value is rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The smallest time value used out of the money. Below it a double begins to lose precision.</summary>
    private const double MinTimeValue = 1e-290;

    /// <summary>In the money, a time value within this many standard errors of zero may be noise.</summary>
    private const double SignificantStdErrors = 3;

    /// <summary>The expected payoff: E[(V − K)⁺] for a payer, and E[(K − V)⁺] for a receiver.</summary>
    /// <exception cref="PricingException">No spread gives the forward value, or the volatility is too high.</exception>
    public static double Value(IndexForward forward, double strike, OptionRight right, double volatility)
    {
        var stdDev = volatility * Math.Sqrt(forward.Expiry);
        if (stdDev < MinStdDev || IsFreeOfRisk(forward))
            return Math.Max(ExerciseValue(forward, strike, right), 0);

        if (!(stdDev <= MaxStdDev))
        {
            throw new PricingException(
                "volatilityTooHigh",
                Invariant($"its volatility times the root of the years to expiry is {stdDev:G6}, above {MaxStdDev}"));
        }

        var forwardSpread = forward.Upfronts.SpreadAt(forward.Value);
        if (!IsPossible(forwardSpread))
        {
            throw new PricingException(
                "noQuotedSpread",
                Invariant($"Pedersen's model cannot give the forward price of {100 * (1 - forward.Value):G6}: ") +
                "no quoted spread does, at the index's coupon and recovery");
        }

        var spread = new LognormalSpread(forward, forwardSpread, stdDev);
        return spread.ExpectedPayoff(strike, forward.Upfronts.SpreadAt(strike), right);
    }

    /// <summary>True if the option's value depends on the volatility.</summary>
    public static bool HasVega(IndexForward forward, double strike) =>
        forward.Expiry > 0 && !IsFreeOfRisk(forward) && IsPossible(forward.Upfronts.SpreadAt(strike));

    /// <summary>The volatility that gives an expected payoff, or null if there is none.</summary>
    public static Estimate? ImpliedVolatility(IndexForward forward, double strike, OptionRight right, Estimate value)
    {
        var exerciseValue = ExerciseValue(forward, strike, right);
        var timeValue = value.Value - Math.Max(exerciseValue, 0);
        if (!(timeValue > (exerciseValue > -Rounding ? Rounding : MinTimeValue)) || !HasVega(forward, strike))
            return null;

        if (exerciseValue > 0 && timeValue < SignificantStdErrors * value.StdError)
            return null;

        // The upfront is never below its lowest, which bounds the time value and saves a search that cannot succeed.
        var forwardSpread = forward.Upfronts.SpreadAt(forward.Value);
        if (!IsPossible(forwardSpread) || timeValue >= Math.Min(forward.Value, strike) - forward.Upfronts.Lowest)
            return null;

        // The search is in logarithms, because far from the money the value spans hundreds of orders of magnitude.
        var strikeSpread = forward.Upfronts.SpreadAt(strike);
        var logTimeValue = Elementary.Log(timeValue);
        double LogExcess(double logStdDev)
        {
            var spread = new LognormalSpread(forward, forwardSpread, Elementary.Exp(logStdDev));
            var payoff = spread.ExpectedPayoff(strike, strikeSpread, OutOfTheMoney(forward, strike));
            return Elementary.Log(Math.Max(payoff, MinTimeValue / 2)) - logTimeValue;
        }

        if (FindLogStdDev(LogExcess) is not { } root)
            return null;

        var volatility = Elementary.Exp(root) / Math.Sqrt(forward.Expiry);
        if (value.StdError is null)
            return volatility;

        const double Step = 1e-4;
        var elasticity = (LogExcess(root + Step) - LogExcess(root - Step)) / (2 * Step);
        return elasticity > 0 ? value.Map(volatility, volatility / (elasticity * timeValue)) : (Estimate?)null;
    }

    /// <summary>Whichever of payer and receiver is out of the money, and so worth the time value of both.</summary>
    public static OptionRight OutOfTheMoney(IndexForward forward, double strike) =>
        forward.Value < strike ? OptionRight.Payer : OptionRight.Receiver;

    /// <summary>The root of a rising function of ln σ√T, bracketed in steps from a usual value, or null.</summary>
    private static double? FindLogStdDev(Func<double, double> excess)
    {
        var lowest = Elementary.Log(MinStdDev);
        var highest = Elementary.Log(MaxStdDev);
        var from = -1.0;
        var direction = excess(from) < 0 ? 1 : -1;
        while (from > lowest && from < highest)
        {
            var to = Math.Clamp(from + direction, lowest, highest);
            if (direction * excess(to) >= 0)
            {
                var isFound = Brent.TryFindRoot(
                    excess, Math.Min(from, to), Math.Max(from, to), 1e-12, maxIterations: 200, out var root);
                return isFound ? root : null;
            }

            from = to;
        }

        return null;
    }

    private static double ExerciseValue(IndexForward forward, double strike, OptionRight right) =>
        (int)right * (forward.Value - strike);

    /// <summary>True if no default is expected, so that the spread is 0 whatever its volatility.</summary>
    private static bool IsFreeOfRisk(IndexForward forward) =>
        Math.Abs(forward.Value - forward.Upfronts.Lowest) < Rounding;

    private static bool IsPossible(double spread) => spread is > 0 and < double.PositiveInfinity;
}
