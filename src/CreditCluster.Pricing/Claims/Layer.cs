using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Claims;

/// <summary>A notional of 1 that a basket's defaults write down, such as a tranche.</summary>
internal abstract record Layer
{
    /// <summary>Fills <paramref name="shares"/> with the share of the layer that each default writes down.</summary>
    public abstract void FillWriteDowns(ReadOnlySpan<DefaultEvent> defaults, Span<double> shares);

    /// <summary>Lists the defaults of a block that write the layer down, and counts them.</summary>
    /// <param name="hits">Takes their indices. It must be long enough for an <see cref="IndexList"/> of all.</param>
    /// <param name="shares">Takes the share of each, with the bits that <see cref="FillWriteDowns"/> gives.</param>
    public abstract int FindWriteDowns(DefaultColumns defaults, Span<int> hits, Span<double> shares);

    /// <summary>The share of the layer that a basket's prior defaults write down.</summary>
    public abstract double WrittenDownBy(PriorDefaults prior);

    /// <summary>The share of the layer that a basket's prior defaults leave.</summary>
    public double OutstandingAfter(PriorDefaults prior) => 1 - WrittenDownBy(prior);
}
