using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;

namespace CreditCluster.Pricing.Formulas;

/// <summary>Black's formula for an option on a forward CDS spread, per unit of risky annuity.</summary>
internal readonly record struct BlackFormula(double Forward, double Strike, double Expiry, OptionRight Right)
{
    /// <summary>The standard deviation σ√T at which the price has reached its upper bound, to rounding.</summary>
    private const double MaxStdDev = 20;

    /// <summary>
    /// At or in the money the price is a difference of two legs. A time value below this share of the legs is rounding
    /// error.
    /// </summary>
    private const double RelativeRounding = 1e-11;

    /// <summary>The smallest time value used out of the money. Below it a double begins to lose precision.</summary>
    private const double MinTimeValue = 1e-300;

    /// <summary>
    /// In the money, a time value within this many standard errors of zero may be noise in the intrinsic value.
    /// </summary>
    private const double SignificantStdErrors = 3;

    /// <summary>The relative size of the last step of Halley's method. The error after it is about its cube.</summary>
    private const double LastStep = 2e-6;

    private const int MaxHalleySteps = 30;

    /// <summary>The value of exercise at today's forward spread; negative out of the money.</summary>
    public double ExerciseValue => (int)Right * (Forward - Strike);

    /// <summary>The formula for the receiver if this is a payer, and for the payer if this is a receiver.</summary>
    public BlackFormula Opposite => this with { Right = (OptionRight)(-(int)Right) };

    /// <summary>The option's price: intrinsic value plus time value.</summary>
    public double Price(double volatility)
    {
        var stdDev = volatility * Math.Sqrt(Expiry);
        var timeValue = volatility * Forward * Strike > 0 ? TimeValue(stdDev, D1(stdDev)) : 0;
        return Math.Max(ExerciseValue, 0) + timeValue;
    }

    /// <summary>The volatility that gives <paramref name="price"/>, or null if there is none.</summary>
    public Estimate? ImpliedVolatility(Estimate price)
    {
        if (ExerciseValue > 0 && price.Value - ExerciseValue < SignificantStdErrors * price.StdError)
            return null;

        if (VolatilityOf(price.Value, guess: 0.5) is not { } volatility)
            return null;

        var vega = Forward * Gaussian.Density(D1(volatility * Math.Sqrt(Expiry))) * Math.Sqrt(Expiry);
        return price.Map(volatility, 1 / vega);
    }

    /// <summary>The same for an exact price.</summary>
    /// <param name="guess">A positive volatility from which to search.</param>
    public double? VolatilityOf(double price, double guess)
    {
        var timeValue = price - Math.Max(ExerciseValue, 0);
        var rounding = RelativeRounding * Math.Max(Forward, Strike);
        var lowerBound = ExerciseValue > -rounding ? rounding : MinTimeValue;
        if (!(timeValue > lowerBound && timeValue < Math.Min(Forward, Strike)))
            return null;

        return StdDevOf(timeValue, Math.Min(guess * Math.Sqrt(Expiry), MaxStdDev / 2)) / Math.Sqrt(Expiry);
    }

    /// <summary>
    /// Solves for σ√T by Halley's method on the logarithm of the time value, which far from the money spans hundreds of
    /// orders of magnitude. A step that leaves the bracket of the root gives way to bisection.
    /// </summary>
    private double StdDevOf(double timeValue, double guess)
    {
        var low = 0.0;
        var high = MaxStdDev;
        var stdDev = guess;
        for (var steps = 0; high - low > 1e-15 * high; steps++)
        {
            var d1 = D1(stdDev);
            var value = TimeValue(stdDev, d1);
            if (value < timeValue)
                low = stdDev;
            else
                high = stdDev;

            var slope = Forward * Gaussian.Density(d1) / value;
            var newtonStep = Elementary.Log(timeValue / value) / slope;
            var next = stdDev + newtonStep / (1 + newtonStep * (d1 * (d1 - stdDev) / stdDev - slope) / 2);
            if (Math.Abs(newtonStep) < LastStep * stdDev)
                return next;

            stdDev = next > low && next < high && steps < MaxHalleySteps ? next : (low + high) / 2;
        }

        return high;
    }

    /// <summary>
    /// The price of whichever of payer and receiver is out of the money. By put-call parity, that price is the time
    /// value of both.
    /// </summary>
    private double TimeValue(double stdDev, double d1)
    {
        var sign = Forward < Strike ? 1 : -1;
        var d2 = d1 - stdDev;
        return sign * (Forward * Gaussian.Cdf(sign * d1) - Strike * Gaussian.Cdf(sign * d2));
    }

    private double D1(double stdDev) => Elementary.Log(Forward / Strike) / stdDev + stdDev / 2;
}
