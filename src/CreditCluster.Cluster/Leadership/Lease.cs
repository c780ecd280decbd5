using CreditCluster.Cluster.Storage;

namespace CreditCluster.Cluster.Leadership;

/// <summary>One attempt to be the active coordinator. The ledger extends it; others only look.</summary>
/// <param name="seen">The journal's last sequence number, which has stood still for long enough.</param>
internal sealed class Lease(LeaseHeld holder, long seen, Timing timing)
{
    private long deadline = Now + Margin(timing);
    private volatile bool wasWritten;

    /// <summary>Milliseconds on this machine's monotonic clock. No two machines' clocks are ever compared.</summary>
    public static long Now => Environment.TickCount64;

    public LeaseHeld Holder => holder;

    /// <summary>The sequence number of the event that takes the lease. It rises from one holder to the next.</summary>
    public long Term => seen + 1;

    public bool HasLapsed => Now > Volatile.Read(ref deadline);

    public bool IsHeld => wasWritten && !HasLapsed;

    /// <param name="began">When the write that has just succeeded was sent. No standby can have seen it earlier.</param>
    public void Extend(long began)
    {
        Volatile.Write(ref deadline, began + Margin(timing));
        wasWritten = true;
    }

    /// <summary>The holder gives up well before a standby would take over.</summary>
    private static long Margin(Timing timing) => (long)(0.85 * timing.Term.TotalMilliseconds);
}
