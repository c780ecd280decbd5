using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CreditCluster.Numerics.RandomNumbers;

/// <summary>
/// Draws whole rows of non-central chi-square variables χ²(d, λ), exactly. The non-centralities λ take no part in any
/// rejection, so rows that differ only in them get the same random numbers.
/// </summary>
public static class ChiSquareRows
{
    /// <summary>Replaces each value of a row, which is scale × λ, by a draw of scale × χ²(d, λ).</summary>
    /// <param name="degrees">The degrees of freedom d, which need not be whole.</param>
    [MethodImpl(AggressiveOptimization)]
    public static void DrawChiSquare<T>(this RandomStream<T> stream, double degrees, double scale, Row row)
        where T : unmanaged, ILanes<T>
    {
        // One degree, or none, carries λ. The others are central, and χ²(n, 0) is twice a gamma variable of shape n/2.
        using var gammas = new BorrowedRow();
        if (degrees >= 1)
        {
            stream.FillGamma((degrees - 1) / 2, gammas.Row);
            AddOneDegree(stream, scale, gammas.Row.As<T>(), row.As<T>());
        }
        else
        {
            stream.FillGamma(degrees / 2, gammas.Row);
            AddNoDegrees(stream, scale, gammas.Row.As<T>(), row.As<T>());
        }
    }

    /// <summary>χ²(1, λ) = (z + √λ)².</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void AddOneDegree<T>(RandomStream<T> stream, double scale, Span<T> gammas, Span<T> values)
        where T : unmanaged, ILanes<T>
    {
        using var normals = new BorrowedRow();
        var z = normals.Row.As<T>();
        stream.FillNormal(z);

        T deviation = Math.Sqrt(scale);
        T twiceScale = 2 * scale;
        for (var i = 0; i < values.Length; i++)
        {
            var shifted = T.Fma(deviation, z[i], T.Sqrt(values[i]));
            values[i] = T.Fma(shifted, shifted, twiceScale * gammas[i]);
        }
    }

    /// <summary>
    /// χ²(0, λ) has two central degrees for each arrival of a Poisson process of rate 1 before λ/2. If the first
    /// arrival E is later, the draw is 0. Otherwise that arrival and the rest give χ²(2, λ − 2E).
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static void AddNoDegrees<T>(RandomStream<T> stream, double scale, Span<T> gammas, Span<T> values)
        where T : unmanaged, ILanes<T>
    {
        using var arrivals = new BorrowedRow();
        using var firstNormals = new BorrowedRow();
        using var secondNormals = new BorrowedRow();
        var e = arrivals.Row.As<T>();
        var z1 = firstNormals.Row.As<T>();
        var z2 = secondNormals.Row.As<T>();
        stream.FillExponential(arrivals.Row);
        stream.FillNormal(z1);
        stream.FillNormal(z2);

        T deviation = Math.Sqrt(scale);
        T twiceScale = 2 * scale;
        for (var i = 0; i < values.Length; i++)
        {
            var remaining = values[i] - twiceScale * e[i];
            var shifted = T.Fma(deviation, z1[i], T.Sqrt(T.Abs(remaining)));
            var central = deviation * z2[i];
            var noDegrees = T.Select(remaining < 0, 0, T.Fma(shifted, shifted, central * central));
            values[i] = T.Fma(twiceScale, gammas[i], noDegrees);
        }
    }
}
