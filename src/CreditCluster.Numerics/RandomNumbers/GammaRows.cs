using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CreditCluster.Numerics.RandomNumbers;

/// <summary>Draws whole rows of gamma variables of scale 1, by the method of Marsaglia and Tsang (2000).</summary>
internal static class GammaRows
{
    /// <summary>Candidates are drawn again in multiples of this number, which a stream fills at every width.</summary>
    private const int Batch = 2 * Row.LogicalLanes;

    /// <summary>Fills a row with gamma variables. A shape that is 0 or not finite is its own result.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void FillGamma<T>(this RandomStream<T> stream, double shape, Row row)
        where T : unmanaged, ILanes<T>
    {
        if (!(shape > 0 && double.IsFinite(shape)))
        {
            row.Values.Fill(shape);
            return;
        }

        FillByRejection(stream, shape < 1 ? shape + 1 : shape, row);
        if (shape >= 1)
            return;

        // Gamma(a) = Gamma(a + 1) × exp(−E/a), for an exponential E.
        using var exponentials = new BorrowedRow();
        stream.FillExponential(exponentials.Row);
        var e = exponentials.Row.As<T>();
        var values = row.As<T>();
        T rate = -1 / shape;
        for (var i = 0; i < values.Length; i++)
            values[i] *= Elementary.Exp(rate * e[i]);
    }

    /// <summary>
    /// For a shape d + ⅓ of at least 1, the candidate is d(1 + t)³ with t = x/√(9d) and a normal x. It is accepted
    /// with probability exp(3d (ln(1 + t) − t + t²/2 − t³/3)). That is at least 1 − ¾ d t⁴/min(1, 1 + t), which settles
    /// nine candidates in ten or more without a logarithm.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static void FillByRejection<T>(RandomStream<T> stream, double shape, Row row)
        where T : unmanaged, ILanes<T>
    {
        using var normals = new BorrowedRow();
        using var uniforms = new BorrowedRow();
        using var masks = new BorrowedRow();
        stream.FillNormal(normals.Row);
        stream.FillUniform(uniforms.Row);

        T d = shape - 1.0 / 3;
        var c = 1 / T.Sqrt(9 * d);
        var boundScale = 0.75 * d;
        var x = normals.Row.As<T>();
        var u = uniforms.Row.As<T>();
        var isInDoubt = masks.Row.As<T>();
        var values = row.As<T>();
        for (var i = 0; i < values.Length; i++)
        {
            var t = c * x[i];
            var root = 1 + t;
            var t2 = t * t;
            values[i] = d * root * (root * root);
            isInDoubt[i] = (1 - u[i]) * Elementary.AtMost(root, 1) < boundScale * t2 * t2;
        }

        var paths = MaskedPaths.List<T>(masks.Row, stackalloc int[Row.Length]);
        MaskedPaths.Gather(paths, normals.Row, normals.Row);
        MaskedPaths.Gather(paths, uniforms.Row, uniforms.Row);
        while (paths.Length > 0)
        {
            Test(d, c, x[..((paths.Length + T.Count - 1) / T.Count)], u);
            MaskedPaths.Scatter(paths, normals.Row, row);
            paths = KeepRejected(paths, normals.Row.Values);

            var vectors = (paths.Length + Batch - 1) / Batch * Batch / T.Count;
            stream.FillNormal(x[..vectors]);
            stream.FillUniform(u[..vectors]);
        }
    }

    /// <summary>Replaces each normal by its candidate if that is accepted, and otherwise by −1.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Test<T>(T d, T c, Span<T> normals, Span<T> uniforms)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < normals.Length; i++)
        {
            var x = normals[i];
            var root = 1 + c * x;
            var v = root * root * root;
            var isAccepted = Elementary.Log(uniforms[i]) < 0.5 * x * x + d * (1 - v + Elementary.Log(v));
            normals[i] = T.Select(isAccepted & (root > 0), d * v, -1);
        }
    }

    /// <summary>Shortens a list of paths to those whose candidates were rejected.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static Span<int> KeepRejected(Span<int> paths, Span<double> candidates)
    {
        var count = 0;
        for (var i = 0; i < paths.Length; i++)
        {
            paths[count] = paths[i];
            count += candidates[i] < 0 ? 1 : 0;
        }

        return paths[..count];
    }
}
