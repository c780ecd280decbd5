using System.Buffers;
using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>
/// A period in which the forward rate and the hazard rate are constant, with a swap's cash flows in it. It holds what
/// is the same in every scenario.
/// </summary>
internal record struct SwapStep
{
    /// <summary>The index of the piece of the hazard rate in which the step lies.</summary>
    public int Piece;

    public double Length;

    /// <summary>Today's forward rate.</summary>
    public double ForwardRate;

    /// <summary>What the protection leg pays at a default: 1, or 0 before the swap starts.</summary>
    public double Protection;

    /// <summary>The premium that has accrued at the step's start, and is paid at a default.</summary>
    public double Accrued;

    /// <summary>The premium that accrues over the whole step.</summary>
    public double Accruing;

    /// <summary>The premium per year that is paid continuously.</summary>
    public double Running;

    /// <summary>The amount that survival to the step's end decides, discounted to that end at today's rates.</summary>
    public double Payment;

    /// <summary>The time from the step's end until <see cref="Payment"/> is paid.</summary>
    public double PaymentDelay;
}

/// <summary>
/// The time from today to a swap's maturity, cut at the swap's dates and at the knots of the curves. The steps lie in a
/// rented array, and must not be used after they are disposed of.
/// </summary>
internal readonly ref struct SwapSteps
{
    private readonly SwapStep[] rented;

    /// <summary>Lists the steps.</summary>
    /// <param name="hazard">Today's hazard rate, of which only the knots are used.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SwapSteps(CdsSchedule schedule, DiscountCurve discount, PiecewiseConstant hazard)
    {
        var (payments, accruals) = schedule.RiskyAnnuity;
        var rates = discount.ForwardRates;
        var knots = hazard.IntegratedPieces;
        rented = ArrayPool<SwapStep>.Shared.Rent(
            payments.Length + 2 * accruals.Length + rates.IntegratedPieces.Length + knots.Length + 2);

        // Payments are in order of time, except that a refund of accrued premium is listed last and decided first.
        var firstPayment = payments is [var first, .., var last] && last.ObservationTime <= first.ObservationTime
            ? payments.Length - 1
            : 0;
        var forwards = new PiecewiseConstantCursor(rates, 0);
        var count = 0;
        var piece = 0;
        var period = 0;
        var paid = 0;
        var from = 0.0;
        while (from < schedule.Maturity || paid < payments.Length)
        {
            while (knots[piece].Until <= from)
                piece++;

            while (period < accruals.Length && accruals[period].To <= from)
                period++;

            ref readonly var forward = ref forwards.MoveTo(from);
            var hasStarted = from >= schedule.Start;
            var step = new SwapStep { Piece = piece, ForwardRate = forward.Value, Protection = hasStarted ? 1 : 0 };
            var nextKnot = double.MinNative(forward.Until, knots[piece].Until);
            var to = double.MinNative(nextKnot, hasStarted ? schedule.Maturity : schedule.Start);

            var accrual = period < accruals.Length ? accruals[period] : new Accrual(from, schedule.Maturity);
            var isAccruing = from >= accrual.From;
            to = double.MinNative(to, isAccruing ? accrual.To : accrual.From);

            var payment = paid < payments.Length ? payments[(firstPayment + paid) % payments.Length] : default;
            if (paid < payments.Length && payment.ObservationTime <= to)
            {
                to = payment.ObservationTime;
                var integratedRate = rates.Integral(payment.PaymentTime) - forward.IntegralTo(to);
                step.Payment = payment.Amount * Elementary.Exp(-integratedRate);
                step.PaymentDelay = payment.PaymentTime - to;
                paid++;
            }

            step.Length = to - from;
            if (isAccruing)
            {
                step.Accrued = accrual.DueOnDefault(from);
                step.Accruing = accrual.Growth * step.Length;
                step.Running = accrual.Running;
            }

            rented[count++] = step;
            from = to;
        }

        All = rented.AsSpan(0, count);
    }

    public ReadOnlySpan<SwapStep> All { get; }

    /// <summary>The number of steps that lie before a piece of the hazard rate.</summary>
    public int CountBefore(int piece)
    {
        var count = All.Length;
        while (count > 0 && All[count - 1].Piece >= piece)
            count--;

        return count;
    }

    public void Dispose() => ArrayPool<SwapStep>.Shared.Return(rented);
}
