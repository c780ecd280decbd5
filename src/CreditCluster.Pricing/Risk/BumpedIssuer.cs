using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Risk;

/// <summary>An issuer after a bump, with its curve rebuilt from the quotes and its model not recalibrated.</summary>
public sealed record BumpedIssuer(Bump Bump, ModelledIssuer Issuer)
{
    /// <summary>Whether the model has other parameters than before the bump.</summary>
    public bool ChangesModel { get; init; } = Bump.Measure == RiskMeasure.Vega;

    /// <summary>
    /// True if the bump changes only the intensity's deterministic shift or the discounting, so that the Monte Carlo
    /// paths of the unbumped issuer can be reused.
    /// </summary>
    internal bool ReusesPaths => !ChangesModel && !Issuer.Dynamics.PathsDependOnCurve;
}
