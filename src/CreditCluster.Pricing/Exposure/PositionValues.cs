using System.Runtime.InteropServices;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// Prepares one position's values on future dates, today and in the variants that move its issuer. A leg is condensed
/// to weights on the chances to survive to a few nodes, which all variants with the same discount curve share.
/// </summary>
/// <param name="issuers">The issuer today, and then in each of those variants.</param>
/// <param name="defaultCorrelation">That of the issuer's trigger with the counterparty's.</param>
/// <param name="allocates">Whether the CVA is allocated to trades.</param>
internal sealed class PositionValues(
    IssuerPosition position, IssuerVariant[] issuers, double defaultCorrelation, bool allocates)
{
    /// <summary>The nodes span at least this long, for a coupon that is paid some days after the maturity.</summary>
    private const double MinSpan = 0.01;

    private const double FirstPieceLength = 0.25;

    /// <summary>In each variant, the value at a close-out with the premium that is unpaid since the call.</summary>
    public FutureValue?[] Owed(double call, double closeOut) => ValuesAt(closeOut, call, defaultCorrelation);

    /// <summary>In each variant, the value at a margin call, which knows nothing of the triggers.</summary>
    public FutureValue?[] Called(double call) => ValuesAt(call, call, correlation: 0);

    private static AffineDynamics DynamicsOf(IssuerVariant variant) => (AffineDynamics)variant.Issuer.Dynamics;

    /// <summary>The legs' weights: the protection leg and then the annuity of each live schedule.</summary>
    private double[][] LegWeights(ChebyshevNodes nodes, DiscountCurve discount, double unpaidFrom)
    {
        var time = nodes.Times[0];
        var discountFactor = discount.DiscountFactor(time);
        double[] WeightsOf(Leg leg) => Array.ConvertAll(nodes.Condense(leg, discount), each => each / discountFactor);

        List<double[]> weights = [];
        foreach (var schedule in position.LiveAfter(unpaidFrom))
        {
            var (protection, annuity) = schedule.Legs.After(time);
            weights.Add(WeightsOf(protection));
            weights.Add(WeightsOf(annuity));
            weights[^1][0] += schedule.Legs.DueBetween(unpaidFrom, time, defaultTime: double.PositiveInfinity).Annuity;
        }

        return [.. weights];
    }

    /// <returns>Null in a variant in which nothing is left to pay.</returns>
    private FutureValue?[] ValuesAt(double time, double unpaidFrom, double correlation)
    {
        var values = new FutureValue?[issuers.Length];
        if (position.LiveAfter(unpaidFrom).IsEmpty)
            return values;

        var nodes = NodesFrom(time);
        Dictionary<DiscountCurve, double[][]> weightsByCurve = [];
        foreach (var (index, variant) in issuers.Index().Where(each => !each.Item.Defaults))
        {
            var market = variant.Issuer.Market;
            ref var weights = ref CollectionsMarshal.GetValueRefOrAddDefault(weightsByCurve, market.Discount, out _);
            weights ??= LegWeights(nodes, market.Discount, unpaidFrom);

            var netted = Net(weights, market.LossGivenDefault);
            var legs = index == 0 && allocates ? weights : [];
            var series = new StateSeries(DynamicsOf(variant), nodes.Times);
            var onState = new LinearValue(series.CoefficientsOf(netted), [.. legs.SelectMany(series.CoefficientsOf)]);
            values[index] = new FutureValue(series.Rate, onState);
            if (correlation == 0)
                continue;

            var hasSameModel = ReferenceEquals(variant.Issuer.Model, issuers[0].Issuer.Model);
            var ofSameModel = hasSameModel ? values[0]!.Revealed?.Survival : null;
            var survival = new RevealedSurvival(DynamicsOf(variant), nodes.Times, correlation, ofSameModel);
            var onNodes = new LinearValue(netted, [.. legs.SelectMany(leg => leg)]);
            values[index] = values[index]! with { Revealed = (survival, onNodes) };
        }

        return values;
    }

    private ChebyshevNodes NodesFrom(double time)
    {
        var dynamics = DynamicsOf(issuers[0]);
        var horizon = Math.Max(position.Schedules[0].Legs.LastPayment, time + MinSpan);
        List<double> knots = [];
        for (var knot = dynamics.KnotAfter(time); knot < horizon; knot = dynamics.KnotAfter(knot))
            knots.Add(knot);

        // Survival falls by no more than a factor of about e across the first piece.
        var survival = dynamics.Survival;
        var hazard = (survival.LogProbability(time) - survival.LogProbability(time + MinSpan)) / MinSpan;
        var firstLength = FirstPieceLength / Math.Max(FirstPieceLength * hazard, 1);
        return new ChebyshevNodes(ChebyshevNodes.GradedBounds(time, horizon, knots, firstLength));
    }

    private double[] Net(double[][] legWeights, double lossGivenDefault)
    {
        var netted = new double[legWeights[0].Length];
        for (var index = 0; index < legWeights.Length / 2; index++)
        {
            var schedule = position.Schedules[index];
            var loss = lossGivenDefault * schedule.Notional;
            var protection = legWeights[2 * index];
            var annuity = legWeights[2 * index + 1];
            for (var node = 0; node < netted.Length; node++)
                netted[node] += loss * protection[node] - schedule.Premium * annuity[node];
        }

        return netted;
    }
}
