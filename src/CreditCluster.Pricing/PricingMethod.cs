namespace CreditCluster.Pricing;

/// <summary>The ways to value a contract, the most exact first.</summary>
public enum PricingMethod
{
    Analytic,
    Pde,
    MonteCarlo,
}
