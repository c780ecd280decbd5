using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// E[G(Λ_u) | the state at t] for each node u, under an intensity y + ψ whose state y is random and not negative. G is
/// fitted by exponentials, and the affine transform gives their means (Brigo and Chourdakis, 2009).
/// </summary>
/// <remarks>
/// Consecutive nodes with much the same ∫ψ share a fit. Its variable is Λ_u − Λ_t less the least ∫ψ among them. That is
/// never negative, so no exponential exceeds 1, and G is smoother in its logarithm than in that of Λ_u.
/// </remarks>
internal sealed class FittedSurvival
{
    /// <summary>An integrated intensity below this is taken to be this, where it sets a scale.</summary>
    private const double MinScale = 1e-6;

    /// <summary>Curves share their fits' nodes and rates if their Λ differ by no more than this share.</summary>
    private const double MaxCurveGap = 0.25;

    /// <summary>∫ψ from the date to each node.</summary>
    private readonly double[] shifts;

    /// <summary>−ln of the curve's survival probability from today to each node.</summary>
    private readonly double[] curveLevels;

    /// <summary>The nodes after the first, divided into those that share a fit.</summary>
    private readonly Range[] groups;

    private readonly IntegralTransforms transforms;

    /// <summary>Prepares what all paths share.</summary>
    /// <param name="ofSameModel">
    /// Null, or an instance for the same nodes and state. If its curve is near, its groups and transforms are used, so
    /// that the fit's error cancels in a sensitivity.
    /// </param>
    public FittedSurvival(IntensityDynamics dynamics, double[] times, double correlation, FittedSurvival? ofSameModel)
    {
        var levels = Array.ConvertAll(times, time => -dynamics.Survival.LogProbability(time));
        var stateLevels = Array.ConvertAll(times, time => -dynamics.LogMeanWeight(time));
        shifts = [.. levels.Zip(stateLevels, (level, ofState) => level - levels[0] - (ofState - stateLevels[0]))];
        curveLevels = Array.ConvertAll(levels, level => Math.Max(level, MinScale));
        if (ofSameModel is not null && IsNear(ofSameModel))
        {
            groups = ofSameModel.groups;
            transforms = ofSameModel.transforms;
            return;
        }

        groups = [.. GroupNodes(correlation)];
        var widestGroup = groups.Select(group => shifts[group].Max() - shifts[group].Min()).DefaultIfEmpty().Max();
        var unit = Math.Max(stateLevels[^1] - stateLevels[0] + widestGroup, MinScale);
        transforms = new IntegralTransforms(dynamics, times, unit);
    }

    /// <summary>Fills in the mean of G at each node after the first.</summary>
    /// <param name="level">Λ at the date.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ExponentialFit fit, ConditionalTrigger trigger, double level, double state, Span<double> means)
    {
        Span<double> falls = stackalloc double[ExponentialFit.PointCount];
        Span<double> coefficients = stackalloc double[ExponentialFit.Terms];
        var points = ExponentialFit.Points;
        var unit = transforms.Unit;

        // A scheme's state can be a little below 0, where the transforms at high rates would be far above 1.
        state = Math.Max(state, 0);
        foreach (var group in groups)
        {
            var leastShift = double.PositiveInfinity;
            foreach (var shift in shifts.AsSpan(group))
                leastShift = Math.Min(leastShift, shift);

            var leastLevel = level + leastShift;
            for (var point = 0; point < falls.Length; point++)
                falls[point] = leastLevel + unit * points[point];

            ConditionalTrigger.ToDistances(falls);
            trigger.ToChances(falls);
            var highest = trigger.ChanceAbove(leastLevel);
            foreach (ref var fall in falls)
                fall = highest - fall;

            fit.Fit(falls, coefficients);
            for (var node = group.Start.Value; node < group.End.Value; node++)
            {
                var offset = (shifts[node] - leastShift) / unit;
                var meanFall = ExponentialFit.Mean(coefficients, transforms.At(node), state, offset);
                means[node] = highest - Math.Clamp(meanFall, 0, highest);
            }
        }
    }

    private bool IsNear(FittedSurvival other) =>
        curveLevels.Zip(other.curveLevels).All(pair => Math.Abs(pair.First / pair.Second - 1) <= MaxCurveGap);

    /// <summary>
    /// Groups the nodes so that ∫ψ varies little in a group, compared with the range of Λ over which G falls. That
    /// range narrows as the correlation nears 1 or −1.
    /// </summary>
    private IEnumerable<Range> GroupNodes(double correlation)
    {
        // A fall of ∫ψ costs more accuracy than a rise, since it takes the fit towards the kink of G at 0.
        var ownVariance = 1 - correlation * correlation;
        var maxFall = Math.Sqrt(ownVariance);
        var maxRise = Math.Max(maxFall, 20 * ownVariance);
        bool IsWithin(double move) => -maxFall <= move && move <= maxRise;

        for (var start = 1; start < shifts.Length;)
        {
            var end = start + 1;
            while (end < shifts.Length && IsWithin((shifts[end] - shifts[start]) / curveLevels[start]))
                end++;

            yield return start..end;
            start = end;
        }
    }
}
