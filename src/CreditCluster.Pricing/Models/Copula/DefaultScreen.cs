using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Models.Copula;

/// <summary>
/// Finds the <em>candidates</em>: the issuers that may default by a horizon on a path, as far as the common factor and
/// the leading byte of each issuer's uniform number show. Every issuer that does default is among them.
/// </summary>
/// <remarks>
/// The factor's range is cut into cells. An issuer's conditional default probability is greatest at a cell's lower end,
/// and a uniform number can be below it only if its leading byte is at most that of the probability.
/// </remarks>
internal sealed class DefaultScreen
{
    /// <summary>A candidate is one number: the issuer's in this many low bits, and the path's above them.</summary>
    public const int IssuerBits = 22;

    /// <summary>The number of issuers that are compared at once. So many bytes may be read past the last.</summary>
    public const int Width = 32;

    private const int Cells = 64;
    private const double CellsPerUnit = 10;

    /// <summary>The first cell holds every factor below this, and the last cell has no upper end.</summary>
    private const double LowestBound = -3.8;

    /// <summary>Thresholds are raised by this, which is far more than the error of a latent variable.</summary>
    private const double Margin = 1e-6;

    private readonly int issuers;

    /// <summary>By cell and issuer, the greatest leading byte with which the issuer can default.</summary>
    private readonly byte[] limits;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DefaultScreen(Marginal[] marginals, double horizon)
    {
        foreach (var marginal in marginals)
            issuers += marginal.Count;

        limits = new byte[Cells * issuers + Width];
        var probabilities = new double[Cells];
        var first = 0;
        foreach (var marginal in marginals)
        {
            var threshold = marginal.Threshold(horizon) + Margin;
            for (var cell = 1; cell < Cells; cell++)
                probabilities[cell] = marginal.ConditionalThreshold(threshold, LowestBound + (cell - 1) / CellsPerUnit);

            GaussianSpans.Cdf(probabilities);
            probabilities[0] = 1;
            for (var issuer = first; issuer < first + marginal.Count; issuer++)
            {
                for (var cell = 0; cell < Cells; cell++)
                    limits[cell * issuers + issuer] = (byte)Math.Min((int)(256 * probabilities[cell]), 255);
            }

            first += marginal.Count;
        }
    }

    /// <summary>Lists the candidates of consecutive paths, and counts them.</summary>
    /// <param name="factors">The common factor on each of those paths.</param>
    /// <param name="leadingBytes">By path and issuer, followed by <see cref="Width"/> of any value.</param>
    /// <param name="isMirrored">Whether the bytes are to be inverted, for antithetic paths.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(ReadOnlySpan<double> factors, ReadOnlySpan<byte> leadingBytes, bool isMirrored, Span<int> found)
    {
        var list = new IndexList(found);
        var inversion = isMirrored ? Vector256<byte>.AllBitsSet : Vector256<byte>.Zero;
        var count = issuers;
        ReadOnlySpan<byte> allLimits = limits;
        for (var path = 0; path < factors.Length; path++)
        {
            var firstLimit = CellOf(factors[path]) * count;
            for (var issuer = 0; issuer < count; issuer += Width)
            {
                var bytes = Vector256.Create(leadingBytes.Slice(path * count + issuer, Width)) ^ inversion;
                var greatest = Vector256.Create(allLimits.Slice(firstLimit + issuer, Width));
                var mask = Vector256.LessThanOrEqual(bytes, greatest).ExtractMostSignificantBits();
                var first = (path << IssuerBits) + issuer;
                if (count - issuer < Width)
                    mask &= (1u << (count - issuer)) - 1;

                list.Add((byte)mask, first);
                if (count - issuer <= IndexList.MaskLength)
                    break;

                list.Add((byte)(mask >> 8), first + 8);
                list.Add((byte)(mask >> 16), first + 16);
                list.Add((byte)(mask >> 24), first + 24);
            }
        }

        return list.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CellOf(double factor)
    {
        var position = Math.FusedMultiplyAdd(factor, CellsPerUnit, 1 - LowestBound * CellsPerUnit);
        return double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(position, 0), Cells - 1));
    }
}
