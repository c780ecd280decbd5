using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Models.Copula;

/// <summary>
/// Finds an issuer's <em>candidates</em>: the paths on which it may default by a horizon, as far as the common factor
/// and the leading byte of its own uniform number show. Every path on which it does default is among them.
/// </summary>
/// <remarks>
/// The factor's range is cut into cells. The conditional default probability is greatest at a cell's lower end, and a
/// uniform number can be below it only if its leading byte is at most that of the probability.
/// </remarks>
internal readonly struct DefaultScreen
{
    /// <summary>As many as a vector has bytes, so that one instruction looks up the limits of many paths.</summary>
    private const int Cells = 32;

    private const double CellsPerUnit = 6;

    /// <summary>The first cell holds every factor below this, and the last cell has no upper end.</summary>
    private const double LowestBound = -3.2;

    /// <summary>The threshold is raised by this, which is far more than the error of a latent variable.</summary>
    private const double Margin = 1e-6;

    /// <summary>By cell, the greatest leading byte with which the issuer can default.</summary>
    private readonly Vector256<byte> limits;

    public DefaultScreen(Marginal marginal, double horizon)
    {
        var threshold = marginal.Threshold(horizon) + Margin;
        var probabilities = new double[Cells];
        for (var cell = 1; cell < Cells; cell++)
            probabilities[cell] = marginal.ConditionalThreshold(threshold, LowestBound + (cell - 1) / CellsPerUnit);

        GaussianSpans.Cdf(probabilities);
        probabilities[0] = 1;
        var bytes = new byte[Cells];
        for (var cell = 0; cell < Cells; cell++)
            bytes[cell] = (byte)Math.Min((int)(256 * probabilities[cell]), 255);

        limits = Vector256.Create(bytes);
    }

    /// <summary>Finds the cell of the common factor on each path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FindCells(ReadOnlySpan<double> factors, Span<byte> cells)
    {
        for (var path = 0; path < factors.Length; path++)
        {
            var position = Math.FusedMultiplyAdd(factors[path], CellsPerUnit, 1 - LowestBound * CellsPerUnit);
            position = double.MinNative(double.MaxNative(position, 0), Cells - 1);
            cells[path] = (byte)double.ConvertToIntegerNative<int>(position);
        }
    }

    /// <summary>Lists the candidates in a buffer, given each path's cell and leading byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> FindCandidates(ReadOnlySpan<byte> cells, ReadOnlySpan<byte> leadingBytes, Span<int> buffer)
    {
        Span<uint> masks = stackalloc uint[Row.Length / Cells];
        var wideCells = MemoryMarshal.Cast<byte, Vector256<byte>>(cells)[..masks.Length];
        var wideBytes = MemoryMarshal.Cast<byte, Vector256<byte>>(leadingBytes)[..masks.Length];
        for (var i = 0; i < masks.Length; i++)
        {
            var isCandidate = Vector256.LessThanOrEqual(wideBytes[i], Vector256.ShuffleNative(limits, wideCells[i]));
            masks[i] = isCandidate.ExtractMostSignificantBits();
        }

        return IndexList.Of(MemoryMarshal.AsBytes(masks), buffer);
    }
}
