using CreditCluster.Cluster.Wire;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Workers;

/// <summary>The memory of this node's process.</summary>
internal static class NodeMemory
{
    /// <summary>A smaller heap is not worth a full collection.</summary>
    private const long LargeHeapBytes = 32 << 20;

    private static readonly ulong Process = (ulong)Random.Shared.NextInt64(1, long.MaxValue);

    /// <summary>Where the runtime takes memory to be short: by default, 90% of the container's or machine's.</summary>
    private static readonly long Limit = GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes;

    public static MemoryUse Measure() => new() { Process = Process, Bytes = Environment.WorkingSet, Limit = Limit };

    /// <summary>Gives unused memory back to the system. An idle process would never do so by itself.</summary>
    public static void ReturnUnused()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) >= LargeHeapBytes)
            Garbage.Collect();
    }
}
