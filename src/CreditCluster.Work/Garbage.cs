namespace CreditCluster.Work;

/// <summary>Tells the garbage collector when much of the heap has just become garbage.</summary>
/// <remarks>
/// The collector looks at old objects only once the heap has grown by a multiple of what was alive at its last look.
/// A large job fills the heap in steps, each of which drops the data of the one before, so without this a process would
/// hold several steps at once.
/// </remarks>
public static class Garbage
{
    private const long MinBytes = 1 << 20;

    /// <summary>A heap of more than this many times a job's size is mostly other jobs, and is left alone.</summary>
    private const long MaxHeapRatio = 64;

    /// <summary>Collects between two steps of a job.</summary>
    /// <param name="bytes">The size of the job or its result. Nothing is done for a small one.</param>
    public static void CollectIfLarge(long bytes)
    {
        if (bytes >= MinBytes && bytes * MaxHeapRatio >= GC.GetTotalMemory(forceFullCollection: false))
            Collect();
    }

    /// <summary>Collects and compacts the whole heap, and gives the free memory back to the system.</summary>
    public static void Collect() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
