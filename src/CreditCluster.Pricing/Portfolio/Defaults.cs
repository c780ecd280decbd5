using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Pricing.Portfolio;

/// <summary>The defaults on each path of a block, with their losses.</summary>
internal sealed class Defaults(Holding[] holdings)
{
    private readonly List<Default>[] paths = [.. Enumerable.Range(0, Row.Length).Select(_ => new List<Default>())];

    /// <summary>For each issuer, counting through the holdings.</summary>
    private readonly (double Weight, double[] Recoveries)[] issuers =
        [.. holdings.SelectMany(holding => Enumerable.Repeat((holding.Weight, holding.Recovery.Atoms), holding.Count))];

    private StreamAddress recoveries;

    /// <summary>In order of time.</summary>
    public ReadOnlySpan<Default> this[int path] => CollectionsMarshal.AsSpan(paths[path]);

    public void Fill(IDefaultSampler sampler, StreamAddress block, CancellationToken cancellation)
    {
        recoveries = block with { Purpose = StreamPurpose.Recovery };
        foreach (var path in paths)
            path.Clear();
        sampler.Draw(block, this, cancellation);
        foreach (var path in paths)
            path.Sort();
    }

    /// <remarks>A recovery is addressed by issuer and path, so it stays the same when a bump changes who else defaults.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int path, int issuer, double time, double rank = 0)
    {
        var (weight, atoms) = issuers[issuer];
        var severity = 1 - atoms[atoms.Length == 1 ? 0 : (int)(atoms.Length * recoveries.Uniform(issuer * Row.Length + path))];
        paths[path].Add(new Default(time, severity, weight * severity, rank));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LossBy(int path, double time)
    {
        var loss = 0.0;
        foreach (ref readonly var each in this[path])
            loss += each.Time <= time ? each.Loss : 0;
        return loss;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CountBy(int path, double time)
    {
        var count = 0;
        foreach (ref readonly var each in this[path])
            count += each.Time <= time ? 1 : 0;
        return count;
    }
}
