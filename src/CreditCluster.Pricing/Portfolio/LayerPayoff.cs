using System.Runtime.CompilerServices;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Portfolio;

/// <summary>
/// A <see cref="LayerLeg"/> on each path. Each share of the layer gets what the leg would pay if one issuer defaulted when that share was
/// written down.
/// </summary>
internal sealed class LayerPayoff
{
    private readonly Layer layer;
    private readonly DiscountCurve discount;

    /// <summary>The times at which the leg's terms change, rising from 0.</summary>
    private readonly double[] bounds;

    /// <summary>From each of them on: what has been earned by then, and what accrues.</summary>
    private readonly (double Earned, Accrual Accrual)[] pieces;

    public LayerPayoff(LayerLeg claim, DiscountCurve discount)
    {
        var (leg, riskless) = (claim.Leg, new HazardCurve(0));
        (layer, this.discount) = (claim.Layer, discount);

        // A running premium is integrated exactly only where the interest rate is flat.
        var knots = leg.Accruals.Any(accrual => accrual.Running != 0) ? discount.Forwards.Knots : [];
        var own = leg.Payments.Select(payment => payment.Observed).Concat(leg.Accruals.SelectMany(each => new[] { each.From, each.To }));
        bounds = [.. own.Concat(knots.Where(knot => knot < own.Max())).Append(0).Distinct().Order()];
        pieces = new (double, Accrual)[bounds.Length];
        foreach (var (i, bound) in bounds.Index())
        {
            var (early, late) = leg.Split(bound);
            pieces[i] = (ClosedForm.Value(early, discount, riskless), late.Accruals.FirstOrDefault(accrual => accrual.From <= bound));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Defaults defaults, Row values)
    {
        var intact = pieces[^1].Earned;
        for (var path = 0; path < Row.Length; path++)
        {
            var (value, loss, order) = (intact, 0.0, 0);
            foreach (ref readonly var each in defaults[path])
            {
                var share = layer.Taken(order++, loss, each);
                if (share != 0)
                    value += share * (OnDefaultAt(each.Time) - intact);
                loss += each.Loss;
            }

            values.Values[path] = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double OnDefaultAt(double time)
    {
        var found = bounds.AsSpan().BinarySearch(time);
        var (earned, accrual) = pieces[found >= 0 ? found : ~found - 1];
        if (accrual.To == 0)
            return earned;

        var elapsed = time - accrual.From;
        var running = accrual.Running == 0 ? 0 : accrual.Running * elapsed * Elementary.MeanDecay(-discount.Forwards.After(time) * elapsed);
        return earned + discount.Factor(time) * (accrual.DueOnDefault(time) + running);
    }
}
