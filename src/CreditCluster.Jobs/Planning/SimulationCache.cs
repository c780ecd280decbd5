namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The prepared simulations that a job's threads share. Units are handed out one series after another, so only the
/// latest are worth keeping.
/// </summary>
/// <param name="capacity">The size in bytes beyond which those that are not in use are dropped, oldest first.</param>
internal sealed class SimulationCache<TPrepared>(double capacity = 6 << 20)
    where TPrepared : class
{
    /// <summary>The least size that a simulation counts for, since it also holds a time grid and its steps.</summary>
    private const double MinBytes = 1 << 20;

    /// <summary>The entry that was asked for last comes last.</summary>
    private readonly List<Entry> entries = [];

    /// <summary>Calls a function with a simulation, which is prepared first unless it was kept.</summary>
    /// <param name="key">The object that stands for the simulation.</param>
    /// <param name="bytes">The approximate size of the prepared simulation.</param>
    public T Use<T>(
        object key,
        double bytes,
        Func<CancellationToken, TPrepared> prepare,
        Func<TPrepared, T> use,
        CancellationToken cancellation)
    {
        var entry = Acquire(key, bytes);
        try
        {
            return use(entry.Prepared(prepare, cancellation));
        }
        finally
        {
            lock (entries)
                entry.Users--;
        }
    }

    private Entry Acquire(object key, double bytes)
    {
        lock (entries)
        {
            var entry = entries.Find(each => ReferenceEquals(each.Key, key)) ?? new Entry(key, bytes);
            entry.Users++;
            entries.Remove(entry);
            entries.Add(entry);
            while (entries.Sum(each => Math.Max(each.Bytes, MinBytes)) > capacity
                && entries.Find(each => each.Users == 0) is { } oldest)
            {
                entries.Remove(oldest);
            }

            return entry;
        }
    }

    private sealed class Entry(object key, double bytes)
    {
        /// <summary>How often a thread that waits for another to prepare the simulation checks its own token.</summary>
        private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(50);

        private readonly Lock gate = new();
        private TPrepared? prepared;

        public object Key => key;

        public double Bytes => bytes;

        public int Users { get; set; }

        public TPrepared Prepared(Func<CancellationToken, TPrepared> prepare, CancellationToken cancellation)
        {
            while (!gate.TryEnter(CheckInterval))
                cancellation.ThrowIfCancellationRequested();

            try
            {
                prepared ??= prepare(cancellation);
                return prepared;
            }
            finally
            {
                gate.Exit();
            }
        }
    }
}
