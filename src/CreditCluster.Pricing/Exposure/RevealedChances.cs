using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// What <see cref="RevealedSurvival"/> gives on one date of a block of paths, for use on one thread. The close-out, the
/// allocation to trades and the variants all need the same chances, and these are most of the work, so they are kept.
/// </summary>
internal sealed class RevealedChances(CounterpartyTrigger trigger)
{
    /// <summary>The most chances that are kept, 2 MB of them. Any others are computed each time.</summary>
    private const int MaxKept = 1 << 18;

    /// <summary>Where in the buffer the chances of each issuer and path start.</summary>
    private readonly Dictionary<(RevealedSurvival Survival, int Path), int> starts = [];

    private double[] buffer = [];
    private int kept;

    /// <summary>Starts a date.</summary>
    public void Clear()
    {
        starts.Clear();
        kept = 0;
    }

    /// <summary>An issuer's chances to survive to each node, on one path. They are valid until the next call.</summary>
    /// <returns>No chances if the issuer has defaulted on that path.</returns>
    public ReadOnlySpan<double> On<T>(int path, RevealedSurvival survival, in PositionPaths<T> paths)
        where T : unmanaged, ILanes<T>
    {
        var survived = paths.AtCloseOut.OfPath(path);
        if (!(survived > paths.Thresholds.Values[path]))
            return [];

        if (starts.TryGetValue((survival, path), out var start))
            return buffer.AsSpan(start, survival.NodeCount);

        var end = kept + survival.NodeCount;
        if (buffer.Length < end)
            Array.Resize(ref buffer, end + end / 2);

        var chances = buffer.AsSpan(kept..end);
        var state = paths.AtCloseOut.States.Values[path];
        survival.Fill(trigger.Normals.Values[path], -Elementary.Log(survived), state, chances);
        if (end <= MaxKept)
        {
            starts.Add((survival, path), kept);
            kept = end;
        }

        return chances;
    }
}
