namespace CreditCluster.Pricing.Curves;

/// <summary>A survival curve with a piecewise constant hazard rate.</summary>
public sealed class HazardCurve(PiecewiseConstant hazard) : SurvivalCurve
{
    public PiecewiseConstant Hazard => hazard;

    /// <summary>
    /// The times at which a model is fitted to this curve: the ends of the hazard rate's pieces or, if the last piece
    /// has no end, as in a flat curve, each of the first ten years.
    /// </summary>
    internal double[] Tenors => double.IsFinite(hazard.Pieces[^1].Until)
        ? [.. hazard.Pieces.Select(piece => piece.Until)]
        : [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

    internal bool HasNegativeHazard => hazard.Pieces.Any(piece => piece.Value < 0);

    /// <summary>Returns this curve, checked for a model that uses it as the distribution of a default time.</summary>
    /// <exception cref="PricingException">A hazard rate is negative, so the curve is not a distribution.</exception>
    internal HazardCurve RequireNonNegativeHazard()
    {
        if (HasNegativeHazard)
        {
            throw new PricingException(
                "negativeHazard", "its curve has a negative hazard rate, and in this model survival cannot rise");
        }

        return this;
    }

    /// <summary>The curve whose hazard rate is this one's times a multiplier at each time.</summary>
    internal HazardCurve ScaledBy(PiecewiseConstant multipliers)
    {
        var knots = PiecewiseConstant.KnotsOf(hazard, multipliers);
        var rates = knots.Prepend(0).Select(start => hazard.ValueAfter(start) * multipliers.ValueAfter(start));
        return new HazardCurve(new PiecewiseConstant(knots.Append(double.PositiveInfinity).Zip(rates)));
    }

    internal override double LogProbability(double time) => -hazard.Integral(time);

    internal override double KnotAfter(double time) => hazard.KnotAfter(time);
}
