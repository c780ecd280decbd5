using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Paths.Schemes;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>
/// The solution of a square-root process's Riccati equations over one regime of constant parameters, as a function of
/// the transform's complex argument u, for v = 1.
/// </summary>
/// <remarks>
/// B is a Möbius map: B(u) = B₀ + e·u/(1 + s u). A(u) − A(0) is two logarithms of such maps, one for the drift and
/// one for the jumps. These maps preserve each half-plane, so the principal branch is the right one on any path that
/// avoids the negative real axis.
/// </remarks>
internal readonly struct RiccatiFlow
{
    private readonly double atZero;
    private readonly double slope;
    private readonly double pole;
    private readonly double driftWeight;
    private readonly double jumpMean;
    private readonly double jumpPole;
    private readonly double jumpWeight;
    private readonly double offset;

    public RiccatiFlow(SquareRootDiffusion diffusion, ExponentialJumps jumps, double length)
    {
        var kappa = diffusion.MeanReversion;
        var delta = Math.Sqrt(kappa * kappa + 2 * diffusion.Variance);
        var g = length * Elementary.MeanDecay(delta * length);
        var denominator = 1 - (delta - kappa) * g / 2;
        atZero = g / denominator;
        slope = Elementary.Exp(-delta * length) / (denominator * denominator);
        pole = diffusion.Variance * atZero / 2;
        driftWeight = diffusion.Inflow * atZero;
        offset = diffusion.Offset;
        jumpMean = jumps.Occur ? jumps.Mean : 0;
        jumpPole = pole + jumpMean * slope / (1 + jumpMean * atZero);
        jumpWeight = jumps.Rate * jumpMean * atZero / (1 + jumpMean * atZero);
    }

    /// <summary>
    /// The state's mean on a date, with paths weighted by exp(−∫y). This mean is also the hazard rate of E[exp(−∫y)] on
    /// the date.
    /// </summary>
    /// <param name="flows">The regimes from the date back to today.</param>
    /// <param name="u">Paths are also weighted by exp(−u y).</param>
    public static double Mean(ReadOnlySpan<RiccatiFlow> flows, double initial, double u = 0)
    {
        var slope = 1.0;
        var mean = 0.0;
        foreach (ref readonly var flow in flows)
        {
            mean -= slope * flow.SlopeOfA(u);
            slope *= flow.SlopeOfB(u);
            u = flow.B(u);
        }

        return mean + slope * initial;
    }

    public double B(double u) => atZero + slope * u / (1 + pole * u);

    /// <summary>dB/du.</summary>
    public double SlopeOfB(double u) => slope / ((1 + pole * u) * (1 + pole * u));

    /// <summary>A(u) − A(0).</summary>
    public double A(double u)
    {
        var driftPart = offset * (u - B(u) + atZero) - driftWeight * u * Elementary.MeanReciprocal(pole * u);
        if (jumpWeight == 0)
            return driftPart;

        var w = u / (1 + jumpPole * u);
        return driftPart - jumpWeight * w * Elementary.MeanReciprocal((jumpMean - jumpPole) * w);
    }

    /// <summary>A(u) − A(0) and B(u), for a complex u in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public ComplexLanes<T> A<T>(ComplexLanes<T> u, out ComplexLanes<T> b)
        where T : unmanaged, ILanes<T>
    {
        var ratio = u / (1 + pole * u);
        b = atZero + slope * ratio;
        var driftPart = offset * (u + -slope * ratio) + -driftWeight * u.ScaledLog(pole);
        if (jumpWeight == 0)
            return driftPart;

        var w = u / (1 + jumpPole * u);
        return driftPart + -jumpWeight * w.ScaledLog(jumpMean - jumpPole);
    }

    /// <summary>dA/du.</summary>
    public double SlopeOfA(double u) =>
        offset * (1 - SlopeOfB(u))
        - driftWeight / (1 + pole * u)
        - jumpWeight / ((1 + jumpMean * u) * (1 + jumpPole * u));

    /// <summary>
    /// The real u above which the transform is finite over this regime and B(u) is above <paramref name="leastB"/>.
    /// </summary>
    public double MinArgument(double leastB) =>
        -1 / Math.Max(Math.Max(jumpMean, jumpPole), pole + slope / (atZero - leastB));
}
