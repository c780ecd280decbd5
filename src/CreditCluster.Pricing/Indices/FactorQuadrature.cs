using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Functions;
using MathNet.Numerics.Integration;

namespace CreditCluster.Pricing.Indices;

/// <summary>
/// The Gauss-Legendre panels over the Gaussian copula's common factor M. A name has defaulted if
/// √ρ·M + √(1 − ρ)·Z is below its threshold, so defaults grow as the factor falls.
/// </summary>
internal sealed class FactorQuadrature(double correlation, int namesPerCurve)
{
    /// <summary>A normal variable is taken to lie within this many standard deviations of 0.</summary>
    public const double Range = 7;

    /// <summary>The greatest width of a panel, in standard deviations of the factor.</summary>
    private const double MaxWidth = 2.5;

    /// <summary>A panel so narrow that its whole weight is negligible.</summary>
    private const double MinWidth = 1e-10;

    /// <summary>
    /// The greatest width of a panel on which a default is in doubt, in standard deviations of the name's own variable.
    /// </summary>
    private const double OwnDeviations = 3.5;

    /// <summary>
    /// The greatest width of a fine panel, in standard errors of the factor as the defaults would estimate it.
    /// </summary>
    private const double StandardErrors = 5;

    private static readonly GaussLegendreRule Rule = new(0, 1, Vector512<double>.Count);

    /// <summary>√ρ.</summary>
    public double Loading { get; } = Math.Sqrt(correlation);

    /// <summary>√(1 − ρ), with a floor so that a correlation of 1 needs no formula of its own.</summary>
    public double OwnLoading { get; } = Math.Max(Math.Sqrt(1 - correlation), 1e-12);

    /// <summary>The panels, from the highest factor to the lowest.</summary>
    /// <param name="thresholds">The thresholds of the pool's curves.</param>
    /// <param name="others">Further thresholds, whose conditional default probabilities are integrated too.</param>
    /// <param name="fineBelow">
    /// The factor below which the panels are fine enough for any function of the pool's loss. Above it they suit only
    /// a sum over the names.
    /// </param>
    public IEnumerable<FactorPanel> Panels(double[] thresholds, double[] others, double fineBelow)
    {
        var lastFineWidth = MaxWidth;
        for (var top = Range; top > -Range;)
        {
            var certainFor = Math.Min(DistanceToDoubt(thresholds, top), DistanceToDoubt(others, top));
            var width = Math.Clamp(Math.Max(certainFor, OwnDeviations * OwnLoading / Loading), MinWidth, MaxWidth);
            var isFine = top <= fineBelow;
            if (isFine)
            {
                // A panel is seldom much wider than the one before, so the search starts near that width.
                width = Math.Min(width, Math.Max(certainFor, 1.5 * lastFineWidth));
                while (width > MinWidth && IsTooWide(thresholds, top, width))
                    width *= 0.8;

                lastFineWidth = width;
            }

            var bottom = isFine ? top - width : Math.Max(top - width, fineBelow);
            yield return Panel(top, bottom, isFine);
            top = bottom;
        }
    }

    private static FactorPanel Panel(double top, double bottom, bool isFine)
    {
        Span<double> factors = stackalloc double[Rule.Order];
        Span<double> weights = stackalloc double[Rule.Order];
        for (var node = 0; node < factors.Length; node++)
        {
            factors[node] = top - (top - bottom) * Rule.GetAbscissa(node);
            weights[node] = (top - bottom) * Rule.GetWeight(node) * Gaussian.Density(factors[node]);
        }

        return new FactorPanel(Vector512.Create<double>(factors), Vector512.Create<double>(weights), bottom, isFine);
    }

    /// <summary>How far the factor can fall before some name may either default or survive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DistanceToDoubt(double[] thresholds, double factor)
    {
        var common = Loading * factor;
        var reach = Range * OwnLoading;
        var highest = double.NegativeInfinity;
        foreach (var threshold in thresholds)
        {
            if (threshold - reach < common && threshold > highest)
                highest = threshold;
        }

        return highest + reach >= common ? 0 : (common - highest - reach) / Loading;
    }

    /// <summary>Compares a panel with the greatest Fisher information that the defaults carry on it.</summary>
    /// <remarks>
    /// At a conditional threshold x, one name's information is N′(x)² / (N(x) N(−x)). That is close to
    /// (2/π)(1 − x²/49)¹⁶, which needs no exponential.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsTooWide(double[] thresholds, double top, double width)
    {
        var middle = Loading * (top - width / 2);
        var scale = 1 / (Range * OwnLoading);
        var halfWidth = Loading * width / 2;
        var sum = 0.0;
        foreach (var threshold in thresholds)
        {
            var nearest = (Math.Abs(threshold - middle) - halfWidth) * scale;
            if (nearest >= 1)
                continue;

            var root = nearest > 0 ? 1 - nearest * nearest : 1;
            var fourth = root * root * (root * root);
            sum += fourth * fourth * (fourth * fourth);
        }

        var ownWidth = width * Loading / OwnLoading;
        return ownWidth * ownWidth * 2 / Math.PI * namesPerCurve * sum > StandardErrors * StandardErrors;
    }
}

/// <summary>One panel of the quadrature over the common factor, with one state of the factor in each lane.</summary>
/// <param name="Factors">The states, in falling order.</param>
/// <param name="Weights">The quadrature weights, which include the factor's density.</param>
/// <param name="Bottom">The factor at the panel's lower end.</param>
/// <param name="IsFine">True if the panel suits any function of the pool's loss, and not only a sum over names.</param>
internal readonly record struct FactorPanel(
    Vector512<double> Factors, Vector512<double> Weights, double Bottom, bool IsFine)
{
    /// <summary>The weighted sum of one value for each state, added in one order on any processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Integrate(Vector512<double> values)
    {
        var terms = Weights * values;
        var pairs = terms.GetLower() + terms.GetUpper();
        return pairs[0] + pairs[1] + pairs[2] + pairs[3];
    }

    /// <summary>True if an event that grows less likely as the factor falls can be ignored below the panel.</summary>
    /// <param name="probabilities">The event's probability in each of the panel's states.</param>
    public bool IsNegligibleBelow(Vector512<double> probabilities) =>
        probabilities[Vector512<double>.Count - 1] * Gaussian.Cdf(Bottom) < 1e-12;
}
