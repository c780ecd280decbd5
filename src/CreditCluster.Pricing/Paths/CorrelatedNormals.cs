using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;

namespace CreditCluster.Pricing.Paths;

/// <summary>
/// The correlated normals of several issuers' Brownian motions, on one thread. They are drawn a few steps at a time and
/// issuer by issuer, so that an issuer's state stays in the processor's cache however many issuers there are.
/// </summary>
internal sealed class CorrelatedNormals<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The most steps that are taken by all issuers before the next.</summary>
    public const int MaxSteps = 16;

    private readonly CorrelationFactor factor;
    private readonly RandomStream<T>[] streams;

    /// <summary>By step, what the issuers so far add to a later one's normal, where all pairs are alike.</summary>
    private readonly Row[] runningSums;

    /// <summary>By issuer and step, the independent normals that a later issuer needs; empty if none does.</summary>
    private readonly Row[][] kept;

    private readonly Row normals;

    public CorrelatedNormals(CorrelationFactor factor, RowPool rows)
    {
        this.factor = factor;
        streams = Array.ConvertAll(factor.Own, _ => new RandomStream<T>());
        runningSums = factor.OnAllLater is null ? [] : rows.Rent(MaxSteps);
        var needed = factor.Earlier.SelectMany(loadings => loadings).Select(each => each.Issuer).ToHashSet();
        kept = [.. streams.Select((_, issuer) => rows.Rent(needed.Contains(issuer) ? MaxSteps : 0))];
        normals = rows.Rent();
    }

    /// <summary>Starts one issuer's block of paths.</summary>
    public void Restart(int issuer, StreamAddress address) => streams[issuer].Restart(address);

    /// <summary>Starts the next few steps. Each issuer in turn must then draw for all of them.</summary>
    public void BeginSteps(int count)
    {
        foreach (var sum in runningSums.AsSpan(0, Math.Min(count, runningSums.Length)))
            sum.Values.Clear();
    }

    /// <summary>An issuer's normals for one of those steps. The row is overwritten by the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Row Draw(int issuer, int step)
    {
        streams[issuer].FillNormal(normals);
        if (factor.OnAllLater is { } onAllLater)
        {
            AddRunningSum(factor.Own[issuer], onAllLater[issuer], runningSums[step].As<T>());
            return normals;
        }

        if (kept[issuer].Length > 0)
            normals.CopyTo(kept[issuer][step]);

        if (factor.Earlier[issuer].Length > 0)
            normals.Rescale<T>(factor.Own[issuer], 0);

        foreach (var (earlier, loading) in factor.Earlier[issuer])
            normals.AddScaled<T>(loading, kept[earlier][step]);

        return normals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRunningSum(T own, T onAllLater, Span<T> sums)
    {
        var values = normals.As<T>();
        for (var i = 0; i < values.Length; i++)
        {
            var independent = values[i];
            values[i] = T.Fma(own, independent, sums[i]);
            sums[i] = T.Fma(onAllLater, independent, sums[i]);
        }
    }
}
