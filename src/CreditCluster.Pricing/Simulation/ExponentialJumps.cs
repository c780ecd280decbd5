using System.Runtime.CompilerServices;
using CreditCluster.Numerics;

namespace CreditCluster.Pricing.Simulation;

/// <summary>Poisson jumps of exponential size, at their exact times.</summary>
/// <remarks>
/// A block's jumps are one Poisson process at the paths' combined rate, each landing on a path drawn uniformly. That is the same
/// law as a process for each path, and it costs time by the jump and not by the step.
/// </remarks>
internal sealed class ExponentialJumps<T>
    where T : unmanaged, ILanes<T>
{
    private readonly RandomStream<T> stream = new();
    private readonly Draws exponentials;
    private readonly Draws uniforms;
    private readonly double meanGap;
    private readonly double meanSize;
    private double nextTime;

    public ExponentialJumps(double rate, double meanSize, RowPool rows)
    {
        exponentials = new Draws(rows.Rent(), stream.FillExponential);
        uniforms = new Draws(rows.Rent(), stream.FillUniform);
        meanGap = rate > 0 && meanSize > 0 ? 1 / (rate * Row.Length) : double.PositiveInfinity;
        this.meanSize = meanSize;
    }

    public void Restart(StreamAddress address)
    {
        nextTime = meanGap;
        if (double.IsInfinity(meanGap))
            return;

        stream.Restart(address);
        exponentials.Discard();
        uniforms.Discard();
        nextTime *= exponentials.Next();
    }

    /// <summary>Adds to the level at <paramref name="end"/>, and to its integral, what is left of each jump since the last call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(double end, double meanReversion, Row level, Row integral)
    {
        for (; nextTime <= end; nextTime += meanGap * exponentials.Next())
        {
            var path = (int)(uniforms.Next() * Row.Length);
            var size = meanSize * exponentials.Next();
            var age = end - nextTime;
            var exposure = age * Elementary.MeanDecay(meanReversion * age);
            level.Values[path] += size * Math.Max(1 - meanReversion * exposure, 0);
            integral.Values[path] += size * exposure;
        }
    }
}
