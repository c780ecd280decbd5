using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.Functions;

/// <summary>The standard normal distribution, whose distribution function is written N.</summary>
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

    /// <summary>N⁻¹(u)/(2u − 1) as a polynomial in w − 3.125, for w = −ln(4u(1 − u)) up to 6.25.</summary>
    private static readonly double[] CentralQuantile =
    [
        -4.576934681149338e-14, 1.0892135936446062e-13, 3.4964325274379114e-12, -2.12364025094647e-11,
        -7.454776006633889e-11, 1.5079651926193977e-09, -5.825834769230337e-09, -4.120302608129697e-08,
        5.989140354424749e-07, -1.9308473142550472e-06, -1.9632883210793314e-05, 0.0002640817903863098,
        -0.0010475115552849678, -0.008532899058322042, 0.33963495870005417, 2.338620710017542,
    ];

    /// <summary>N⁻¹(u)/(2u − 1) as a polynomial in √w − 4.25, for w = −ln(4u(1 − u)) above 6.25.</summary>
    private static readonly double[] TailQuantile =
    [
        -2.0348684332395704e-09, 5.414698310736585e-09, 2.3581128650645198e-08, -9.607085326310533e-08,
        3.45852327536938e-08, 2.910603911111892e-07, -7.464790939409952e-07, 1.827074306155194e-06,
        -4.498026628300261e-06, 8.506699681706727e-06, -1.4466518923561487e-05, 3.090956429865273e-05,
        -9.108071315598121e-05, 0.0003001158512338507, -0.0008596968817934937, 0.001007974530331966,
        1.4283249775682765, 5.787277866131263,
    ];

    public static double Density(double x) => InverseRootTwoPi * Elementary.Exp(-x * x / 2);

    public static double Cdf(double x) => Cdf<Lanes128>(x).First;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Cdf<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        var distance = Elementary.AtMost(T.Abs(x), 40);
        var scale = 1 / (distance + 5);
        var tail =
            Elementary.Exp(-0.5 * distance * distance) * Polynomial(ScaledTail, (distance - 5) * scale) * scale;
        return T.Select(x > 0, 1 - tail, tail);
    }

    /// <summary>
    /// The inverse distribution function N⁻¹ to full accuracy, by Newton's method on the logarithm of the lower tail.
    /// </summary>
    public static double Quantile(double probability)
    {
        if (probability > 0.5)
            return -Quantile(1 - probability);
        if (probability < 1e-300)
            return double.NegativeInfinity;

        var isFarTail = probability < 1e-15;
        var x = isFarTail ? -Math.Sqrt(-2 * Elementary.Log(probability)) : Quantile<Lanes128>(probability).First;
        var newtonSteps = isFarTail ? 5 : 1;
        for (var step = 0; step < newtonSteps; step++)
        {
            var tail = Cdf(x);
            x -= Elementary.Log(tail / probability) * tail / Density(x);
        }

        return x;
    }

    /// <summary>
    /// The inverse distribution function N⁻¹ to ten digits, for u no nearer to 0 or 1 than 2⁻⁵³. The change of variable
    /// is that of Giles (2011); the polynomial fits are our own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static T Quantile<T>(T u)
        where T : unmanaged, ILanes<T> => Quantile(u, QuantileVariable(u));

    /// <summary>The variable w of which the quantile is a polynomial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static T QuantileVariable<T>(T u)
        where T : unmanaged, ILanes<T> => -Elementary.Log(4 * u * (1 - u));

    /// <summary>N⁻¹(u), given its <see cref="QuantileVariable"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static T Quantile<T>(T u, T w)
        where T : unmanaged, ILanes<T>
    {
        var ratio = Polynomial(CentralQuantile, w - 3.125);
        if (T.Any(w > 6.25))
            ratio = T.Select(w > 6.25, Polynomial(TailQuantile, T.Sqrt(w) - 4.25), ratio);

        return (2 * u - 1) * ratio;
    }

    /// <summary>Evaluates a polynomial by Horner's rule in x², on its odd and even terms separately.</summary>
    /// <param name="coefficients">An even number of coefficients, highest power first.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Polynomial<T>(double[] coefficients, T x)
        where T : unmanaged, ILanes<T>
    {
        var square = x * x;
        T odd = coefficients[0];
        T even = coefficients[1];
        for (var i = 2; i < coefficients.Length - 1; i += 2)
        {
            odd = T.Fma(odd, square, coefficients[i]);
            even = T.Fma(even, square, coefficients[i + 1]);
        }

        return T.Fma(odd, x, even);
    }
}
