namespace CreditCluster.Work;

/// <summary>
/// A sequence of work items, such as blocks of paths. The items are the leaves of a binary tree over their index, and
/// their values are merged along that tree.
/// </summary>
/// <param name="Leaves">The number of leaves. With none, the merged value is empty.</param>
/// <param name="Level">
/// A unit takes 2^level leaves. The level decides how the work is shared out, and never affects the merged value.
/// </param>
/// <param name="LeafCost">The cost of a leaf, on any scale that the stage's series share. It weights progress.</param>
/// <param name="LeafPaths">The number of paths that a leaf simulates, for throughput figures.</param>
public sealed record Series(long Leaves, int Level, double LeafCost = 1, int LeafPaths = 0)
{
    /// <summary>
    /// Data that only this series' units need, such as a slice of a book. Only their workers fetch it.
    /// </summary>
    public Blob? Input { get; init; }

    /// <summary>
    /// In place of <see cref="Input"/>, in a series of level 0: the data of each leaf. Leaves may share a blob.
    /// </summary>
    public IReadOnlyList<Blob>? LeafInputs { get; init; }

    /// <summary>The cost of all the leaves.</summary>
    public double Cost => Leaves * LeafCost;

    /// <summary>The data that a unit needs beside its stage's; null if it needs none.</summary>
    /// <param name="first">The unit's first leaf.</param>
    public Blob? InputOf(long first) => LeafInputs?[(int)first] ?? Input;

    /// <summary>The number of leaves under a tree node. The last node of a level may have fewer than 2^level.</summary>
    public long LeavesUnder(long first, int level) => Math.Min(1L << level, Leaves - first);
}
