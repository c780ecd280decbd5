using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Models;

/// <summary>Dynamics whose intensity is the state plus a function of time.</summary>
internal abstract class IntensityDynamics : Dynamics
{
    public abstract StateLaw LawAt(double time);

    public sealed override double Value(Option option, DiscountCurve discount) => Jamshidian.Value(option, this, discount);
}
