using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static CreditCluster.Pricing.Scenarios.ScenarioColumns;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>The present values of a swap's two legs up to some time, with one scenario in each lane.</summary>
/// <remarks>
/// The closed form is that of <see cref="Formulas.LegTerms"/>. Here the risky discount factor is carried from step to
/// step, so that a step needs one short series and no exponential. Each step is a few short loops over all scenarios,
/// because the processor overlaps the turns of a short loop better than those of a long one.
/// </remarks>
internal sealed class LaneLegs<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    private const int DiscountRow = 0;
    private const int ProtectionRow = 1;
    private const int AnnuityRow = 2;
    private const int MeanRow = 3;
    private const int RampRow = 4;
    private const int DeclineRow = 5;
    private const int DelayRow = 6;

    private readonly ScenarioColumns columns;
    private readonly LaneRows<T> rows;

    /// <summary>The legs up to today, before any step.</summary>
    public LaneLegs(ScenarioColumns columns)
    {
        this.columns = columns;
        rows = new LaneRows<T>(DelayRow + 1, columns);
        rows.Numbers(DelayRow).Fill(1);
        Restart();
    }

    /// <summary>The discount factor times the probability of survival, at the time reached.</summary>
    public Span<T> RiskyDiscounts => rows[DiscountRow];

    /// <summary>The protection leg for a loss given default of 1.</summary>
    public Span<T> Protections => rows[ProtectionRow];

    public Span<T> Annuities => rows[AnnuityRow];

    /// <summary>Goes back to today.</summary>
    public void Restart()
    {
        rows.Numbers(DiscountRow).Fill(1);
        rows.Numbers(ProtectionRow).Clear();
        rows.Numbers(AnnuityRow).Clear();
    }

    public void CopyFrom(LaneLegs<T> other)
    {
        for (var row = DiscountRow; row <= AnnuityRow; row++)
            other.rows.Numbers(row).CopyTo(rows.Numbers(row));
    }

    /// <summary>Adds steps at the columns' hazard rates.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add(ReadOnlySpan<SwapStep> steps)
    {
        foreach (ref readonly var step in steps)
            Add(step, Vectors<T>(columns.HazardRow(step.Piece)));
    }

    /// <summary>Adds steps in which each scenario has one hazard rate.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add(ReadOnlySpan<SwapStep> steps, ReadOnlySpan<T> hazards)
    {
        foreach (ref readonly var step in steps)
            Add(step, hazards);
    }

    public void Dispose() => rows.Dispose();

    [MethodImpl(AggressiveInlining)]
    private void Add(in SwapStep step, ReadOnlySpan<T> hazards)
    {
        IntegrateDecay(step, hazards);
        if (columns.ShiftsRates && step.Payment != 0)
            DiscountDelay(step.PaymentDelay);

        AddCashFlows(step, hazards);
    }

    /// <summary>Finds the integrals of the risky discount factor over a step, and the share that it loses.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void IntegrateDecay(in SwapStep step, ReadOnlySpan<T> hazards)
    {
        var rateShifts = Vectors<T>(columns.RateShifts)[..hazards.Length];
        var means = rows[MeanRow][..hazards.Length];
        var ramps = rows[RampRow][..hazards.Length];
        var declines = rows[DeclineRow][..hazards.Length];
        T length = step.Length;
        T integratedRate = step.ForwardRate * step.Length;
        for (var i = 0; i < hazards.Length; i++)
        {
            var exponent = T.Fma(hazards[i] + rateShifts[i], length, integratedRate);
            var mean = ExponentialMoments.Of(exponent, out var ramp);
            means[i] = mean;
            ramps[i] = ramp;
            declines[i] = exponent * mean;
        }
    }

    /// <summary>
    /// Finds the factor that each rate shift puts on a delayed payment. It is exactly 1 in a lane without a shift, so
    /// that lane has the same bits whether or not another lane has one.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void DiscountDelay(double delay)
    {
        var rateShifts = Vectors<T>(columns.RateShifts);
        var factors = rows[DelayRow];
        for (var i = 0; i < factors.Length; i++)
            factors[i] = Elementary.Exp(rateShifts[i] * -delay);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddCashFlows(in SwapStep step, ReadOnlySpan<T> hazards)
    {
        var discounts = rows[DiscountRow][..hazards.Length];
        var protections = rows[ProtectionRow][..hazards.Length];
        var annuities = rows[AnnuityRow][..hazards.Length];
        var means = rows[MeanRow][..hazards.Length];
        var ramps = rows[RampRow][..hazards.Length];
        var declines = rows[DeclineRow][..hazards.Length];
        var delayFactors = rows[DelayRow][..hazards.Length];
        T protection = step.Protection * step.Length;
        T accrued = step.Accrued * step.Length;
        T accruing = step.Accruing * step.Length;
        T running = step.Running * step.Length;
        T payment = step.Payment;
        for (var i = 0; i < hazards.Length; i++)
        {
            var mean = means[i];
            var atStart = discounts[i];
            var atEnd = atStart - atStart * declines[i];
            var defaultDensity = atStart * hazards[i];
            var dueOnDefault = T.Fma(mean, accrued, ramps[i] * accruing);
            var dueOnSurvival = T.Fma(atEnd, payment * delayFactors[i], atStart * (mean * running));
            discounts[i] = atEnd;
            protections[i] = T.Fma(defaultDensity, mean * protection, protections[i]);
            annuities[i] += T.Fma(defaultDensity, dueOnDefault, dueOnSurvival);
        }
    }
}
