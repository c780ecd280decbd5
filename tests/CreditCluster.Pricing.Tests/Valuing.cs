namespace CreditCluster.Pricing.Tests;

/// <summary>Short ways from a contract to its measures.</summary>
internal static class Valuing
{
    public static Estimate Get(this Valuation valuation, string name) => valuation.Measures.Single(m => m.Name == name).Estimate;

    public static double Exactly(this ModelledIssuer issuer, Contract contract, string name) =>
        ClosedForm.Value(contract, issuer).Get(name).Value;

    public static Valuation[] Simulate(this ModelledIssuer issuer, SimulationSettings settings, params Contract[] contracts)
    {
        var moments = new MonteCarlo("X", issuer, contracts, settings).Simulate(0, MonteCarlo.BlocksFor(settings.Paths), Kernels.Widest);
        return [.. contracts.Select((contract, index) => MonteCarlo.Report(contract, issuer, moments, index))];
    }

    /// <param name="bias">What the time grid may add to the sampling error.</param>
    public static void AssertEstimates(this Estimate estimate, double expected, double bias = 0) =>
        Near.Sampled(expected, estimate.Value, estimate.StdError.Value, bias);
}
