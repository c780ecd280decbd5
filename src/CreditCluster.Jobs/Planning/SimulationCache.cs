using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The prepared simulations that a job's threads share. Units are handed out one subgroup after another, so only the
/// latest are worth keeping.
/// </summary>
/// <param name="capacity">The size in bytes beyond which those that are not in use are dropped, oldest first.</param>
internal sealed class SimulationCache(double capacity = 6 << 20)
{
    /// <summary>The least size that a simulation counts for, since it also holds a time grid and its steps.</summary>
    private const double MinBytes = 1 << 20;

    /// <summary>The entry that was asked for last comes last.</summary>
    private readonly List<Entry> entries = [];

    /// <summary>Calls a function with a subgroup's simulation, which is prepared first unless it was kept.</summary>
    public T Use<T>(Subgroup subgroup, Func<ISimulation, T> use, CancellationToken cancellation)
    {
        var entry = Acquire(subgroup);
        try
        {
            return use(entry.Prepared(cancellation));
        }
        finally
        {
            lock (entries)
                entry.Users--;
        }
    }

    private Entry Acquire(Subgroup subgroup)
    {
        lock (entries)
        {
            var entry = entries.Find(each => ReferenceEquals(each.Subgroup, subgroup)) ?? new Entry(subgroup);
            entry.Users++;
            entries.Remove(entry);
            entries.Add(entry);
            while (entries.Sum(each => Math.Max(each.Subgroup.Bytes, MinBytes)) > capacity
                && entries.Find(each => each.Users == 0) is { } oldest)
            {
                entries.Remove(oldest);
            }

            return entry;
        }
    }

    private sealed class Entry(Subgroup subgroup)
    {
        /// <summary>How often a thread that waits for another to prepare the simulation checks its own token.</summary>
        private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(50);

        private readonly Lock gate = new();
        private ISimulation? prepared;

        public Subgroup Subgroup => subgroup;

        public int Users { get; set; }

        public ISimulation Prepared(CancellationToken cancellation)
        {
            while (!gate.TryEnter(CheckInterval))
                cancellation.ThrowIfCancellationRequested();

            try
            {
                prepared ??= subgroup.Prepare(cancellation);
                return prepared;
            }
            finally
            {
                gate.Exit();
            }
        }
    }
}
