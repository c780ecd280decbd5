namespace CreditCluster.Jobs.Comparison;

/// <summary>One number that changed, came or went.</summary>
/// <param name="Label">The measure's name with its bucket, as in <c>bucketedCs01[5Y]</c>.</param>
/// <param name="Old">Null if the number came.</param>
/// <param name="New">Null if the number went.</param>
public sealed record NumberChange(ItemId Item, string Label, double? Old, double? New)
{
    /// <summary>The standard error of the difference; 0 if neither value was simulated.</summary>
    public double StdError { get; internal init; }

    public bool IsWithinTolerance { get; internal init; }

    public double? Change => Finite(New - Old);

    /// <summary>The change as a fraction of the old value's size; null if that is 0.</summary>
    public double? Relative => Finite(Change / Math.Abs(Old ?? 0));

    /// <summary>The change in standard errors; null if it has none.</summary>
    public double? StdErrors => Finite(Change / StdError);

    private static double? Finite(double? number) => number is { } value && double.IsFinite(value) ? value : null;
}
