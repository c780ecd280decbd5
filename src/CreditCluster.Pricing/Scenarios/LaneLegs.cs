using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>The present values of a swap's two legs up to some time, with one scenario in each lane.</summary>
/// <remarks>
/// The closed form is that of <see cref="Formulas.LegTerms"/>. Here the risky discount factor is carried from step to
/// step, so that a step needs one short series and no exponential.
/// </remarks>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct LaneLegs<T>(T riskyDiscount, T protection, T annuity)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The discount factor times the probability of survival, at the time reached.</summary>
    public readonly T RiskyDiscount = riskyDiscount;

    /// <summary>The protection leg for a loss given default of 1.</summary>
    public readonly T Protection = protection;

    public readonly T Annuity = annuity;

    /// <summary>The legs up to today, before any step.</summary>
    public static LaneLegs<T> Today
    {
        [MethodImpl(AggressiveInlining)]
        get => new(riskyDiscount: 1, protection: 0, annuity: 0);
    }

    [MethodImpl(AggressiveInlining)]
    public T BuyersValue(T lossGivenDefault, T coupon) => lossGivenDefault * Protection - coupon * Annuity;

    /// <summary>The legs after further steps, all at one hazard rate.</summary>
    [MethodImpl(AggressiveInlining)]
    public LaneLegs<T> After(ReadOnlySpan<SwapStep> steps, T hazard, T rateShift) =>
        After(steps, new ReadOnlySpan<T>(in hazard), stride: 0, rateShift);

    /// <summary>The legs after further steps.</summary>
    /// <param name="hazards">The hazard rate of each piece, at the piece's index times the stride.</param>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public LaneLegs<T> After(ReadOnlySpan<SwapStep> steps, ReadOnlySpan<T> hazards, int stride, T rateShift)
    {
        var discount = RiskyDiscount;
        var protectionSum = Protection;
        var annuitySum = Annuity;
        var shiftsRates = T.Any(T.Abs(rateShift) > 0);
        foreach (ref readonly var step in steps)
        {
            var hazard = hazards[step.Piece * stride];
            T length = step.Length;
            var exponent = (hazard + rateShift + step.ForwardRate) * length;
            var mean = ExponentialMoments.Of(exponent, out var ramp);
            var weight = discount * length;
            var defaultWeight = weight * hazard;
            protectionSum = T.Fma(defaultWeight, mean * step.Protection, protectionSum);
            var premium = T.Fma(mean, step.Accrued, ramp * step.Accruing) * defaultWeight;
            premium = T.Fma(weight, mean * step.Running, premium);
            discount = T.Fma(discount, -exponent * mean, discount);

            // A lane without a shift is multiplied by exactly 1, so its bits do not depend on the other lanes.
            T payment = step.Payment;
            if (shiftsRates)
                payment *= Elementary.Exp(rateShift * -step.PaymentDelay);

            annuitySum += T.Fma(discount, payment, premium);
        }

        return new LaneLegs<T>(discount, protectionSum, annuitySum);
    }
}
