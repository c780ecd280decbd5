namespace CreditCluster.Pricing.Simulation.Controls;

/// <summary>How one claim uses its trade's control variates.</summary>
/// <param name="Coefficients">One for each control variate; empty if the claim takes none.</param>
/// <param name="Obstacle">Why it takes none; null if it takes them, or is certain and needs none.</param>
internal sealed record ClaimControls(double[] Coefficients, ControlObstacle? Obstacle);

/// <summary>How a trade uses its control variates.</summary>
/// <param name="Coefficients">By claim; empty if no claim takes any.</param>
/// <param name="Obstacle">Why no claim takes any; null if one does, or if all are certain.</param>
internal sealed record TradeControls(double[][] Coefficients, ControlObstacle? Obstacle)
{
    public static TradeControls None(ControlObstacle? obstacle) => new([], obstacle);

    /// <summary>Gathers what a trade's claims use. Of their obstacles, the first is the trade's.</summary>
    public static TradeControls Of(ClaimControls[] claims)
    {
        if (claims.Length == 0)
            return None(ControlObstacle.NoneKnown);

        return Array.Exists(claims, claim => claim.Coefficients.Length > 0)
            ? new TradeControls(Array.ConvertAll(claims, claim => claim.Coefficients), Obstacle: null)
            : None(Array.Find(claims, claim => claim.Obstacle is not null)?.Obstacle);
    }
}
