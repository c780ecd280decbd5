using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Claims;
using MathNet.Numerics.Integration;

namespace CreditCluster.Pricing.Contracts;

/// <summary>
/// An index's quoted spread at expiry in Pedersen's model: exp(logMedian + stdDev × Z) for a standard normal Z, with
/// the median at which the expected upfront is the forward value.
/// </summary>
internal readonly struct LognormalSpread
{
    /// <summary>Beyond this many standard deviations, the normal density is below a double's rounding.</summary>
    private const double Reach = 8.5;

    /// <summary>Beyond this many standard deviations, the normal density is too small for a double.</summary>
    private const double LastTail = 37;

    private const int MaxIterations = 200;

    private static readonly GaussLegendreRule Rule = new(0, 1, 12);
    private static readonly double[] Nodes = Rule.Abscissas;
    private static readonly double[] Weights = Rule.Weights;

    private readonly IndexForward forward;
    private readonly double stdDev;
    private readonly double logMedian;

    /// <param name="forwardSpread">The positive spread whose upfront is the forward value.</param>
    /// <param name="stdDev">The standard deviation of the spread's logarithm, σ√T, which is positive.</param>
    public LognormalSpread(IndexForward forward, double forwardSpread, double stdDev)
    {
        this.forward = forward;
        this.stdDev = stdDev;
        logMedian = FitLogMedian(Elementary.Log(forwardSpread));
    }

    /// <summary>
    /// An option's expected payoff, by Gauss-Legendre rules over the values of Z at which it is exercised. The payoff
    /// is smooth there.
    /// </summary>
    /// <param name="strikeSpread">The spread whose upfront is the strike; 0 or infinity if there is none.</param>
    public double ExpectedPayoff(double strike, double strikeSpread, OptionRight right)
    {
        // With y = sign × Z, both kinds of option are exercised above a boundary.
        var sign = (int)right;
        var boundary = sign * (Elementary.Log(strikeSpread) - logMedian) / stdDev;
        if (boundary > LastTail)
            return 0;

        // A payoff that grows with the spread moves the integrand's peak up by stdDev, until the upfront levels off.
        var peak = Math.Min(stdDev, 3);
        var pastPeak = Math.Max(boundary - peak, 0);
        var from = Math.Max(boundary, -Reach);
        var to = peak + Math.Sqrt(pastPeak * pastPeak + Reach * Reach);
        var intervals = Math.Max((int)Math.Ceiling((to - from) / Math.Min(3, 2 / stdDev)), 3);
        var width = (to - from) / intervals;

        var sum = 0.0;
        for (var interval = 0; interval < intervals; interval++)
        {
            for (var node = 0; node < Nodes.Length; node++)
            {
                var y = from + (interval + Nodes[node]) * width;
                var payoff = sign * (Upfront(logMedian + sign * stdDev * y) - strike);
                sum += Weights[node] * Gaussian.Density(y) * payoff;
            }
        }

        return Math.Max(sum * width, 0);
    }

    /// <summary>Newton's method, which bisects whenever a step would leave the bracket.</summary>
    private double FitLogMedian(double logForwardSpread)
    {
        var low = logForwardSpread - Reach * stdDev;
        var high = logForwardSpread + Reach * stdDev;
        var guess = logForwardSpread - Math.Min(stdDev / 2, 2) * stdDev;
        for (var i = 0; i < MaxIterations && low < guess && guess < high; i++)
        {
            var (excess, slope) = ExcessOverForward(guess);
            var step = -excess / slope;

            // The error after a step is of the order of the step's square.
            if (Math.Abs(step) < 1e-7)
                return guess + step;

            if (excess < 0)
                low = guess;
            else
                high = guess;

            guess = low < guess + step && guess + step < high ? guess + step : (low + high) / 2;
        }

        return guess;
    }

    /// <summary>The expected upfront less the forward value, and its derivative in the median's logarithm.</summary>
    /// <remarks>
    /// The trapezoidal rule converges geometrically for a smooth function of a normal variable. The derivative is
    /// E[Z × upfront]/stdDev, by Stein's lemma.
    /// </remarks>
    private (double Excess, double Slope) ExcessOverForward(double trialLogMedian)
    {
        var step = Math.Min(0.65, 0.28 / stdDev);
        var count = (int)(Reach / step);
        var excess = 0.0;
        var moment = 0.0;
        for (var i = -count; i <= count; i++)
        {
            var z = i * step;
            var term = Gaussian.Density(z) * (Upfront(trialLogMedian + stdDev * z) - forward.Value);
            excess += term;
            moment += z * term;
        }

        return (excess * step, moment * step / stdDev);
    }

    private double Upfront(double logSpread) => forward.Upfront(Elementary.Exp(Math.Clamp(logSpread, -700, 700)));
}
