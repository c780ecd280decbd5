using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Contracts;

/// <summary>An index option as a contract on one issuer, whose intensity is that of every name of the index.</summary>
/// <remarks>
/// With the loss given default L, a survivor's upfront U and the surviving share Z, the payer exercises into
/// L (1 − Z) + Z U, which is L less Z times a survivor's L − U.
/// </remarks>
public sealed record IntensityIndexOption(IndexOption Option) : Contract
{
    /// <summary>The largest finite pool that is valued without simulation.</summary>
    internal const int MaxClosedFormNames = 1000;

    public override IEnumerable<double> Dates => Option.Dates;

    public override double Maturity => Option.Maturity;

    internal override PayoffKind PayoffKind => PayoffKind.European;

    /// <summary>True if the semi-analytic method values the options on this index.</summary>
    public static bool HasClosedForm(IndexInputs index) => index.LiveNames is null or <= MaxClosedFormNames;

    /// <summary>The option for a notional of 1 that is live today.</summary>
    /// <remarks>
    /// The forward is the index's own. So parity is exact also where one curve only approximates the constituents.
    /// </remarks>
    internal PoolOption ClaimOn(CreditMarket market, IndexForward forward)
    {
        var index = InputsOf(market);
        var swap = Option.Schedule;
        var lossAvoided = new Leg([new Payment(Option.Expiry, swap.SettlementTime, market.LossGivenDefault)], []);
        var survivor = lossAvoided + -1 * swap.BuyersLeg(market.LossGivenDefault, index.Coupon);
        var value = LegPricer.PresentValue(survivor, market.Discount, market.Survival);

        // Without live names the claim's value is not used.
        if (index.Factor == 0)
            return new PoolOption(Option.Expiry, survivor, value, PayersForward: 0, Option.Right, Names: null);

        var payersForward = forward.Discount * (forward.Value - forward.StrikeOf(Option));
        return new PoolOption(Option.Expiry, survivor, value, payersForward, Option.Right, index.LiveNames);
    }

    internal override Claim[] Claims(CreditMarket market) => [ClaimOn(market, ForwardIn(market))];

    internal override Valuation Report(CreditMarket market, ReadOnlySpan<Estimate> claims)
    {
        var forward = ForwardIn(market);
        if (InputsOf(market).Factor == 0)
            return Valuation.Of(new Measure(Measure.Pv, forward.PvWithoutLiveNames(Option)));

        var payoff = claims[0].WidenedForRareEvents() / forward.Discount;
        var volatility = Pedersen.ImpliedVolatility(forward, forward.StrikeOf(Option), Option.Right, payoff);
        var warnings = CdsOption.SamplingWarnings(claims[0]);
        Measure[] measures =
            [new(Measure.Pv, forward.Scale(Option) * payoff), new("forwardPrice", 100 * (1 - forward.Value))];
        return volatility is { } implied
            ? new Valuation([.. measures, new(Measure.ImpliedVol, implied)], warnings)
            : new Valuation(measures, [.. warnings, Pedersen.NoImpliedVol]);
    }

    /// <summary>The value if every live name defaults now, at the index's recovery.</summary>
    internal override Estimate ValueOnDefault(CreditMarket market, Estimate pv)
    {
        if (InputsOf(market).Factor == 0)
            return pv;

        var forward = ForwardIn(market);
        var exerciseValue = (int)Option.Right * (market.LossGivenDefault - forward.StrikeOf(Option));
        return forward.Scale(Option) * Math.Max(exerciseValue, 0);
    }

    private static IndexInputs InputsOf(CreditMarket market) => ((IndexAsIssuer)market).Index.Inputs;

    private IndexForward ForwardIn(CreditMarket market) => new(((IndexAsIssuer)market).Index, Option.Schedule);
}
