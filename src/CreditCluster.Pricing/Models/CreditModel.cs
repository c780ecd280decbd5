using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Models;

/// <summary>A model of default with its parameters, before it has met an issuer's curve.</summary>
public abstract record CreditModel
{
    public abstract bool HasClosedForm(Contract contract);

    /// <param name="curve">The issuer's curve from the market, if it has one.</param>
    public ModelledIssuer Apply(DiscountCurve discount, HazardCurve? curve, Recovery recovery)
    {
        var dynamics = Fit(curve);
        return new ModelledIssuer(new CreditMarket(discount, dynamics.Survival, recovery), dynamics);
    }

    internal abstract Dynamics Fit(HazardCurve? curve);
}

/// <summary>An issuer under a model: all that a pricing method needs.</summary>
public sealed class ModelledIssuer
{
    internal ModelledIssuer(CreditMarket market, Dynamics dynamics) => (Market, Dynamics) = (market, dynamics);

    internal CreditMarket Market { get; }

    internal Dynamics Dynamics { get; }

    /// <summary>What is doubtful about the model between today and <paramref name="horizon"/>.</summary>
    public IEnumerable<Warning> Warnings(double horizon) => Dynamics.Warnings(horizon);
}
