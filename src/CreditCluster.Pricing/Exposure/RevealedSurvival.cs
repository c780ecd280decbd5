using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Modelling;
using static System.FormattableString;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// An issuer's chances to survive from a date to later nodes, given its state and the normal z of the counterparty's
/// default trigger (Brigo and Chourdakis, 2009). An instance is immutable, and threads share it.
/// </summary>
/// <remarks>The chance for the node u is E[G(Λ_u)] / G(Λ_t), with the G of <see cref="ConditionalTrigger"/>.</remarks>
internal sealed class RevealedSurvival
{
    /// <summary>Where the intensity can be negative, the formula can exceed 1. It is cut off here.</summary>
    private const double MaxChance = 2;

    /// <summary>G(Λ_t) is taken to be at least this, which it is on any path on which the issuer is alive.</summary>
    private const double MinAliveChance = 1e-200;

    /// <summary>An error above this share of the default probability is warned of.</summary>
    private const double MaxRelativeError = 0.005;

    private static readonly Lazy<ExponentialFit> Fit = new(() => new ExponentialFit(ridge: 1e-10));

    /// <summary>A smoother fit, whose distance from the other estimates the error.</summary>
    private static readonly Lazy<ExponentialFit> RoughFit = new(() => new ExponentialFit(ridge: 1e-7));

    private readonly double correlation;

    /// <summary>Null if the intensity is certain.</summary>
    private readonly FittedSurvival? fitted;

    /// <summary>If the intensity is certain, exp(Λ_t − Λ_u) for each node u.</summary>
    private readonly ExponentialAffine[] certain = [];

    /// <summary>If the intensity is certain and has no state, Λ at the date, which all paths share.</summary>
    private readonly double curveLevel = double.NaN;

    /// <summary>The distance to default at each node, from that Λ.</summary>
    private readonly double[] curveDistances = [];

    /// <summary>Prepares what all paths share.</summary>
    /// <param name="times">The nodes in increasing order, of which the first is the date.</param>
    /// <param name="correlation">That of the issuer's trigger with the counterparty's. It is not 0.</param>
    /// <param name="ofSameModel">
    /// An instance for the same nodes and model parameters on another curve, whose tables can be shared; or null.
    /// </param>
    public RevealedSurvival(AffineDynamics dynamics, double[] times, double correlation, RevealedSurvival? ofSameModel)
    {
        this.correlation = correlation;
        NodeCount = times.Length;
        if (dynamics is IntensityDynamics intensity && IsRandom(intensity))
        {
            fitted = new FittedSurvival(intensity, times, correlation, ofSameModel?.fitted);
            return;
        }

        certain = Array.ConvertAll(times, time => dynamics.ConditionalSurvival(times[0], time));
        if (dynamics is IntensityDynamics)
            return;

        curveLevel = -dynamics.Survival.LogProbability(times[0]);
        curveDistances = new double[times.Length];
        FillCertainDistances(curveLevel, state: 0, curveDistances);
    }

    public int NodeCount { get; }

    /// <summary>A warning if the chances may be too inexact for the CVA; otherwise null.</summary>
    public static Warning? AccuracyWarning(AffineDynamics dynamics, double horizon, double correlation)
    {
        if (correlation == 0 || dynamics is not IntensityDynamics intensity || !IsRandom(intensity))
            return null;

        double[] dates = [0.02 * horizon, 0.1 * horizon, 0.3 * horizon, 0.6 * horizon];
        var error = dates.Max(date => RelativeError(intensity, date, horizon, correlation));
        if (error <= MaxRelativeError)
            return null;

        var amount = error < 1 ? Invariant($"{100 * error:0.#}% of itself") : "more than itself";
        return new Warning(
            "inexactCloseOut",
            $"the default probability after the counterparty's default may be off by {amount}, and the cva with it; "
            + "the cause is a defaultCorrelation near 1 or −1, or a negative shift");
    }

    /// <summary>Fills in the chance for each node, on a path on which the issuer is alive. The first is 1.</summary>
    /// <param name="integratedIntensity">The path's Λ up to the date.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(double z, double integratedIntensity, double state, Span<double> chances)
    {
        const double Rounding = 1e-13;
        var trigger = new ConditionalTrigger(correlation, z);
        if (fitted is null)
        {
            if (Math.Abs(integratedIntensity - curveLevel) < Rounding)
                curveDistances.CopyTo(chances);
            else
                FillCertainDistances(integratedIntensity, state, chances);

            trigger.ToChances(chances);
        }
        else
        {
            fitted.Fill(Fit.Value, trigger, integratedIntensity, state, chances);
            chances[0] = trigger.ChanceAbove(integratedIntensity);
        }

        var alive = Math.Max(chances[0], MinAliveChance);
        chances[0] = 1;
        foreach (ref var chance in chances[1..])
            chance = Math.Min(chance / alive, MaxChance);
    }

    private static bool IsRandom(IntensityDynamics dynamics) => dynamics.Knots.Prepend(0)
        .Select(dynamics.CoefficientsAfter)
        .Any(each => each.VarianceSlope > 0 || each.FixedVariance > 0 || each.Jumps.Occur);

    /// <summary>
    /// Estimates the error on one date, in the mean state and for the worst of some likely z. It is a share of the
    /// default probability given z, or of the curve's if that is larger, and both are averaged over the later times.
    /// </summary>
    private static double RelativeError(IntensityDynamics dynamics, double date, double horizon, double correlation)
    {
        const int Steps = 16;
        const double MinDefaultChance = 1e-6;
        double[] times = [.. Enumerable.Range(0, Steps + 1).Select(step => date + (horizon - date) * step / Steps)];
        var survival = new RevealedSurvival(dynamics, times, correlation, ofSameModel: null);
        var curve = dynamics.Survival;
        var level = -curve.LogProbability(date);
        var state = dynamics.MeanState(date);
        var curveDefaults = times.Sum(time => curve.Probability(date) - curve.Probability(time));
        var chances = new double[times.Length];
        var roughMeans = new double[times.Length];
        var worst = 0.0;
        for (var z = -3.0; z <= 1; z += 0.5)
        {
            var trigger = new ConditionalTrigger(correlation, z);
            var alive = trigger.ChanceAbove(level);
            survival.Fill(z, level, state, chances);
            survival.fitted!.Fill(RoughFit.Value, trigger, level, state, roughMeans);
            var errors = chances.Zip(roughMeans, (chance, rough) => Math.Abs(alive * chance - rough)).Skip(1).Sum();
            var defaults = alive * chances.Sum(chance => Math.Abs(1 - chance));
            worst = Math.Max(worst, errors / Math.Max(Math.Max(defaults, curveDefaults), MinDefaultChance));
        }

        return worst;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillCertainDistances(double level, double state, Span<double> distances)
    {
        for (var node = 0; node < distances.Length; node++)
            distances[node] = level - certain[node].LogAt(state);

        ConditionalTrigger.ToDistances(distances);
    }
}
