using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>
/// One issuer's markets as rows of numbers that are read as vectors. There is a column for each scenario, then one for
/// today, and then as many as fill the last vector.
/// </summary>
internal sealed class ScenarioColumns
{
    private const int BitsPerLane = 64;

    /// <summary>Makes the columns, with no rate shift and today's loss given default. No hazard rate is set.</summary>
    public ScenarioColumns(int scenarios, int pieces, double lossGivenDefault, LaneWidth width)
    {
        var lanes = (int)width / BitsPerLane;
        Today = scenarios;
        Count = (scenarios / lanes + 1) * lanes;
        Hazards = new double[pieces * Count];
        RateShifts = new double[Count];
        LossesGivenDefault = new double[Count];
        Array.Fill(LossesGivenDefault, lossGivenDefault);
    }

    /// <summary>The index of today's column, which is also the number of scenarios.</summary>
    public int Today { get; }

    public int Count { get; }

    /// <summary>One row for each piece of the hazard rate.</summary>
    public double[] Hazards { get; }

    public double[] RateShifts { get; }

    public double[] LossesGivenDefault { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Vectors<T>(Span<double> row)
        where T : unmanaged, ILanes<T> => MemoryMarshal.Cast<double, T>(row);

    public double[] HazardsOf(int column)
    {
        var hazards = new double[Hazards.Length / Count];
        for (var piece = 0; piece < hazards.Length; piece++)
            hazards[piece] = Hazards[piece * Count + column];

        return hazards;
    }

    public void SetHazards(int column, HazardCurve curve)
    {
        var pieces = curve.Hazard.IntegratedPieces;
        for (var piece = 0; piece < pieces.Length; piece++)
            Hazards[piece * Count + column] = pieces[piece].Value;
    }
}
