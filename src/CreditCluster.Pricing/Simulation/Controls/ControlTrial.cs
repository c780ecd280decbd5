using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Simulation.Controls;

/// <summary>
/// Tries one claim's fitted coefficients on pilot paths that the fit has not seen, and shrinks them until the standard
/// error that they leave can be trusted.
/// </summary>
/// <remarks>
/// On a path, the claim less its mean is f + r: the fitted combination of the control variates, and a residual. With
/// the coefficients times 1 − ε, what is left is r + εf. The residual can have far heavier tails than the claim, and
/// its variance is then hard to estimate, whereas a larger ε brings the tails back to the claim's own. So one unusual
/// pilot path costs a little of the gain, and not all of it.
/// </remarks>
/// <param name="mean">The claim's controlled mean on the paths of the fit.</param>
/// <param name="explained">The variance of f on those paths.</param>
internal sealed class ControlTrial(double[] coefficients, double mean, double explained)
{
    /// <summary>
    /// The least ε is this over the square root of the valuation's samples. The error then still covers a few paths
    /// that differ from their control variates by the claim's standard deviation, even if the sample has none.
    /// </summary>
    private const double UnseenPaths = 2;

    /// <summary>The ratio of each ε that is tried to the one before.</summary>
    private const double ShrinkageStep = 1.2;

    /// <summary>
    /// The number of samples that the valuation should have for each unit of kurtosis. A variance is estimated with a
    /// relative error of about √(kurtosis / samples).
    /// </summary>
    private const double SamplesPerKurtosis = 40;

    /// <summary>
    /// The same where the claim's own tails are as heavy. With still fewer samples a handful of paths make up its
    /// value, and only the plain estimate's error is widened for that.
    /// </summary>
    private const double MinSamplesPerKurtosis = 10;

    /// <summary>
    /// The most standard errors by which the mean of f may miss 0. A larger miss shows that the time step is too
    /// coarse, or that the control variates' means rest on paths that were never drawn, as when hardly any survives.
    /// </summary>
    private const double MaxStandardErrors = 6;

    /// <summary>A claim whose standard deviation is below this share of its mean differs only by rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Element k is the sum of r²⁻ᵏ fᵏ.</summary>
    private readonly double[] secondPowers = new double[3];

    /// <summary>Element k is the sum of r⁴⁻ᵏ fᵏ.</summary>
    private readonly double[] fourthPowers = new double[5];

    private double fittedSum;
    private double count;

    /// <summary>Adds the leading samples of one block of paths.</summary>
    /// <param name="scratch">A row that is overwritten.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(Row claim, ReadOnlySpan<Row> controls, int samples, Row scratch)
        where T : unmanaged, ILanes<T>
    {
        scratch.Values.Clear();
        for (var control = 0; control < coefficients.Length; control++)
            scratch.AddScaled<T>(coefficients[control], controls[control]);

        var claims = claim.Values[..samples];
        var fitted = scratch.Values;
        for (var i = 0; i < claims.Length; i++)
        {
            var f = fitted[i];
            var r = claims[i] - mean - f;
            fittedSum += f;
            secondPowers[0] += r * r;
            secondPowers[1] += r * f;
            secondPowers[2] += f * f;
            fourthPowers[0] += r * r * (r * r);
            fourthPowers[1] += r * r * (r * f);
            fourthPowers[2] += r * r * (f * f);
            fourthPowers[3] += r * f * (f * f);
            fourthPowers[4] += f * f * (f * f);
        }

        count += samples;
    }

    /// <summary>The coefficients to use in a valuation with this many samples.</summary>
    public ClaimControls Conclude(long samples)
    {
        if (mean != 0 && SumOfSquares(1) <= count * Rounding * Rounding * mean * mean)
            return new ClaimControls([], Obstacle: null);

        var ownKurtosis = Kurtosis(1);
        var maxKurtosis =
            Math.Max(samples / SamplesPerKurtosis, Math.Min(ownKurtosis, samples / MinSamplesPerKurtosis));
        double[] trusted = [.. Shrinkages(samples).Where(shrinkage => Kurtosis(shrinkage) <= maxKurtosis)];
        if (trusted.Length == 0 || secondPowers[2] == 0)
            return new ClaimControls([], ControlObstacle.FewPaths);

        // Paths that happen to lack the rare large values have a low mean and a low variance together.
        var fittedSquares = Math.Max(secondPowers[2] - fittedSum * fittedSum / count, count * explained);
        if (Math.Abs(fittedSum) > MaxStandardErrors * Math.Sqrt(fittedSquares))
            return new ClaimControls([], ControlObstacle.MeansMissed);

        var share = 1 - trusted.MinBy(SumOfSquares);
        return share > 0
            ? new ClaimControls(Array.ConvertAll(coefficients, coefficient => share * coefficient), Obstacle: null)
            : new ClaimControls([], ControlObstacle.NoGain);
    }

    /// <summary>The values of ε that are tried, rising to 1.</summary>
    private static IEnumerable<double> Shrinkages(long samples)
    {
        for (var shrinkage = UnseenPaths / Math.Sqrt(samples); shrinkage < 1; shrinkage *= ShrinkageStep)
            yield return shrinkage;

        yield return 1;
    }

    /// <summary>The sum of (r + εf)².</summary>
    private double SumOfSquares(double epsilon) =>
        secondPowers[0] + epsilon * (2 * secondPowers[1] + epsilon * secondPowers[2]);

    /// <summary>The kurtosis of r + εf; NaN if that is 0 on every path.</summary>
    private double Kurtosis(double epsilon)
    {
        var higherTerms = 6 * fourthPowers[2] + epsilon * (4 * fourthPowers[3] + epsilon * fourthPowers[4]);
        var sum = fourthPowers[0] + epsilon * (4 * fourthPowers[1] + epsilon * higherTerms);
        var squares = SumOfSquares(epsilon);
        return count * sum / (squares * squares);
    }
}
