namespace CreditCluster.Pricing.Pde;

/// <summary>How finely the pricing equation is solved.</summary>
/// <param name="States">About this many intervals span the states that can be reached.</param>
/// <param name="Steps">About this many time steps span the trade. Many dates can make them more.</param>
public sealed record GridSize(int States = 400, int Steps = 200)
{
    /// <summary>Whether it is halved in both directions, a few times, until the error is small enough.</summary>
    public bool IsAdaptive { get; init; } = true;
}

/// <summary>One of a family of nested grids. Each of the coarsest one's intervals is cut into <paramref name="Parts"/>.</summary>
/// <param name="Size">That of the grid with two parts.</param>
internal readonly record struct Resolution(GridSize Size, int Parts);
