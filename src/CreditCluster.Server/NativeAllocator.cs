using System.Runtime.InteropServices;

namespace CreditCluster.Server;

/// <summary>Tunes the C library's allocator, in which SQLite copies each job and result that it stores.</summary>
internal static class NativeAllocator
{
    /// <summary>M_MMAP_THRESHOLD, of mallopt(3).</summary>
    private const int MmapThreshold = -3;

    private const int LargeBlockBytes = 128 << 10;

    /// <summary>
    /// Makes glibc give each large block back to the system when it is freed. By default it comes to keep blocks of up
    /// to 32 MB for the thread that freed them, and a coordinator grows by that with each large job.
    /// </summary>
    public static void ReturnLargeBlocks()
    {
        if (OperatingSystem.IsLinux() && NativeLibrary.TryLoad("libc.so.6", out var glibc)
            && NativeLibrary.TryGetExport(glibc, "mallopt", out var mallopt))
        {
            Marshal.GetDelegateForFunctionPointer<SetOption>(mallopt)(MmapThreshold, LargeBlockBytes);
        }
    }

    private delegate int SetOption(int option, int value);
}
