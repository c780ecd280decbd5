using CreditCluster.Numerics;

namespace CreditCluster.Pricing.Simulation.Payoffs;

/// <summary>A claim's present value on each path of a block.</summary>
internal interface IPayoff
{
    /// <summary>The dates on which it looks at the paths.</summary>
    double[] Dates { get; }

    /// <summary>Whether it needs the model's state on them, beside the weight.</summary>
    bool NeedsState { get; }

    /// <param name="places">Where each of <see cref="Dates"/> is in <paramref name="observations"/>.</param>
    /// <param name="scratch">Free for its own use.</param>
    void Evaluate<T>(Observation[] observations, int[] places, Row values, Row scratch)
        where T : unmanaged, ILanes<T>;
}
