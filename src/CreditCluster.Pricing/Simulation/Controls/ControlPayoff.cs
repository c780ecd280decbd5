using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation.Payoffs;

namespace CreditCluster.Pricing.Simulation.Controls;

/// <summary>A control variate on one date, as a payoff whose mean is 0.</summary>
/// <param name="observesRate">Whether the control variate observes the short rate, and not the issuer.</param>
internal sealed class ControlPayoff(double date, IControlVariate control, bool observesRate = false) : IPayoff
{
    public int Rows => control.Rows;

    public double[] Dates { get; } = [date];

    public double[] StateDates => Dates;

    public void Evaluate<T>(
        Observation[] observations, ReadOnlySpan<int> dateIndices, ReadOnlySpan<Row> values, Row[] scratch)
        where T : unmanaged, ILanes<T>
    {
        var observation = observations[dateIndices[0]];
        control.Evaluate<T>(observesRate ? observation.Rate! : observation, values);
    }
}
