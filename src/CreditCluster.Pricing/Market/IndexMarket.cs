using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;

namespace CreditCluster.Pricing.Market;

/// <summary>Today's market for the contracts on an index. Its legs are for a live notional of 1.</summary>
public sealed class IndexMarket
{
    /// <summary>The market of an index that has only quotes, and so one curve.</summary>
    internal IndexMarket(IndexInputs inputs, HazardCurve curve)
    {
        Inputs = inputs;
        Names = [new CreditMarket(inputs.Discount, curve, inputs.Recovery)];
    }

    /// <summary>The market of an index of constituents.</summary>
    /// <param name="multipliers">What every constituent's hazard rate is multiplied by; null to leave them.</param>
    internal IndexMarket(IndexInputs inputs, CreditMarket[] constituents, PiecewiseConstant? multipliers)
        : this(inputs, constituents, multipliers, Array.ConvertAll(constituents, each => Adjust(each, multipliers)))
    {
    }

    private IndexMarket(
        IndexInputs inputs, CreditMarket[] constituents, PiecewiseConstant? multipliers, CreditMarket[] names)
    {
        Inputs = inputs;
        Constituents = constituents;
        Multipliers = multipliers;
        Names = names;
    }

    public IndexInputs Inputs { get; }

    /// <summary>What the constituents' hazard rates are multiplied by; null without quotes or constituents.</summary>
    public PiecewiseConstant? Multipliers { get; }

    /// <summary>The hazard rate of an index that has only quotes; otherwise null.</summary>
    public PiecewiseConstant? Hazard => HasConstituents ? null : ((HazardCurve)Names[0].Survival).Hazard;

    /// <summary>True if <see cref="Names"/> are the constituents, and not one curve that stands for all.</summary>
    public bool HasConstituents => Constituents is not null;

    /// <summary>
    /// The equally weighted markets whose mean is the index: each live constituent's after the multipliers, or else
    /// the index's one curve. Empty once every constituent has defaulted.
    /// </summary>
    internal CreditMarket[] Names { get; }

    internal DiscountCurve Discount => Inputs.Discount;

    /// <summary>The market before the multipliers; null without constituents.</summary>
    internal IndexMarket? Intrinsic => Constituents is null ? null : new(Inputs, Constituents, multipliers: null);

    private CreditMarket[]? Constituents { get; }

    /// <summary>The market in which one constituent has another curve, and the multipliers are kept.</summary>
    public IndexMarket WithConstituent(int position, CreditMarket moved) => new(
        Inputs,
        [.. Constituents![..position], moved, .. Constituents[(position + 1)..]],
        Multipliers,
        [.. Names[..position], Adjusted(moved), .. Names[(position + 1)..]]);

    /// <summary>The market just after some constituents have defaulted, in which the multipliers are kept.</summary>
    public IndexMarket AfterDefaultOf(params int[] positions)
    {
        var defaulted = positions.ToHashSet();
        CreditMarket[] Survivors(CreditMarket[] all) => [.. all.Where((_, position) => !defaulted.Contains(position))];

        var defaults = positions.Select(position => IndexDefault.Now(Names[position].Recovery.Mean));
        var inputs = Inputs with { Defaults = [.. Inputs.Defaults, .. defaults] };
        return new IndexMarket(inputs, Survivors(Constituents!), Multipliers, Survivors(Names));
    }

    /// <summary>A constituent's market after the multipliers.</summary>
    internal CreditMarket Adjusted(CreditMarket constituent) => Adjust(constituent, Multipliers);

    /// <summary>The present values of a spot or forward swap's protection leg and risky annuity.</summary>
    internal (double Protection, double Annuity) Legs(CdsSchedule schedule)
    {
        var protection = schedule.ProtectionLeg;
        var annuity = schedule.RiskyAnnuity;
        return (
            Mean(name => name.LossGivenDefault * LegPricer.PresentValue(protection, Discount, name.Survival)),
            Mean(name => LegPricer.PresentValue(annuity, Discount, name.Survival)));
    }

    /// <summary>The present value of a spot or forward swap at the index's coupon, to the protection buyer.</summary>
    internal double BuyersValue(CdsSchedule schedule)
    {
        var (protection, annuity) = Legs(schedule);
        return protection - Inputs.Coupon * annuity;
    }

    /// <summary>The loss that is expected between today and a time, not discounted.</summary>
    internal double ExpectedLoss(double time) =>
        Mean(name => name.LossGivenDefault * name.Survival.DefaultProbability(time));

    private static CreditMarket Adjust(CreditMarket constituent, PiecewiseConstant? multipliers) => multipliers is null
        ? constituent
        : constituent with { Survival = ((HazardCurve)constituent.Survival).ScaledBy(multipliers) };

    private double Mean(Func<CreditMarket, double> value) => Names.Length == 0 ? 0 : Names.Average(value);
}
