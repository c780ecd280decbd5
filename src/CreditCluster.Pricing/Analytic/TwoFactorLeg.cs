using CreditCluster.Numerics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Models;

namespace CreditCluster.Pricing.Analytic;

/// <summary>(Level + Slope·x) exp(−OfRate·x − OfCredit·y), in the short rate's state x and the issuer's state y.</summary>
internal readonly record struct TwoFactorTerm(double Level, double Slope, double OfRate, double OfCredit);

/// <summary>A <see cref="ConditionalLeg"/> under a random short rate. After its date the two factors are taken to be independent.</summary>
internal static class TwoFactorLeg
{
    /// <summary>For the slope of a bond's exponent with its maturity, which is smooth.</summary>
    private const double Difference = 1e-5;

    public static TwoFactorTerm[] Terms(Leg leg, double date, ModelledIssuer issuer)
    {
        var (credit, rate) = (issuer.Dynamics, issuer.Rate!.Dynamics);

        // The bond from the date to a later time, over its forward price.
        Affine Bond(double time)
        {
            var (a, b) = rate.ConditionalSurvival(date, time);
            return new Affine(a - rate.Survival.LogProbability(time) + rate.Survival.LogProbability(date), b);
        }

        var weights = new ConditionalLeg(leg, date, credit, issuer.Market.Discount).Weights;
        List<(double, double)> levels = [], slopes = [];
        foreach (var (time, weight, loading) in weights)
        {
            // The short rate exceeds today's forward by B′x − A′.
            var step = Math.Min(Difference, Math.Max(time - date, 0) / 2);
            var (before, after) = (Bond(time - step), Bond(time + step));
            var perYear = loading == 0 ? 0 : loading / (2 * step);
            var scale = Elementary.Exp(credit.Survival.LogProbability(date) + credit.ConditionalSurvival(date, time).A + Bond(time).A);
            levels.Add((time, scale * (weight + perYear * (after.A - before.A))));
            slopes.Add((time, -scale * perYear * (after.B - before.B)));
        }

        // The exponential is smooth in time, whatever the curves do, so a few nodes carry all the terms.
        var nodes = new TimeNodes(TimeNodes.Graded(date, weights.Max(term => term.Time), issuer.Knots, first: 1));
        var (level, slope) = (nodes.Condense(levels), nodes.Condense(slopes));
        return [.. nodes.Times.Select((time, k) =>
            new TwoFactorTerm(level[k], slope[k], Bond(time).B, credit.ConditionalSurvival(date, time).B))];
    }
}
