namespace CreditCluster.Pricing.Models;

/// <summary>dy = κ(μ − y)dt + ν√y dZ, while its parameters stay the same.</summary>
internal readonly record struct SquareRootDiffusion(double MeanReversion, double LongRunMean, double Volatility)
{
    /// <summary>κμ, the drift at zero.</summary>
    public double Inflow => MeanReversion * LongRunMean;

    /// <summary>ν².</summary>
    public double Variance => Volatility * Volatility;

    /// <summary>2κμ ≥ ν², allowing for the rounding of parameters that meet it exactly.</summary>
    public bool MeetsFeller => 2 * Inflow >= Variance * (1 - 1e-12);
}
