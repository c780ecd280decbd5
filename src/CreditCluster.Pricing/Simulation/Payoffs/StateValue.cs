using System.Runtime.CompilerServices;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Models;

namespace CreditCluster.Pricing.Simulation.Payoffs;

/// <summary>
/// What a leg is worth on each path, from the state on a date before any of it falls due. It is scaled by today's discount factor and
/// survival to that date, so its mean over weighted paths is its value today.
/// </summary>
internal abstract class StateValue
{
    public static StateValue Of(Leg leg, double date, ModelledIssuer issuer) =>
        issuer.Rate is null ? issuer.Dynamics.ValueOn(date, leg, issuer.Market.Discount) : new TwoFactor(new(leg, date, issuer));

    public abstract void Evaluate<T>(Observation observation, Row values)
        where T : unmanaged, ILanes<T>;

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
