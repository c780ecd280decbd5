using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace CreditCluster.Pricing.Models.Passage;

/// <summary>
/// The dynamics of one issuer in either first-passage model. The state is the distance to the barrier, and the excess
/// variance that jumps have left.
/// </summary>
/// <param name="curve">The curve that the process reproduces by construction; null if there is none.</param>
/// <param name="isBarrierFitted">True if the barrier was derived from a curve.</param>
internal sealed class PassageDynamics(PassageProcess process, double barrier, HazardCurve? curve, bool isBarrierFitted)
    : Dynamics
{
    /// <summary>The distance at an option's expiry is integrated over this many standard deviations each way.</summary>
    private const double IntegrationRange = 12;

    public override SurvivalCurve Survival => curve ?? (SurvivalCurve)process;

    public override bool HasBinarySurvival => true;

    public override (double Rate, double Mean) Jumps =>
        process.Jumps is { } jumps ? (jumps.Rate, jumps.Sizes.Mean) : (0, 0);

    public override bool TabulatesValues => true;

    public override bool PathsDependOnCurve => curve is not null || isBarrierFitted;

    public override string[] StateNames =>
        process.TimeChange is MeanRevertingTimeChange ? ["state", "variance"] : ["state"];

    public override double[] StateOffsets(double time) =>
        process.TimeChange is MeanRevertingTimeChange clock ? [barrier, clock.Variance(time)] : [barrier];

    public override IEnumerable<(string Name, double Value)> Diagnostics(double horizon) =>
        isBarrierFitted ? [("barrier", barrier)] : [];

    /// <summary>
    /// Values an option by one integral over the distance at expiry, on the surviving paths. Valid only where the
    /// variance is deterministic.
    /// </summary>
    public override double Value(EuropeanOption option, DiscountCurve discount)
    {
        var underlying = new PassageLeg(option.Underlying, option.Expiry, process, discount, scale: 1, growth: 2);
        var start = process.Distance;
        var deviation = Math.Sqrt(process.TimeChange.At(option.Expiry));
        if (deviation == 0)
            return Math.Max(underlying.At(start), 0);

        double Integrand(double x) => Math.Max(underlying.At(x), 0)
            * (Gaussian.Density((x - start) / deviation) - Gaussian.Density((x + start) / deviation)) / deviation;

        var from = Math.Max(start - IntegrationRange * deviation, 0);
        var to = start + IntegrationRange * deviation;
        var hasKink = Brent.TryFindRoot(underlying.At, from, to, 1e-12 * start, maxIterations: 200, out var root);
        var kink = hasKink ? root : start;
        return Integrate.GaussKronrod(Integrand, from, kink, 1e-9, maximumDepth: 10)
            + Integrate.GaussKronrod(Integrand, kink, to, 1e-9, maximumDepth: 10);
    }

    public override StateValue ValueOn(double date, Leg leg, DiscountCurve discount) =>
        new PassageLeg(leg, date, process, discount, Survival.Probability(date)).Tabulate();

    public override IFactor PreparePaths(TimeGrid timeGrid, Scheme scheme) =>
        new PassageFactor(process, Survival, timeGrid);

    /// <remarks>With a rolling θ, a forward's mean is not its value today.</remarks>
    public override bool PathsMatchClosedForms(double date) => process.TimeChange.IsConsistent;

    public override IEnumerable<IControlVariate> StateControls(double date, int pilotPaths) =>
        LegControls(date).Prepend(new WeightControl());

    /// <summary>
    /// The distance to the barrier, held at 0 from default on, is a martingale and so a control variate.
    /// </summary>
    public override IEnumerable<IControlVariate> LegControls(double date) =>
        [new WeightedStateControl(process.Distance / Survival.Probability(date))];
}
