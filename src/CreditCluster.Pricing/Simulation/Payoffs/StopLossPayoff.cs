using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Simulation.Payoffs;

/// <summary>
/// The payoff of a <see cref="StopLoss"/>, found by following each path until its position is closed. No default time
/// is drawn: each monitoring date takes the probability of a default since the previous one.
/// </summary>
internal sealed class StopLossPayoff : IPayoff
{
    private readonly StopLoss claim;
    private readonly Period[] periods;

    public StopLossPayoff(StopLoss claim, ModelledIssuer issuer, CancellationToken cancellation)
    {
        this.claim = claim;
        Dates = [0, .. claim.MonitoringDates.Select(monitoring => monitoring.Date)];
        var discount = issuer.Market.Discount;

        Period PeriodUntil(MonitoringDate end, int index)
        {
            cancellation.ThrowIfCancellationRequested();
            var annuity = new Leg([], [new Accrual(Dates[index], end.Date, Running: 1)]);
            return new Period(
                end.Position is null ? null : issuer.ValueOn(end.Date, end.Position),
                discount.DiscountFactor(end.Date),
                issuer.Market.Survival.Probability(end.Date),
                LegPricer.RiskFreeValue(annuity, discount));
        }

        periods = [.. claim.MonitoringDates.Select(PeriodUntil)];
    }

    /// <summary>The gap loss, the annuity until the position is closed, and the probability of closing.</summary>
    public int Rows => 3;

    public double[] Dates { get; }

    public double[] StateDates => Dates[1..];

    public void Evaluate<T>(
        Observation[] observations, ReadOnlySpan<int> dateIndices, ReadOnlySpan<Row> values, Row[] scratch)
        where T : unmanaged, ILanes<T>
    {
        var open = scratch[0];
        var positionValue = scratch[1];

        // The discount weight where interest rates are deterministic.
        var ones = scratch[2];
        foreach (var row in values[..Rows])
            row.Values.Clear();

        open.Values.Fill(1);
        ones.Values.Fill(1);
        for (var k = 0; k < periods.Length; k++)
        {
            var start = observations[dateIndices[k]];
            var end = observations[dateIndices[k + 1]];
            if (periods[k].Position is { } position)
                position.Evaluate<T>(end, positionValue);
            else
                positionValue.Values.Clear();

            var startDiscount = start.Rate?.Weight ?? ones;
            var endDiscount = end.Rate?.Weight ?? ones;
            Monitor<T>(periods[k], end.Weight, startDiscount, endDiscount, positionValue, open, values);
        }
    }

    /// <summary>Adds one period's contribution to each of the payoff's three values.</summary>
    /// <param name="open">
    /// The probability that the position is still open: on entry at the period's start, and on return at its end.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Monitor<T>(
        Period period,
        Row survivalWeight,
        Row startDiscountWeight,
        Row endDiscountWeight,
        Row positionValue,
        Row open,
        ReadOnlySpan<Row> values)
        where T : unmanaged, ILanes<T>
    {
        // A StateValue is scaled by today's discount factor and survival probability, and the trigger is not.
        T unscale = 1 / Math.Max(period.Discount * period.Survival, 1e-300);
        T trigger = claim.Trigger;
        T gapOnDefault = claim.GapOnDefault;
        var gaps = values[0].As<T>();
        var annuities = values[1].As<T>();
        var closed = values[2].As<T>();
        var stillOpen = open.As<T>();
        var weights = survivalWeight.As<T>();
        var startDiscounts = startDiscountWeight.As<T>();
        var endDiscounts = endDiscountWeight.As<T>();
        var positions = positionValue.As<T>();
        for (var i = 0; i < gaps.Length; i++)
        {
            var alive = T.Select(stillOpen[i] > 0, period.Survival * weights[i], 0);
            var defaulted = stillOpen[i] - alive;
            var value = unscale * positions[i];
            var triggered = T.Select(value > trigger, alive, 0);
            var gap = T.Fma(defaulted, gapOnDefault, triggered * Elementary.AtLeast(value - 1, 0));
            gaps[i] = T.Fma(period.Discount * endDiscounts[i], gap, gaps[i]);
            var periodAnnuity = period.Annuity / 2 * (startDiscounts[i] + endDiscounts[i]);
            annuities[i] = T.Fma(periodAnnuity, stillOpen[i], annuities[i]);
            closed[i] += defaulted + triggered;
            stillOpen[i] = alive - triggered;
        }
    }

    /// <summary>The period that ends on one monitoring date, with its values on today's curves.</summary>
    /// <param name="Position">The position's value at the period's end; null if nothing is left of it.</param>
    /// <param name="Discount">The discount factor to the period's end.</param>
    /// <param name="Survival">The survival probability to the period's end.</param>
    /// <param name="Annuity">The riskless value of 1 a year, paid continuously during the period.</param>
    private sealed record Period(StateValue? Position, double Discount, double Survival, double Annuity);
}
