using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Simulation;
using static System.FormattableString;

namespace CreditCluster.Pricing.Models.Jcir;

/// <summary>JCIR++ for one issuer. The shift is never formed: exp(−∫ψ) is the shifted survival over the unshifted.</summary>
internal sealed class JcirDynamics : Dynamics
{
    private readonly JcirModel model;
    private readonly JcirTransform transform;
    private readonly UnshiftedCurve unshifted;
    private readonly HazardCurve? target;

    /// <param name="target">The curve that the shift reproduces; null for no shift.</param>
    public JcirDynamics(JcirModel model, HazardCurve? target)
    {
        this.model = model;
        this.target = target;
        transform = new JcirTransform(model);
        unshifted = new UnshiftedCurve(model, transform);
    }

    public override SurvivalCurve Survival => target ?? (SurvivalCurve)unshifted;

    public override IEnumerable<double> Knots => model.Knots();

    public override Affine ConditionalSurvival(double from, double to)
    {
        var survival = transform.Between(from, to);
        return survival with { A = survival.A - (ShiftIntegral(to) - ShiftIntegral(from)) };
    }

    /// <summary>Only a recovery that a bump has carried past 1 makes the scale negative, where the transform is not defined.</summary>
    public override double LogScaledSurvival(double time, double scale) => scale < 0
        ? -LogScaledSurvival(time, -scale)
        : transform.Between(0, time, u: 0, v: scale).LogAt(model.Initial) - scale * ShiftIntegral(time);

    public override IPathModel PreparePaths(Timeline timeline, Scheme scheme) => new JcirPaths(model, unshifted, timeline, scheme);

    public override IEnumerable<Warning> Warnings(double horizon)
    {
        // The whole of the market's curve is checked, however short the trades are.
        var lastQuote = target?.Hazard.Pieces[^1].Until ?? 0;
        horizon = double.IsFinite(lastQuote) ? Math.Max(horizon, lastQuote) : horizon;
        if (model.FellerFailsFrom(horizon) is { } time)
        {
            var diffusion = model.DiffusionAfter(time);
            var from = time > 0 ? Invariant($" from year {time:G4}") : "";
            yield return new Warning("feller", Invariant(
                $"2κμ = {2 * diffusion.Inflow:G4} is below ν² = {diffusion.Variance:G4}{from}, so the square-root process can reach zero"));
        }

        if (target is not null && LowestShift(horizon) is { Shift: < -1e-9 } lowest)
        {
            yield return new Warning("negativeShift", Invariant(
                $"the shift falls to {lowest.Shift:G3} near year {lowest.Time:0.##}, so the intensity can be negative"));
        }
    }

    public override IEnumerable<Warning> StepWarnings(double step)
    {
        // The trapezoid rule overstates the integral of a decaying level by (κh)²/12 of it, which is 0.05% here.
        const double Coarse = 0.08;
        var decay = model.MeanReversion.Pieces.Max(piece => piece.Value) * step;
        if (decay > Coarse)
        {
            yield return new Warning("coarseStep", Invariant(
                $"meanReversion / stepsPerYear is {decay:G3}, so the bias of the time step may exceed the standard error"));
        }
    }

    private double ShiftIntegral(double time) => target is null ? 0 : unshifted.LogProbability(time) - target.LogProbability(time);

    /// <summary>Looks at each month, and on both sides of each of the curve's knots, where the shift jumps.</summary>
    private (double Time, double Shift) LowestShift(double horizon)
    {
        const double Width = 1e-4;
        var lowest = (Time: 0.0, Shift: double.PositiveInfinity);
        for (double from = 0, to; from < horizon; from = to)
        {
            to = Math.Min(Math.Min(from + 1.0 / 12, horizon), Survival.KnotAfter(from));
            foreach (var time in (ReadOnlySpan<double>)[from, Math.Max(from, to - Width)])
            {
                var shift = (ShiftIntegral(time + Width) - ShiftIntegral(time)) / Width;
                lowest = shift < lowest.Shift ? (time, shift) : lowest;
            }
        }

        return lowest;
    }

    /// <summary>E[exp(−∫y)].</summary>
    private sealed class UnshiftedCurve(JcirModel model, JcirTransform transform) : SurvivalCurve
    {
        internal override double LogProbability(double time) => transform.Between(0, time).LogAt(model.Initial);

        internal override double KnotAfter(double time) =>
            Math.Min(model.MeanReversion.KnotAfter(time), Math.Min(model.LongRunMean.KnotAfter(time), model.Volatility.KnotAfter(time)));
    }
}
