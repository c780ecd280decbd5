using System.Text.Json.Nodes;

namespace CreditCluster.Cli.Tests;

/// <summary>A number that a result must hold, from a source outside the program.</summary>
/// <param name="Name">Says which number it is when a test fails.</param>
internal sealed record ReferenceValue(string Name, Action<JsonNode> AssertHeldBy)
{
    /// <summary>A measure without sampling error, within a relative tolerance.</summary>
    public static ReferenceValue Computed(string trade, string measure, double expected, double tolerance) => new(
        $"{trade} {measure}",
        result => Near.Relative(expected, (double)result["trades"][trade][measure]["value"], tolerance));

    /// <summary>A simulated measure, within its sampling error, which must be under 1% of it.</summary>
    /// <param name="referenceError">The standard error of <paramref name="expected"/>, if it was simulated too.</param>
    public static ReferenceValue Simulated(string trade, string measure, double expected, double referenceError = 0) =>
        new($"{trade} {measure}", result => AssertSampled(result["trades"][trade][measure], expected, referenceError));

    /// <summary>A netting set's measure, or one bucket of it, checked as a simulated measure is.</summary>
    public static ReferenceValue OfSet(string set, string measure, double expected, string bucket = null) =>
        new($"{set} {measure} {bucket}", result =>
        {
            var found = result["nettingSets"][set][measure];
            AssertSampled(bucket is null ? found : found[bucket], expected, referenceError: 0);
        });

    /// <summary>An issuer's calibrated parameter, within a relative tolerance.</summary>
    public static ReferenceValue Fitted(string issuer, string parameter, double expected, double tolerance) => new(
        $"{issuer} {parameter}",
        result => Near.Relative(expected, (double)result["issuers"][issuer]["parameters"][parameter], tolerance));

    /// <summary>Any other number, within an absolute tolerance.</summary>
    public static ReferenceValue Found(string name, Func<JsonNode, JsonNode> find, double expected, double tolerance) =>
        new(name, result => Near.Absolute(expected, (double)find(result), tolerance));

    public override string ToString() => Name;

    private static void AssertSampled(JsonNode estimate, double expected, double referenceError)
    {
        var error = (double)estimate["stdError"];
        Assert.InRange(error, double.Epsilon, 0.01 * Math.Abs(expected));
        Near.Sampled(expected, (double)estimate["value"], double.Hypot(error, referenceError));
    }
}
