using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Jcir;

namespace CreditCluster.Pricing.Indices;

/// <summary>Gives an index one stochastic intensity, so that the pricing methods see it as one issuer.</summary>
public static class IndexIntensity
{
    /// <summary>The longest piece of the curve that stands for the constituents, in years.</summary>
    private const double MaxPieceLength = 0.5;

    /// <summary>The constituents' own knots are kept if there are no more than this.</summary>
    private const int MaxKnots = 64;

    /// <summary>The survival probability where the constituents lose more than the index's recovery allows.</summary>
    private const double MinSurvival = 1e-9;

    /// <summary>Shifts a model onto the index's curve, at the index's recovery.</summary>
    /// <param name="model">A <see cref="JcirModel"/>. Its own kind of shift is not used.</param>
    /// <param name="underlyings">The swaps of the options to be valued. The curve reaches the last maturity.</param>
    public static ModelledIssuer Apply(CreditModel model, IndexMarket market, CdsSchedule[] underlyings)
    {
        var shifted = (JcirModel)model with { Shift = Shift.Curve };
        var curve = CurveOf(market, underlyings);
        return new ModelledIssuer(new IndexAsIssuer(market, curve), shifted.FitTo(curve)) { Model = shifted };
    }

    /// <summary>
    /// The index's one curve or, with constituents, the curve that has their expected loss at the index's recovery. Its
    /// knots do not depend on the swaps, so neither does any option's value depend on the others.
    /// </summary>
    internal static HazardCurve CurveOf(IndexMarket market, IEnumerable<CdsSchedule> underlyings)
    {
        if (market.Hazard is { } hazard)
            return new HazardCurve(hazard);

        double LogSurvival(double time) =>
            Elementary.Log(Math.Max(1 - market.ExpectedLoss(time) / (1 - market.Inputs.Recovery), MinSurvival));

        var horizon = underlyings.Select(swap => swap.Maturity).Append(MaxPieceLength).Max();
        var steps = (int)Math.Ceiling(horizon / MaxPieceLength);
        var times = Enumerable.Range(1, steps)
            .Select(step => step * MaxPieceLength)
            .Union(KnotsOf(market).Where(knot => knot < steps * MaxPieceLength))
            .Order();

        List<(double Until, double Value)> pieces = [];
        var from = 0.0;
        foreach (var to in times)
        {
            if (to - from <= Schedule.TimeTolerance)
                continue;

            pieces.Add((to, (LogSurvival(from) - LogSurvival(to)) / (to - from)));
            from = to;
        }

        return new HazardCurve(new PiecewiseConstant(pieces));
    }

    /// <summary>The times at which the constituents' hazard rates step or, if those are many, the quotes end.</summary>
    private static IEnumerable<double> KnotsOf(IndexMarket market)
    {
        HashSet<double> knots = [];
        foreach (var curve in market.Names.Select(name => name.Survival))
        {
            for (var knot = curve.KnotAfter(0); double.IsFinite(knot); knot = curve.KnotAfter(knot))
            {
                if (knots.Add(knot) && knots.Count > MaxKnots)
                    return market.Inputs.Quotes.Select(quote => quote.Schedule.Maturity);
            }
        }

        return knots;
    }
}
