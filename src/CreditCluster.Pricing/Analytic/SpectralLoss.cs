using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Algebra;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Analytic;

/// <summary>
/// The distribution on a <see cref="LossLattice"/> in one state of the factor, from its characteristic function.
/// </summary>
/// <remarks>
/// That function is the product over the issuers of 1 − p + pψ(θ), where ψ is that of one default's loss. A wide
/// distribution is smooth, so the product is negligible at all but a few dozen frequencies θ, whereas the recursion
/// works on every point. The square of a factor's modulus is at most exp(−2p(1 − p)(1 − Re ψ)), which shows the
/// frequencies that count, also where the losses have a common period.
/// </remarks>
internal sealed class SpectralLoss
{
    /// <summary>The frequencies at which the modulus is below e to the minus this are left out.</summary>
    private const double NegligibleExponent = 36;

    /// <summary>The recursion is faster unless the distribution has this many points for each frequency.</summary>
    private const int MinPointsPerFrequency = 5;

    private readonly LossLattice lattice;

    /// <summary>The numbers of units that some default can lose, in increasing order.</summary>
    private readonly int[] sizes;

    /// <summary>For each constituent, the distribution of one default's loss over the indices of the sizes.</summary>
    private readonly (int Size, double Probability)[][] losses;

    /// <summary>The tables of <see cref="Cosines"/>, by period.</summary>
    private readonly Dictionary<int, double[]> cosinesByPeriod = [];

    /// <summary>By size, Σ p(1 − p) over the issuers, times the chance that a default loses so much.</summary>
    private readonly double[] variances;

    private readonly List<int> frequencies = [];
    private Complex[] spectrum = [];
    private double[] distribution = [];

    public SpectralLoss(LossLattice lattice)
    {
        this.lattice = lattice;
        sizes = [.. lattice.DefaultLosses.SelectMany(loss => loss).Select(point => point.Units).Distinct().Order()];
        losses = Array.ConvertAll(
            lattice.DefaultLosses,
            loss => Array.ConvertAll(loss, point => (Array.BinarySearch(sizes, point.Units), point.Probability)));
        variances = new double[sizes.Length];
    }

    /// <summary>The probabilities from one number of units to another, outside which they must be negligible.</summary>
    /// <returns>Values that are valid until the next call; empty if the recursion would be faster.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Between(int first, int last, FactorState state)
    {
        var count = last - first + 1;
        var period = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(count, 4));
        var cosines = Cosines(period);
        if (!FindFrequencies(state, cosines, maxCount: count / MinPointsPerFrequency))
            return [];

        if (spectrum.Length < period)
        {
            spectrum = new Complex[period];
            distribution = new double[period];
        }

        var terms = spectrum.AsSpan(0, period);
        terms.Clear();
        FillSpectrum(state, cosines, terms);
        InverseFourier.Transform(terms);
        for (var i = 0; i < count; i++)
            distribution[i] = terms[(first + i) & (period - 1)].Real / period;

