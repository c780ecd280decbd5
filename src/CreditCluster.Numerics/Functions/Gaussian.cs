using System.Runtime.CompilerServices;

namespace CreditCluster.Numerics;

/// <summary>The standard normal law.</summary>
public static class Gaussian
{
    private const double InverseRootTwoPi = 0.3989422804014327;

    /// <summary>
    /// (x + 5) e^(x²/2) N(−x) as a polynomial in (x − 5)/(x + 5), highest power first: a Chebyshev fit over all x ≥ 0.
    /// The function is smooth and bounded there, so the lower tail keeps its relative accuracy.
    /// </summary>
    private static readonly double[] ScaledTail =
    [
        -1.4191921893580604e-10, -7.842796363635921e-10, 1.322102962781694e-09, 9.268659037027118e-09,
        -7.068045653980906e-09, -6.740161179772032e-08, 3.87533092243584e-08, 4.334561019475754e-07,
        -3.337060350835977e-07, -2.768861633372941e-06, 3.979457180792049e-06, 1.6680843519640492e-05,
        -4.976236467507681e-05, -5.9375585163440916e-05, 0.0005448989774454366, -0.0007978694284287862,
        -0.002993376760347635, 0.02079506680331947, -0.06911863870695671, 0.16502036617018967,
        -0.31353315667128584, 0.49530561596998063, -0.6653825028900568, 0.769193049750063,
    ];

    public static double Density(double x) => InverseRootTwoPi * Elementary.Exp(-x * x / 2);

    public static double Cdf(double x) => Cdf<Lanes128>(x).First;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Cdf<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        var distance = Elementary.AtMost(T.Abs(x), 40);
        var scale = 1 / (distance + 5);
        var u = (distance - 5) * scale;
        T polynomial = 0;
        foreach (var coefficient in ScaledTail)
            polynomial = T.Fma(polynomial, u, coefficient);

        var tail = Elementary.Exp(-0.5 * distance * distance) * polynomial * scale;
        return T.Select(x > 0, 1 - tail, tail);
    }
}
