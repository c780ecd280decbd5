namespace CreditCluster.Work;

/// <summary>Tells the garbage collector when much of the heap has just become garbage.</summary>
/// <remarks>
/// The collector looks at old objects only once the heap has grown by a multiple of what was alive at its last look.
/// A large job fills the heap in steps, each of which drops the data of the one before, so without this a process would
/// hold several steps at once.
/// </remarks>
public static class Garbage
{
    private const long MinBytes = 4 << 20;

    /// <summary>Collects, if a job or a result that is no longer needed in its present form was large.</summary>
    public static void CollectAfter(long bytes)
    {
        if (bytes >= MinBytes)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
