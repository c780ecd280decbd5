namespace CreditCluster.Pricing.Curves;

/// <summary>A survival curve whose hazard rate is another curve's, times a piecewise constant multiplier.</summary>
internal sealed class ScaledHazard : SurvivalCurve
{
    private readonly SurvivalCurve curve;
    private readonly PiecewiseConstant multipliers;

    private ScaledHazard(SurvivalCurve curve, PiecewiseConstant multipliers)
    {
        this.curve = curve;
        this.multipliers = multipliers;
    }

    /// <summary>The scaled curve. A <see cref="HazardCurve"/> stays one, so that legs keep their closed form.</summary>
    public static SurvivalCurve Of(SurvivalCurve curve, PiecewiseConstant multipliers)
    {
        if (curve is not HazardCurve { Hazard: var hazard })
            return new ScaledHazard(curve, multipliers);

        var knots = PiecewiseConstant.KnotsOf(hazard, multipliers);
        var rates = knots.Prepend(0).Select(start => hazard.ValueAfter(start) * multipliers.ValueAfter(start));
        return new HazardCurve(new PiecewiseConstant(knots.Append(double.PositiveInfinity).Zip(rates)));
    }

    internal override double LogProbability(double time)
    {
        var sum = 0.0;
        foreach (var piece in multipliers.IntegratedPieces)
        {
            if (piece.From < time)
                sum += piece.Value * (curve.LogProbability(Math.Min(piece.Until, time)) - curve.LogProbability(piece.From));
        }

        return sum;
    }

    internal override double KnotAfter(double time) => Math.Min(curve.KnotAfter(time), multipliers.KnotAfter(time));
}
