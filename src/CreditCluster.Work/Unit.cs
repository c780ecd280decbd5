namespace CreditCluster.Work;

/// <summary>A unit of work for one worker: the node of a series' tree that covers 2^level leaves.</summary>
/// <param name="Stage">The index of the stage in the plan.</param>
/// <param name="Series">The index of the series in the stage.</param>
/// <param name="First">The index of the first leaf, which is a multiple of 2^level.</param>
public readonly record struct Unit(int Stage, int Series, long First, int Level)
{
    /// <summary>On a worker: what <see cref="Work.Series.InputOf"/> gives for the unit.</summary>
    public Blob? Input { get; init; }
}
