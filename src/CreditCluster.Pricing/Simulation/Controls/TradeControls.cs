namespace CreditCluster.Pricing.Simulation.Controls;

/// <summary>How one claim uses its trade's control variates.</summary>
/// <param name="Coefficients">One for each control variate; empty if the claim takes none.</param>
/// <param name="Obstacle">Why it takes none; null if it takes them, or is certain and needs none.</param>
internal sealed record ClaimControls(double[] Coefficients, ControlObstacle? Obstacle);

/// <summary>How a trade uses its control variates.</summary>
/// <param name="Claims">Empty if the trade has no control variates.</param>
internal sealed record TradeControls(ClaimControls[] Claims)
{
    /// <summary>A trade for which no control variate is known.</summary>
    public static readonly TradeControls None = new([]);

    /// <summary>Whether any claim takes control variates.</summary>
    public bool AreUsed { get; } = Array.Exists(Claims, claim => claim.Coefficients.Length > 0);

    /// <summary>Why none of the claims takes control variates; null if one does, or if all are certain.</summary>
    public ControlObstacle? Obstacle => this switch
    {
        { AreUsed: true } => null,
        { Claims: [] } => ControlObstacle.NoneKnown,
        _ => Claims.Max(claim => claim.Obstacle),
    };
}
