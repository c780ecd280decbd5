namespace CreditCluster.Testing;

/// <summary>Assertions on numbers that are rounded or sampled. NaN fails them all.</summary>
internal static class Near
{
    /// <summary>A sound estimate is this many standard errors out once in 150,000 seeds.</summary>
    private const double Deviations = 4.5;

    public static void Absolute(double expected, double actual, double tolerance) => Assert.True(
        Math.Abs(actual - expected) <= tolerance,
        $"expected {expected:R} but found {actual:R}: off by {actual - expected:G3}, where {tolerance:G3} is allowed");

    public static void Relative(double expected, double actual, double tolerance) =>
        Absolute(expected, actual, tolerance * Math.Abs(expected));

    /// <param name="bias">What is allowed beside the sampling error.</param>
    public static void Sampled(double expected, double actual, double stdError, double bias = 0) =>
        Absolute(expected, actual, Deviations * stdError + bias);
}
