namespace CreditCluster.Jobs.Work;

/// <summary>All that the cluster knows about the work it does.</summary>
public interface IWorkload
{
    /// <summary>The width of the vectors that units run on here.</summary>
    int VectorBits { get; }

    /// <summary>A tiny job that uses much of the numerics. Nodes that disagree on it do not work together.</summary>
    Blob Probe { get; }

    /// <summary>Cheap when called again with the same object.</summary>
    IPlan Open(Blob job);
}

/// <summary>
/// How one job is split up and put together. Every method is a pure function of the job and its arguments, and any thread may
/// call it, so running a unit twice, late or elsewhere changes nothing.
/// </summary>
public interface IPlan
{
    /// <param name="finished">The output of each stage so far, from <see cref="StageOutput.Pack"/>.</param>
    /// <returns>Null when it is time to assemble the result.</returns>
    Stage? NextStage(IReadOnlyList<Blob> finished);

    /// <summary>The value of the unit's node in its series' tree.</summary>
    byte[] Run(Unit unit, IReadOnlyList<Blob> finished, CancellationToken cancellation);

    /// <summary>A node's value from those of its two children.</summary>
    byte[] Merge(int stage, int series, byte[] left, byte[] right);

    Outcome Assemble(IReadOnlyList<Blob> finished, RunReport report);
}

/// <summary>What varies from one run of a job to the next.</summary>
/// <param name="StageSeconds">The time that each stage took.</param>
/// <param name="UnitsByNode">How many units' results were used, by the node that ran them.</param>
/// <param name="VectorBits">The widest vectors that any of those nodes has.</param>
public sealed record RunReport(
    double Seconds, IReadOnlyList<double> StageSeconds, IReadOnlyDictionary<string, long> UnitsByNode, int VectorBits);
