using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Functions;

namespace CreditCluster.Pricing.Models.Copula;

/// <summary>
/// The cumulative hazard −ln N(−x) at which an issuer with the latent variable x defaults, to within 10⁻¹⁰. It is
/// Hermite's cubic on each of a row of equal cells.
/// </summary>
internal readonly struct LatentHazardTable
{
    /// <summary>A latent variable is beyond this distance from 0 with a probability of 2 × 10⁻¹⁷.</summary>
    private const double Range = 8.5;

    private const double CellsPerUnit = 64;
    private const int LastCell = (int)(2 * Range * CellsPerUnit);

    /// <summary>2⁵². Added to a small whole number, it leaves that number in the low bits of the sum.</summary>
    private const double WholeNumberShift = 1L << 52;

    private readonly (double C0, double C1, double C2, double C3)[] cubics;

    public LatentHazardTable()
    {
        cubics = new (double, double, double, double)[LastCell + 1];
        var left = ExactAt(0);
        for (var cell = 0; cell <= LastCell; cell++)
        {
            var right = ExactAt(cell + 1);
            var rise = right.Value - left.Value;
            cubics[cell] =
                (left.Value, left.Slope, 3 * rise - 2 * left.Slope - right.Slope, left.Slope + right.Slope - 2 * rise);
            left = right;
        }
    }

    public static LatentHazardTable Shared { get; } = new();

    /// <summary>Replaces a whole number of vectors of latent variables by their cumulative hazards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToHazards(Span<double> latents)
    {
        var table = cubics.AsSpan(0, LastCell + 1);
        foreach (ref var values in MemoryMarshal.Cast<double, Vector256<double>>(latents))
        {
            var position = Vector256.Create(CellsPerUnit) * values + Vector256.Create(Range * CellsPerUnit);

            // The comparison also gives a cell to a lane that holds no number.
            position &= Vector256.GreaterThan(position, Vector256<double>.Zero);
            position = Vector256.MinNative(position, Vector256.Create((double)LastCell));
            var start = Vector256.Floor(position);
            var cells = (start + Vector256.Create(WholeNumberShift)).AsInt32();
            ref var a = ref table[cells[0]];
            ref var b = ref table[cells[2]];
            ref var c = ref table[cells[4]];
            ref var d = ref table[cells[6]];
            var s = position - start;
            var sum = Vector256.Create(a.C3, b.C3, c.C3, d.C3);
            sum = Vector256.FusedMultiplyAdd(sum, s, Vector256.Create(a.C2, b.C2, c.C2, d.C2));
            sum = Vector256.FusedMultiplyAdd(sum, s, Vector256.Create(a.C1, b.C1, c.C1, d.C1));
            values = Vector256.FusedMultiplyAdd(sum, s, Vector256.Create(a.C0, b.C0, c.C0, d.C0));
        }
    }

    /// <summary>The function at the start of a cell, and its derivative times the cell's width.</summary>
    private static (double Value, double Slope) ExactAt(int cell)
    {
        var x = cell / CellsPerUnit - Range;
        var tail = Gaussian.Cdf(-Math.Abs(x));
        var survival = x < 0 ? 1 - tail : tail;
        var value = x < 0 ? tail * Elementary.MeanReciprocal(-tail) : -Elementary.Log(tail);
        return (value, Gaussian.Density(x) / survival / CellsPerUnit);
    }
}
