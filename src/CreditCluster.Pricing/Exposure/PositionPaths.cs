using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// What the paths say about one position on one date: whether its issuer is alive, and when it defaulted if that was in
/// the margin period.
/// </summary>
internal readonly ref struct PositionPaths<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A default in the margin period comes at least this share of it after the call.</summary>
    private const double MinShare = 1e-9;

    public PositionPaths(
        ValuedPosition position,
        ExposureGrid grid,
        int date,
        JointPathGenerator.BlockGenerator<T> paths,
        Row thresholds)
    {
        var (closeOut, call) = grid.Dates[date];
        AtCloseOut = new PathSurvival<T>(position.Issuer, paths, closeOut);
        AtCall = new PathSurvival<T>(position.Issuer, paths, call);
        CloseOutTime = grid.Times[closeOut];
        CallTime = grid.Times[call];
        Thresholds = thresholds;
    }

    public PathSurvival<T> AtCloseOut { get; }

    public PathSurvival<T> AtCall { get; }

    public double CloseOutTime { get; }

    public double CallTime { get; }

    /// <summary>The issuer is alive on a path while its survival probability is above this.</summary>
    public Row Thresholds { get; }

    /// <summary>
    /// Finds the next path on which the issuer defaults in the margin period. The intensity is taken to be constant
    /// within that period.
    /// </summary>
    /// <param name="path">The path after which to search, or −1. It becomes the path that is found.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool FindDefault(ref int path, out double defaultTime)
    {
        defaultTime = double.NaN;
        var thresholds = Thresholds.Values;
        while (CallTime < CloseOutTime && ++path < thresholds.Length)
        {
            var threshold = thresholds[path];
            if (AtCloseOut.OfPath(path) > threshold || AtCall.OfPath(path) <= threshold)
                continue;

            var logAtCall = Elementary.Log(AtCall.OfPath(path));
            var fall = logAtCall - Elementary.Log(AtCloseOut.OfPath(path));
            var share = Math.Clamp((logAtCall - Elementary.Log(threshold)) / fall, MinShare, 1);
            defaultTime = CallTime + share * (CloseOutTime - CallTime);
            return true;
        }

        return false;
    }
}
