namespace CreditCluster.Jobs.Comparison;

/// <summary>How far a number may move. A change needs to be within only one of the three limits.</summary>
/// <param name="Absolute">In the number's own unit.</param>
/// <param name="Relative">As a fraction of the old value's size.</param>
/// <param name="StdErrors">In standard errors of the difference.</param>
public sealed record Tolerance(double Absolute = 0, double Relative = 0, double StdErrors = 0)
{
    /// <param name="stdError">The standard error of the difference; 0 if neither value was simulated.</param>
    internal bool Allows(double oldValue, double newValue, double stdError)
    {
        var size = Math.Abs(newValue - oldValue);
        return size <= Absolute || size <= Relative * Math.Abs(oldValue) || size <= StdErrors * stdError;
    }
}
