using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>One issuer's hazard curve in each of many scenarios, and the legs of swaps on those curves.</summary>
/// <remarks>
/// A scenario in which the issuer defaults, or that moves no curve, keeps today's curve and changes no leg. Any thread
/// may use an instance.
/// </remarks>
internal sealed class ScenarioCurves
{
    private readonly CreditMarket today;
    private readonly CreditMarket[] markets;
    private readonly PricingException?[] failures;

    /// <summary>Bootstraps the curves.</summary>
    /// <param name="curve">Today's curve, which follows from <paramref name="inputs"/>.</param>
    public ScenarioCurves(CurveInputs inputs, HazardCurve curve, MarketMove[] moves)
    {
        today = new CreditMarket(inputs.Discount, curve, inputs.Recovery);
        markets = Array.ConvertAll(moves, _ => today);
        failures = new PricingException?[moves.Length];
        foreach (var (scenario, move) in moves.Index().Where(each => each.Item.MovesCurves && !each.Item.Defaults))
        {
            try
            {
                var moved = move.Apply(inputs);
                markets[scenario] = new CreditMarket(moved.Discount, moved.BuildCurve()!, moved.Recovery);
            }
            catch (PricingException error)
            {
                failures[scenario] = error;
            }
        }
    }

    /// <summary>Why the curve cannot follow a scenario; null if it can.</summary>
    public PricingException? FailureOf(int scenario) => failures[scenario];

    /// <summary>The curve in a scenario that has no failure.</summary>
    public HazardCurve CurveOf(int scenario) => (HazardCurve)markets[scenario].Survival;

    /// <summary>
    /// By scenario, the change from today in a swap's protection leg, with its loss given default, and in its risky
    /// annuity, for a notional of 1. The entries of a scenario that failed mean nothing. The arrays may be shared.
    /// </summary>
    public (double[] Protection, double[] Annuity) LegChanges(CdsSchedule schedule)
    {
        double Protection(CreditMarket market) =>
            market.LossGivenDefault * LegPricer.PresentValue(schedule.ProtectionLeg, market.Discount, market.Survival);

        double Annuity(CreditMarket market) =>
            LegPricer.PresentValue(schedule.RiskyAnnuity, market.Discount, market.Survival);

        return (
            Array.ConvertAll(markets, market => Protection(market) - Protection(today)),
            Array.ConvertAll(markets, market => Annuity(market) - Annuity(today)));
    }
}
