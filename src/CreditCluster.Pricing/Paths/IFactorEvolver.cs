using System.Diagnostics;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;

namespace CreditCluster.Pricing.Paths;

/// <summary>
/// Evolves one factor along the time grid, a block of paths at a time, on one thread and without allocating.
/// </summary>
internal interface IFactorEvolver
{
    /// <summary>Starts a block of paths at time 0.</summary>
    void Restart(StreamAddress block);

    /// <summary>
    /// Makes Sobol points give each path's first jumps, in the block that has just been started. It is called only for
    /// a factor that has jumps.
    /// </summary>
    void TakeLeadingJumps(LeadingJumps leading, long block) => throw new UnreachableException();

    /// <summary>Evolves the paths over the time step with the given index.</summary>
    void Advance(int step, Row normals);

    /// <summary>Writes the paths' weights and states on the observation date that they have reached.</summary>
    /// <param name="dateIndex">The index of that date in <see cref="TimeGrid.ObservedIndices"/>.</param>
    void Observe(int dateIndex, Observation observation);
}
