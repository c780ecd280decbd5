using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// An issuer's chances to survive from a date to later nodes, given its state and the normal z of the counterparty's
/// default trigger (Brigo and Chourdakis, 2009). An instance is immutable, and threads share it.
/// </summary>
internal sealed class RevealedSurvival
{
    /// <summary>Prepares what all paths share.</summary>
    /// <param name="times">The nodes in increasing order, of which the first is the date.</param>
    /// <param name="correlation">That of the issuer's trigger with the counterparty's. It is not 0.</param>
    /// <param name="ofSameModel">
    /// An instance for the same nodes and model parameters on another curve, whose tables can be shared; or null.
    /// </param>
    public RevealedSurvival(AffineDynamics dynamics, double[] times, double correlation, RevealedSurvival? ofSameModel)
    {
        throw new NotImplementedException();
    }

    /// <summary>A warning if the chances may be too inexact for the CVA; otherwise null.</summary>
    public static Warning? AccuracyWarning(AffineDynamics dynamics, double horizon, double correlation) => null;

    /// <summary>Fills in the chance for each node, on a path on which the issuer is alive. The first is 1.</summary>
    /// <param name="integratedIntensity">The path's Λ up to the date.</param>
    public void Fill(double z, double integratedIntensity, double state, Span<double> chances) =>
        throw new NotImplementedException();
}
