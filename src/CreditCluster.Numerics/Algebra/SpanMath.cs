using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.Algebra;

/// <summary>Arithmetic on spans of any length, vectorised wherever that changes no bit.</summary>
public static class SpanMath
{
    /// <summary>The least length from <paramref name="count"/> up that leaves no element to scalar code.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int WholeVectors(int count) => (count + Lanes256.Count - 1) / Lanes256.Count * Lanes256.Count;

    /// <summary>Sets products[i] = multiple × terms[i] for each term. Any further products are left alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> products, double multiple, ReadOnlySpan<double> terms)
    {
        var wideProducts = MemoryMarshal.Cast<double, Lanes256>(products);
        var wideTerms = MemoryMarshal.Cast<double, Lanes256>(terms);
        for (var i = 0; i < wideTerms.Length; i++)
            wideProducts[i] = multiple * wideTerms[i];

        for (var i = wideTerms.Length * Lanes256.Count; i < terms.Length; i++)
            products[i] = multiple * terms[i];
    }

    /// <summary>Replaces each value x by e^x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Exp(Span<double> values)
    {
        foreach (ref var value in MemoryMarshal.Cast<double, Lanes256>(values))
            value = Elementary.Exp(value);

        var remainderStart = values.Length - values.Length % Lanes256.Count;
        foreach (ref var value in values[remainderStart..])
            value = Elementary.Exp(value);
    }

    /// <summary>
    /// Replaces each value x by its <see cref="Elementary.MeanDecay"/>, and sets the same element of
    /// <paramref name="ramps"/> to its <see cref="Elementary.RampDecay"/>. Any further ramps are left alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decays(Span<double> values, Span<double> ramps)
    {
        var wideValues = MemoryMarshal.Cast<double, Lanes256>(values);
        var wideRamps = MemoryMarshal.Cast<double, Lanes256>(ramps);
        for (var i = 0; i < wideValues.Length; i++)
            wideValues[i] = Elementary.Decays(wideValues[i], out wideRamps[i]);

        for (var i = wideValues.Length * Lanes256.Count; i < values.Length; i++)
        {
            ramps[i] = Elementary.RampDecay(values[i]);
            values[i] = Elementary.MeanDecay(values[i]);
        }
    }

    /// <summary>Adds multiple × terms[i] to sums[i] for each term. Any further sums are left alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sums, double multiple, ReadOnlySpan<double> terms)
    {
        var wideSums = MemoryMarshal.Cast<double, Lanes256>(sums);
        var wideTerms = MemoryMarshal.Cast<double, Lanes256>(terms);
        for (var i = 0; i < wideTerms.Length; i++)
            wideSums[i] = Lanes256.Fma(multiple, wideTerms[i], wideSums[i]);

        for (var i = wideTerms.Length * Lanes256.Count; i < terms.Length; i++)
            sums[i] = Math.FusedMultiplyAdd(multiple, terms[i], sums[i]);
    }

    /// <summary>Σ weights[i] × values[i], added in order. Any further values are ignored.</summary>
    public static double Dot(ReadOnlySpan<double> weights, ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        for (var i = 0; i < weights.Length; i++)
            sum += weights[i] * values[i];

        return sum;
    }
}