        return distribution.AsSpan(0, count);
    }

    /// <summary>cos(2πj/period) for each j below the period.</summary>
    private double[] Cosines(int period)
    {
        if (cosinesByPeriod.TryGetValue(period, out var cosines))
            return cosines;

        cosines = new double[period];
        for (var j = 0; j < period; j++)
            cosines[j] = ComplexElementary.Exp(new Complex(0, 2 * Math.PI * j / period)).Real;

        return cosinesByPeriod[period] = cosines;
    }

    /// <summary>Lists the k up to half the period for which θ = 2πk/period counts, unless they are too many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindFrequencies(FactorState state, double[] cosines, int maxCount)
    {
        Array.Clear(variances);
        for (var i = 0; i < lattice.IssuerCounts.Length; i++)
        {
            var variance = lattice.IssuerCounts[i] * state.Probabilities[i] * (1 - state.Probabilities[i]);
            foreach (var (size, probability) in losses[i])
                variances[size] += variance * probability;
        }

        frequencies.Clear();
        for (var k = 0; k <= cosines.Length / 2 && frequencies.Count <= maxCount; k++)
        {
            var exponent = 0.0;
            for (var size = 0; size < sizes.Length && exponent < NegligibleExponent; size++)
                exponent += variances[size] * (1 - cosines[(sizes[size] * k) & (cosines.Length - 1)]);

            if (exponent < NegligibleExponent)
                frequencies.Add(k);
        }

        return frequencies.Count <= maxCount;
    }

    /// <summary>Sets the terms of the Fourier series at the frequencies that count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSpectrum(FactorState state, double[] cosines, Span<Complex> terms)
    {
        // By size and frequency, e^(−iθ × units) − 1, and then a spare row.
        // A sine is the cosine a quarter of a period away.
        var width = SpanMath.WholeVectors(frequencies.Count) / FourComplex.Count;
        var increments = new FourComplex[(sizes.Length + 1) * width];
        for (var size = 0; size < sizes.Length; size++)
        {
            for (var j = 0; j < frequencies.Count; j++)
            {
                var (vector, lane) = Math.DivRem(j, FourComplex.Count);
                ref var increment = ref increments[size * width + vector];
                var phase = sizes[size] * frequencies[j];
                var real = cosines[phase & (cosines.Length - 1)] - 1;
                var imaginary = cosines[(phase + cosines.Length / 4) & (cosines.Length - 1)];
                increment = new FourComplex(
                    increment.Real.WithElement(lane, real), increment.Imaginary.WithElement(lane, imaginary));
            }
        }

        var products = new FourComplex[width];
        Array.Fill(products, new FourComplex(Vector256<double>.One, Vector256<double>.Zero));
        for (var i = 0; i < lattice.IssuerCounts.Length; i++)
        {
            if (losses[i] is [var (size, _)] && lattice.IssuerCounts[i] == 1)
                MultiplyByIssuer(products, increments.AsSpan(size * width, width), state.Probabilities[i]);
            else
                MultiplyByIssuers(products, increments, i, state.Probabilities[i]);
        }

        // The negative frequencies are the conjugates of the positive ones.
        for (var j = 0; j < frequencies.Count; j++)
        {
            var (vector, lane) = Math.DivRem(j, FourComplex.Count);
            var (real, imaginary) = products[vector];
            var multiplicity = frequencies[j] % (cosines.Length / 2) == 0 ? 1 : 2;
            terms[frequencies[j]] = multiplicity * new Complex(real[lane], imaginary[lane]);
        }
    }

    /// <summary>The short form of <see cref="MultiplyByIssuers"/>, for one issuer whose loss is certain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MultiplyByIssuer(Span<FourComplex> products, ReadOnlySpan<FourComplex> increments, double p)
    {
        var chance = Vector256.Create(p);
        increments = increments[..products.Length];
        for (var j = 0; j < products.Length; j++)
        {
            ref readonly var increment = ref increments[j];
            var real = Vector256.FusedMultiplyAdd(chance, increment.Real, Vector256<double>.One);
            products[j].MultiplyBy(real, chance * increment.Imaginary);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyByIssuers(FourComplex[] products, FourComplex[] increments, int constituent, double p)
    {
        var loss = losses[constituent];
        var width = products.Length;

        // Most losses lie on one or two points. Where there are more, all but the first are summed beforehand.
        var first = increments.AsSpan(loss[0].Size * width, width);
        var others = loss.Length > 2
            ? SumOf(loss.AsSpan(1), increments, width)
            : increments.AsSpan(loss[^1].Size * width, width);
        var firstChance = Vector256.Create(p * loss[0].Probability);
        var otherChance = Vector256.Create(loss.Length > 2 ? p : p * (1 - loss[0].Probability));
        for (var issuer = lattice.IssuerCounts[constituent]; issuer > 0; issuer--)
        {
            for (var j = 0; j < products.Length; j++)
            {
                var real = Vector256.FusedMultiplyAdd(firstChance, first[j].Real, Vector256<double>.One);
                real = Vector256.FusedMultiplyAdd(otherChance, others[j].Real, real);
                var imaginary = firstChance * first[j].Imaginary;
                products[j].MultiplyBy(real, Vector256.FusedMultiplyAdd(otherChance, others[j].Imaginary, imaginary));
            }
        }
    }

    /// <summary>The sum of the rows of some sizes, each times its probability, in the spare row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<FourComplex> SumOf(
        ReadOnlySpan<(int Size, double Probability)> loss, FourComplex[] increments, int width)
    {
        var sums = increments.AsSpan(^width);
        sums.Clear();
        foreach (var (size, probability) in loss)
        {
            var row = MemoryMarshal.Cast<FourComplex, double>(increments.AsSpan(size * width, width));
            SpanMath.AddScaled(MemoryMarshal.Cast<FourComplex, double>(sums), probability, row);
        }

        return sums;
    }

    /// <summary>Complex numbers at four frequencies.</summary>
    private record struct FourComplex(Vector256<double> Real, Vector256<double> Imaginary)
    {
        public const int Count = 4;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void MultiplyBy(Vector256<double> real, Vector256<double> imaginary)
        {
            var x = Real;
            var y = Imaginary;
            Real = Vector256.FusedMultiplyAdd(x, real, -(y * imaginary));
            Imaginary = Vector256.FusedMultiplyAdd(x, imaginary, y * real);
        }
    }
}
