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
        : new TwoFactor(TwoFactorLeg.Terms(leg, date, issuer));

    public abstract void Evaluate<T>(Observation observation, Row values)
        where T : unmanaged, ILanes<T>;

    private sealed class OneFactor(ExponentialSum sum) : StateValue
    {
        public override void Evaluate<T>(Observation observation, Row values) => sum.Evaluate<T>(observation.State!, values);
    }

    private sealed class TwoFactor(TwoFactorTerm[] terms) : StateValue
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Evaluate<T>(Observation observation, Row values)
        {
            var xs = observation.Rate!.State!.As<T>();
            var ys = observation.State!.As<T>();
            var sums = values.As<T>();
            sums.Clear();
            foreach (var (level, slope, ofRate, ofCredit) in terms)
            {
                for (var i = 0; i < sums.Length; i++)
                    sums[i] = T.Fma(T.Fma(slope, xs[i], level), Elementary.Exp(T.Fma(-ofRate, xs[i], -ofCredit * ys[i])), sums[i]);
            }
        }
    }
}
