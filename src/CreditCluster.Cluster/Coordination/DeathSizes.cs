namespace CreditCluster.Cluster.Coordination;

/// <summary>
/// Tells a limit that a process cannot see from chance. A limit kills each growing process at about the same size,
/// while any other cause finds it at whatever size it has reached.
/// </summary>
internal static class DeathSizes
{
    /// <summary>
    /// Sizes are alike if the smallest is at least this part of the largest. A process's last report lags its death,
    /// and a watchdog that polls lets it overshoot.
    /// </summary>
    private const double LeastRatio = 0.8;

    /// <summary>The number of the latest deaths that were all at about one size.</summary>
    /// <param name="sizes">The resident bytes at each death, oldest first.</param>
    public static int AlikeInARow(IEnumerable<long> sizes)
    {
        List<long> alike = [];
        foreach (var size in sizes.Reverse())
        {
            if (alike.Exists(other => Math.Min(size, other) < LeastRatio * Math.Max(size, other)))
                break;

            alike.Add(size);
        }

        return alike.Count;
    }
}
