using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Contracts;

/// <summary>
/// What every model needs to value the options on one index swap. Amounts are the protection buyer's, at the swap's
/// cash settlement, for a notional of 1 that is live today. An instance is for one thread.
/// </summary>
internal sealed class IndexForward
{
    private readonly IndexInputs index;

    /// <param name="underlying">The swap, which starts at expiry.</param>
    public IndexForward(IndexMarket market, CdsSchedule underlying)
    {
        index = market.Inputs;
        Expiry = underlying.Start;
        Upfronts = new UpfrontCurve(index, underlying);
        Discount = market.Discount.DiscountFactor(underlying.SettlementTime);
        Value = market.BuyersValue(underlying) / Discount + market.ExpectedLoss(Expiry);
    }

    /// <summary>The time to expiry, in years.</summary>
    public double Expiry { get; }

    /// <summary>The discount factor to the swap's cash settlement.</summary>
    public double Discount { get; }

    /// <summary>The forward value: the forward swap plus the losses up to expiry.</summary>
    public double Value { get; }

    /// <summary>The swap's upfront at each quoted spread.</summary>
    public UpfrontCurve Upfronts { get; }

    /// <summary>The swap's upfront if it trades at a quoted spread on the expiry date.</summary>
    public double Upfront(double quotedSpread) => Upfronts.At(quotedSpread);

    /// <summary>What the payer pays on exercise, net of the losses since the trade, for a unit live today.</summary>
    /// <exception cref="PricingException">No name is live, so <see cref="PvWithoutLiveNames"/> applies.</exception>
    public double StrikeOf(IndexOption option) => index.Factor > 0
        ? NetPayment(option) / index.Factor
        : throw new PricingException("noLiveNames", "every name of its index has defaulted");

    /// <summary>The present value of the option for each unit of its expected payoff.</summary>
    public double Scale(IndexOption option) => option.Notional * index.Factor * Discount;

    /// <summary>The present value once every name has defaulted, when only the strike and the losses remain.</summary>
    public double PvWithoutLiveNames(IndexOption option) =>
        option.Notional * Discount * Math.Max(-(int)option.Right * NetPayment(option), 0);

    /// <summary>
    /// The strike's upfront on the names that were live at the trade, less the losses since, for a unit at launch.
    /// </summary>
    private double NetPayment(IndexOption option)
    {
        var upfront = option.Strike.IsPrice ? 1 - option.Strike.Level / 100 : Upfront(option.Strike.Level);
        var payment = index.Factor * upfront;
        foreach (var (time, recovery) in index.Defaults)
        {
            if (time > option.TradeTime)
                payment += (upfront - (1 - recovery)) / index.Size!.Value;
        }

        return payment;
    }
}
