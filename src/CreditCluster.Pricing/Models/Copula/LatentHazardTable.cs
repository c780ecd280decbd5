using System.Runtime.CompilerServices;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double latent)
    {
        var position = Math.FusedMultiplyAdd(latent, CellsPerUnit, Range * CellsPerUnit);
        position = double.MinNative(double.MaxNative(position, 0), LastCell);
        var s = position - Math.Floor(position);
        ref readonly var cubic = ref cubics[double.ConvertToIntegerNative<int>(position)];
        var upperTerms = Math.FusedMultiplyAdd(cubic.C3, s, cubic.C2);
        return Math.FusedMultiplyAdd(upperTerms, s * s, Math.FusedMultiplyAdd(cubic.C1, s, cubic.C0));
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
