using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Paths;
using static System.FormattableString;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// Decides, round by round, how many blocks of paths a simulation with a target standard error takes. Each decision
/// depends on all the blocks so far and on nothing else, so the simulation stops at the same path on any cluster.
/// </summary>
public static class SimulationRounds
{
    /// <summary>The shortest first round: enough that its standard error is itself known to a few percent.</summary>
    private const long MinFirstBlocks = 64;

    /// <summary>
    /// The longest first round. Under a high cap on paths the first round is longer, which admits control variates
    /// whose residuals have heavier tails.
    /// </summary>
    private const long MaxFirstBlocks = 256;

    /// <summary>
    /// The blocks given to a trade on which no path has paid, so that its error is unknown: about a million paths.
    /// </summary>
    private const long BlocksWithoutPayoff = 2048;

    /// <summary>A round aims a little past the target, so that it is seldom followed by another.</summary>
    private const double Margin = 1.1;

    /// <summary>The least factor by which a round multiplies the number of blocks.</summary>
    private const double MinGrowth = 1.125;

    /// <summary>The greatest factor by which a round multiplies the number of blocks.</summary>
    private const double MaxGrowth = 64;

    /// <summary>The number of blocks in the first round: all of them, if there is no target.</summary>
    public static long FirstBlockCount(SimulationSettings settings)
    {
        if (settings.TargetStdError is null)
            return settings.Blocks;

        var longest = settings.UsesControls ? MaxFirstBlocks : MinFirstBlocks;
        return Math.Min(settings.Blocks, Math.Clamp(settings.Blocks / 16, MinFirstBlocks, longest));
    }

    /// <summary>
    /// The total number of blocks after the next round; <paramref name="done"/> if there is to be no further round.
    /// </summary>
    /// <param name="done">The number of blocks simulated so far.</param>
    /// <param name="valuations">The trades' valuations from those blocks.</param>
    public static long NextBlockCount(SimulationSettings settings, long done, IEnumerable<Valuation> valuations)
    {
        if (settings.TargetStdError is null)
            return done;

        // The factor by which a trade's standard error has still to fall.
        double Shortfall(Valuation valuation)
        {
            var hasNoPayoff = valuation.Measures is [] or [{ Estimate: { Value: 0, StdError: 0 } }, ..];
            return hasNoPayoff ? Math.Sqrt(BlocksWithoutPayoff / (double)done) : ErrorOverTarget(settings, valuation);
        }

        var worst = valuations.Select(Shortfall).Where(double.IsFinite).DefaultIfEmpty().Max();
        if (worst <= 1)
            return done;

        // Sobol points are best in powers of two, and their error falls up to twice as fast.
        var growth = settings.Sampler == Sampler.Sobol
            ? 1L << (int)long.Log2((long)Math.Clamp(worst, 2, MaxGrowth))
            : Math.Clamp(Margin * worst * worst, MinGrowth, MaxGrowth);
        return Math.Min((long)Math.Ceiling(done * growth), settings.Blocks);
    }

    /// <summary>The valuation, with a warning added if the paths ran out before the target was reached.</summary>
    public static Valuation WarnIfTargetMissed(SimulationSettings settings, Valuation valuation)
    {
        var isTargetMissed = settings.TargetStdError is not null
            && valuation.Measures.Count > 0
            && ErrorOverTarget(settings, valuation) > 1;
        if (!isTargetMissed)
            return valuation;

        var (name, estimate, _, _) = valuation.Measures[0];
        var message = Invariant($"after all {settings.Paths:N0} paths ")
            + Invariant($"the standard error of {name} is {estimate.StdError:G3}, ")
            + Invariant($"above the target of {settings.TargetStdError:G3}");
        return valuation with { Warnings = [.. valuation.Warnings, new Warning("targetMissed", message)] };
    }

    /// <summary>The fewest paths that a simulation takes: with a target, it may end after its first round.</summary>
    internal static long FewestPaths(SimulationSettings settings) =>
        Math.Min(settings.Paths, FirstBlockCount(settings) * Row.Length);

    /// <summary>The first measure's standard error divided by the target; 0 if either is missing.</summary>
    private static double ErrorOverTarget(SimulationSettings settings, Valuation valuation) =>
        (valuation.Measures[0].Estimate.StdError / settings.TargetStdError) ?? 0;
}
