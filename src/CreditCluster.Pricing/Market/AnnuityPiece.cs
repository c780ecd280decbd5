using CreditCluster.Numerics.Functions;

namespace CreditCluster.Pricing.Market;

/// <summary>A swap's risky annuity over a range of quoted spreads, interpolated from its values at a few.</summary>
/// <remarks>
/// The polynomial is for the annuity's reciprocal, which is close to linear in the spread. It is kept in Newton's
/// form, which allows any nodes and needs no division for each.
/// </remarks>
internal sealed class AnnuityPiece
{
    private const int Degree = 12;

    /// <summary>Chebyshev's nodes on [0, 1]: (1 − cos(πk/n))/2 for k from 0 to the degree n.</summary>
    private static readonly double[] UnitNodes =
    [
        .. Enumerable.Range(0, Degree).Select(k => (1 - ComplexElementary.Exp(new(0, Math.PI * k / Degree)).Real) / 2),
        1,
    ];

    private readonly double[] spreads;
    private readonly double[] dividedDifferences;

    /// <param name="spreads">The par spreads at the hazard rates of <see cref="Nodes"/>, which must increase.</param>
    /// <param name="annuities">The annuities at those hazard rates.</param>
    public AnnuityPiece(double[] spreads, double[] annuities)
    {
        this.spreads = spreads;
        dividedDifferences = Array.ConvertAll(annuities, annuity => 1 / annuity);
        for (var order = 1; order <= Degree; order++)
        {
            for (var i = Degree; i >= order; i--)
            {
                var rise = dividedDifferences[i] - dividedDifferences[i - 1];
                dividedDifferences[i] = rise / (spreads[i] - spreads[i - order]);
            }
        }
    }

    public double FirstSpread => spreads[0];

    public double LastSpread => spreads[Degree];

    /// <summary>The hazard rates at which a piece between two hazard rates needs the swap's legs.</summary>
    public static double[] Nodes(double from, double to) =>
        Array.ConvertAll(UnitNodes, node => from + node * (to - from));

    public double Annuity(double spread)
    {
        var reciprocal = dividedDifferences[Degree];
        for (var i = Degree - 1; i >= 0; i--)
            reciprocal = dividedDifferences[i] + (spread - spreads[i]) * reciprocal;

        return 1 / reciprocal;
    }
}
