using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;

namespace CreditCluster.Pricing.Curves;

/// <summary>
/// A risk-free discount curve, log-linear in the discount factor. The last forward rate is extrapolated flat.
/// </summary>
public sealed class DiscountCurve
{
    private DiscountCurve? bumped;

    internal DiscountCurve(PiecewiseConstant forwards) => ForwardRates = forwards;

    /// <summary>The instantaneous forward rate as a function of time.</summary>
    internal PiecewiseConstant ForwardRates { get; }

    /// <summary>This curve with every zero rate one basis point higher. Cached, so that all issuers share it.</summary>
    internal DiscountCurve UpOneBasisPoint => bumped ??= ShiftedBy(BasisPoints.One);

    /// <summary>
    /// The curve from this one's par rates, each one basis point higher; null if it has no par rates.
    /// </summary>
    internal DiscountCurve? WithParRatesUp { get; init; }

    /// <summary>The curve with one continuously compounded rate for all maturities.</summary>
    public static DiscountCurve Flat(double rate) => new(rate);

    /// <summary>The curve through the given zero rates.</summary>
    /// <param name="points">Continuously compounded rates, at positive, increasing times.</param>
    public static DiscountCurve FromZeroRates(IEnumerable<(double Time, double Rate)> points) =>
        FromIntegratedRates(points.Select(point => (point.Time, point.Rate * point.Time)));

    /// <summary>The curve through the given discount factors.</summary>
    /// <param name="points">Positive factors, at positive, increasing times.</param>
    public static DiscountCurve FromDiscountFactors(IEnumerable<(double Time, double Factor)> points) =>
        FromIntegratedRates(points.Select(point => (point.Time, -Elementary.Log(point.Factor))));

    /// <summary>The discount factor D(t): today's value of 1 paid at <paramref name="time"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DiscountFactor(double time) => Elementary.Exp(-ForwardRates.Integral(time));

    /// <summary>The curve through the given values of −ln D(t), the integral of the forward rate.</summary>
    private static DiscountCurve FromIntegratedRates(IEnumerable<(double Time, double Integral)> points)
    {
        (double Time, double Integral)[] nodes = [(0, 0), .. points];
        var forwards = nodes.Zip(
            nodes.Skip(1),
            (from, to) => (to.Time, (to.Integral - from.Integral) / (to.Time - from.Time)));
        return new DiscountCurve(new PiecewiseConstant(forwards));
    }

    /// <summary>This curve with the same amount added to every zero rate.</summary>
    internal DiscountCurve ShiftedBy(double shift)
    {
        var forwards = ForwardRates.Pieces.Select(piece => (piece.Until, piece.Value + shift));
        return new DiscountCurve(new PiecewiseConstant(forwards));
    }
}
