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

    /// <summary>One row for each piece of the hazard rate.</summary>
    private readonly double[] hazards;

    /// <summary>Makes the columns, with no rate shift and today's loss given default. No hazard rate is set.</summary>
    public ScenarioColumns(int scenarios, int pieces, double lossGivenDefault, LaneWidth width)
    {
        var lanes = (int)width / BitsPerLane;
        Today = scenarios;
        Count = (scenarios / lanes + 1) * lanes;
        hazards = new double[pieces * Count];
        RateShifts = new double[Count];
        LossesGivenDefault = new double[Count];
        Array.Fill(LossesGivenDefault, lossGivenDefault);
    }

    /// <summary>The index of today's column, which is also the number of scenarios.</summary>
    public int Today { get; }

    public int Count { get; }

    public double[] RateShifts { get; }

    public double[] LossesGivenDefault { get; }

    /// <summary>True if any column has a rate shift.</summary>
    public bool ShiftsRates { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Vectors<T>(Span<double> row)
        where T : unmanaged, ILanes<T> => MemoryMarshal.Cast<double, T>(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> HazardRow(int piece) => hazards.AsSpan(piece * Count, Count);

    public double[] HazardsOf(int column)
    {
        var values = new double[hazards.Length / Count];
        for (var piece = 0; piece < values.Length; piece++)
            values[piece] = HazardRow(piece)[column];

        return values;
    }

    public void SetHazards(int column, HazardCurve curve)
    {
        var pieces = curve.Hazard.IntegratedPieces;
        for (var piece = 0; piece < pieces.Length; piece++)
            HazardRow(piece)[column] = pieces[piece].Value;
    }

    public void SetRateShift(int column, double shift)
    {
        RateShifts[column] = shift;
        ShiftsRates |= shift != 0;
    }
}
