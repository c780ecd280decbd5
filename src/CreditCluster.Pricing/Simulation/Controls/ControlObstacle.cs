namespace CreditCluster.Pricing.Simulation.Controls;

/// <summary>Why control variates were asked for and are not used.</summary>
internal enum ControlObstacle : byte
{
    NoneKnown,
    NoGain,
    FewPaths,
    MeansMissed,
}

internal static class ControlObstacles
{
    /// <summary>The warning that a trade's error is that of plain sampling, with the reason.</summary>
    public static Warning ToWarning(this ControlObstacle obstacle)
    {
        var reason = obstacle switch
        {
            ControlObstacle.NoneKnown => "this model has none for it",
            ControlObstacle.NoGain => "they gain nothing on the pilot paths",
            ControlObstacle.FewPaths => "too few paths make up its value to fit them; more \"paths\" would help",
            _ => "the paths miss their known means, as when the time step is coarse or hardly any path survives",
        };
        return new Warning("noControls", $"it takes no control variates, because {reason}");
    }
}
