using CreditCluster.Pricing;
using CreditCluster.Pricing.Risk;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>Words the warning that a sensitivity is left out.</summary>
internal static class NoRisk
{
    public const string Code = "noRisk";

    /// <param name="sensitivity">The measure's name, with its bucket or issuer if it has one.</param>
    public static Warning Of(string sensitivity, string cause) => new(Code, $"{sensitivity} is left out: {cause}");

    /// <summary>The warning for a bump that a curve or a model cannot follow.</summary>
    public static Warning AfterBump(string sensitivity, PricingException error) =>
        new(Code, $"{sensitivity} is left out, because after its bump {error.Message}");

    public static string NameOf(Bump bump) => $"{Names.Of(bump.Measure)} {bump.Bucket?.Name}".TrimEnd();
}
