using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Paths;

/// <summary>
/// The first few jumps of each path in a block, found by inversion from Sobol points: one coordinate for the wait until
/// each jump, and one for its size. That stratifies how many jumps a path has by any date, and how large they are.
/// </summary>
internal sealed class LeadingJumps(NormalGenerator source, RowPool rows)
{
    /// <summary>The number of uniforms that one path takes.</summary>
    public const int Uniforms = 2 * Count;

    private const int Count = 8;

    /// <summary>For each jump: a row of its times, and then a row of the uniforms that give its sizes.</summary>
    private readonly Row[] coordinates = rows.Rent(Uniforms);

    /// <summary>For each path, the number of these jumps that have been taken.</summary>
    private readonly byte[] taken = new byte[Row.Length];

    /// <summary>The time of each path's next jump; infinity once it has taken them all.</summary>
    public Row NextTimes { get; } = rows.Rent();

    /// <summary>The time of each path's last one of these jumps.</summary>
    public Row LastTimes => coordinates[Uniforms - 2];

    /// <summary>Draws the jumps of a block.</summary>
    /// <param name="rate">The expected number of jumps in a year.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restart<T>(long block, double rate)
        where T : unmanaged, ILanes<T>
    {
        source.FillJumpUniforms<T>(block, coordinates);
        T meanWait = 1 / rate;
        for (var jump = 0; jump < Count; jump++)
        {
            var times = coordinates[2 * jump].As<T>();
            for (var i = 0; i < times.Length; i++)
                times[i] = -meanWait * Elementary.Log(times[i]);

            if (jump > 0)
                coordinates[2 * jump].AddScaled<T>(1, coordinates[2 * jump - 2]);
        }

        coordinates[0].CopyTo(NextTimes);
        Array.Clear(taken);
    }

    /// <summary>Takes a path's next jump.</summary>
    /// <returns>The uniform that gives its size.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Take(int path)
    {
        var jump = taken[path]++;
        NextTimes.Values[path] = jump + 1 < Count ? coordinates[2 * jump + 2].Values[path] : double.PositiveInfinity;
        return coordinates[2 * jump + 1].Values[path];
    }
}
