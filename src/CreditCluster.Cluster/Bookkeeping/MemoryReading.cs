using CreditCluster.Cluster.Leadership;
using CreditCluster.Cluster.Wire;
using CreditCluster.Cluster.Workers;

namespace CreditCluster.Cluster.Bookkeeping;

/// <summary>Tells the ledger to read the coordinator's memory. It does so itself, so the reading is fresh.</summary>
internal sealed record WatchMemory(Func<MemoryReading> Read);

/// <summary>The coordinator's memory at one time on its monotonic clock.</summary>
/// <param name="Heap">The bytes on the managed heap.</param>
internal sealed record MemoryReading(MemoryUse Use, long Heap, TimeSpan Time)
{
    public static long HeapNow => GC.GetTotalMemory(forceFullCollection: false);

    public static MemoryReading Take() => new(NodeMemory.Measure(), HeapNow, TimeSpan.FromMilliseconds(Lease.Now));
}
