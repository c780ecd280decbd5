using CreditCluster.Pricing.Claims;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// The two legs of a CDS for a notional of 1, as they remain on a future date. They are dirty: the next coupon counts
/// in full, and the accrued premium that came back with a standard contract's upfront has been settled.
/// </summary>
internal sealed class FutureLegs
{
    private readonly Leg protection;
    private readonly Leg annuity;

    public FutureLegs(CdsSchedule schedule)
    {
        protection = schedule.ProtectionLeg;
        annuity = schedule.DirtyAnnuity;
        LastPayment = annuity.Payments.Select(payment => payment.PaymentTime).Append(schedule.Maturity).Max();
    }

    /// <summary>The time after which nothing is left to pay.</summary>
    public double LastPayment { get; }

    /// <summary>What is paid after a time, if the issuer is alive then. A payment at that time has been made.</summary>
    public (Leg Protection, Leg Annuity) After(double time)
    {
        bool IsLater(double other) => other > time + Schedule.TimeTolerance;
        Payment Observed(Payment payment) => payment with { ObservationTime = Math.Max(payment.ObservationTime, time) };
        Leg Remaining(Leg leg) => new(
            [.. leg.Payments.Where(payment => IsLater(payment.PaymentTime)).Select(Observed)],
            [.. leg.Accruals.Where(accrual => IsLater(accrual.To)).Select(accrual => accrual.After(time))]);

        return (Remaining(protection), Remaining(annuity));
    }

    /// <summary>What falls due after one time and up to another, without interest.</summary>
    /// <param name="defaultTime">Within that period, or infinity.</param>
    public (double Protection, double Annuity) DueBetween(double from, double to, double defaultTime) =>
        (Due(protection, from, to, defaultTime), Due(annuity, from, to, defaultTime));

    private static double Due(Leg leg, double from, double to, double defaultTime)
    {
        var due = 0.0;
        foreach (var (observationTime, paymentTime, amount) in leg.Payments)
        {
            var earliest = paymentTime - Schedule.TimeTolerance;
            if (earliest > from && earliest <= to && observationTime < defaultTime)
                due += amount;
        }

        foreach (var accrual in leg.Accruals)
        {
            var runningTime = Math.Min(Math.Min(accrual.To, to), defaultTime) - Math.Max(accrual.From, from);
            due += accrual.Running * Math.Max(runningTime, 0);
            if (accrual.From < defaultTime && defaultTime <= accrual.To)
                due += accrual.DueOnDefault(defaultTime);
        }

        return due;
    }
}
