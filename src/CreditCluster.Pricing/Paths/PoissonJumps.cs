using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;

namespace CreditCluster.Pricing.Paths;

/// <summary>Simulates compound Poisson jumps on a block of paths, at their exact times.</summary>
/// <remarks>
/// A block's jumps are drawn as one Poisson process at the paths' combined rate, and each jump lands on a path chosen
/// uniformly. That has the same distribution as a separate process for each path, and its cost grows with the number of
/// jumps and not with the number of time steps. With <see cref="LeadingJumps"/>, that process reaches a path only after
/// the last of those, which keeps the distribution, since a Poisson process has no memory.
/// </remarks>
internal sealed class PoissonJumps<T>
    where T : unmanaged, ILanes<T>
{
    private readonly RandomStream<T> stream = new();
    private readonly RandomBuffer exponentials;
    private readonly RandomBuffer uniforms;
    private readonly double rate;
    private readonly double meanGap;
    private readonly JumpSizes sizes;
    private LeadingJumps? leading;
    private double nextTime;

    public PoissonJumps(double rate, JumpSizes sizes, RowPool rows)
    {
        exponentials = new RandomBuffer(rows.Rent(), stream.FillExponential);
        uniforms = new RandomBuffer(rows.Rent(), stream.FillUniform);
        meanGap = rate > 0 && sizes.Mean > 0 ? 1 / (rate * Row.Length) : double.PositiveInfinity;
        this.rate = rate;
        this.sizes = sizes;
    }

    /// <summary>Starts a block of paths at time 0, and draws the time of its first jump.</summary>
    public void Restart(StreamAddress address)
    {
        leading = null;
        nextTime = meanGap;
        if (double.IsInfinity(meanGap))
            return;

        stream.Restart(address);
        exponentials.Discard();
        uniforms.Discard();
        nextTime *= exponentials.Next();
    }

    /// <inheritdoc cref="IFactorEvolver.TakeLeadingJumps"/>
    public void TakeLeadingJumps(LeadingJumps jumps, long block)
    {
        leading = jumps;
        jumps.Restart<T>(block, rate);
    }

    /// <summary>
    /// Applies the jumps since the last call, up to time <paramref name="end"/>. Each jump decays by mean reversion:
    /// what remains is added to its path's level, and its integral so far to the path's integral.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(double end, double meanReversion, Row level, Row integral)
    {
        if (leading is not null)
            ApplyLeading(leading, end, meanReversion, level, integral);

        for (; nextTime <= end; nextTime += meanGap * exponentials.Next())
        {
            var path = (int)(uniforms.Next() * Row.Length);
            if (leading is not null && nextTime <= leading.LastTimes.Values[path])
                continue;

            var size = sizes.Draw(exponentials, uniforms);
            Add(size, end - nextTime, meanReversion, ref level.Values[path], ref integral.Values[path]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double size, double age, double meanReversion, ref double level, ref double integral)
    {
        var decayIntegral = age * Elementary.MeanDecay(meanReversion * age);
        level += size * Math.Max(1 - meanReversion * decayIntegral, 0);
        integral += size * decayIntegral;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyLeading(LeadingJumps jumps, double end, double meanReversion, Row level, Row integral)
    {
        var timeVectors = jumps.NextTimes.As<T>();
        var times = jumps.NextTimes.Values;
        for (var i = 0; i < timeVectors.Length; i++)
        {
            for (var due = T.MaskBits(timeVectors[i] < end); due != 0; due = T.MaskBits(timeVectors[i] < end))
            {
                var path = i * T.Count + (int)ulong.TrailingZeroCount(due);
                var age = end - times[path];
                var size = sizes.Quantile(jumps.Take(path));
                Add(size, age, meanReversion, ref level.Values[path], ref integral.Values[path]);
            }
        }
    }
}
