namespace CreditCluster.Pricing.Simulation;

/// <summary>The ways to step a square-root diffusion.</summary>
public enum Scheme
{
    Qe,
    Exact,
    Implicit,
    FullTruncation,
    Euler,
    Milstein,
    DeelstraDelbaen,
    Diop,
}

public sealed record SimulationSettings(long Paths = 1_000_000, ulong Seed = 0, int StepsPerYear = 52, Scheme Scheme = Scheme.Qe);
