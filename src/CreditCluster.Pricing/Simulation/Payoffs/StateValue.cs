using System.Runtime.CompilerServices;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Models;

namespace CreditCluster.Pricing.Simulation.Payoffs;

/// <summary>A <see cref="ConditionalLeg"/> on each path, from the state on its date.</summary>
internal abstract class StateValue
{
    public static StateValue Of(Leg leg, double date, ModelledIssuer issuer) => issuer.Rate is null
        ? new OneFactor(new ExponentialSum(new ConditionalLeg(leg, date, issuer.Dynamics, issuer.Market.Discount).Terms()))
        : new TwoFactor(new TwoFactorLeg(leg, date, issuer));

    public abstract void Evaluate<T>(Observation observation, Row values)
        where T : unmanaged, ILanes<T>;

    private sealed class OneFactor(ExponentialSum sum) : StateValue
    {
        public override void Evaluate<T>(Observation observation, Row values) => sum.Evaluate<T>(observation.State!, values);
    }

    private sealed class TwoFactor(TwoFactorLeg leg) : StateValue
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Evaluate<T>(Observation observation, Row values)
        {
            var xs = observation.Rate!.State!.As<T>();
            var ys = observation.State!.As<T>();
            var sums = values.As<T>();
            sums.Clear();
            foreach (var (level, slope, ofRate, ofCredit) in leg.Terms)
            {
                for (var i = 0; i < sums.Length; i++)
                {
                    var (x, y) = (xs[i] - leg.RateCentre, ys[i] - leg.CreditCentre);
                    sums[i] = T.Fma(T.Fma(slope, x, level), Elementary.Exp(T.Fma(-ofRate, x, -ofCredit * y)), sums[i]);
                }
            }
        }
    }
}
