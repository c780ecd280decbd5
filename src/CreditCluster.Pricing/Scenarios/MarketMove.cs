using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>What one scenario does to one issuer or index. It maps quotes to quotes, and builds no curve.</summary>
public sealed record MarketMove
{
    public static MarketMove None { get; } = new();

    /// <summary>The move of every spread, unless there are <see cref="PointMoves"/>.</summary>
    public SpreadMove Spreads { get; init; } = SpreadMove.None;

    /// <summary>One move for each quote in order of maturity, or for each piece of a given hazard rate.</summary>
    public ReadOnlyMemory<SpreadMove> PointMoves { get; init; }

    /// <summary>What is added to every continuously compounded zero rate.</summary>
    public double RateShift { get; init; }

    public double RecoveryShift { get; init; }

    /// <summary>The factor on the model's volatility.</summary>
    public double VolatilityFactor { get; init; } = 1;

    /// <summary>True if the issuer defaults now. Its spreads and its volatility then play no part.</summary>
    public bool Defaults { get; init; }

    public bool MovesSpreads
    {
        get
        {
            foreach (var move in PointMoves.Span)
            {
                if (!move.IsNone)
                    return true;
            }

            return PointMoves.IsEmpty && !Spreads.IsNone;
        }
    }

    /// <summary>False if the issuer's discount curve, recovery and hazard curve all stay as they are.</summary>
    public bool MovesCurves => RateShift != 0 || RecoveryShift != 0 || MovesSpreads;

    public bool IsNone => !MovesCurves && VolatilityFactor == 1 && !Defaults;

    /// <summary>The move of the quote, or the piece of a given hazard rate, at a position.</summary>
    public SpreadMove MoveOf(int point) => PointMoves.IsEmpty ? Spreads : PointMoves.Span[point];

    public DiscountCurve Apply(DiscountCurve discount) => RateShift == 0 ? discount : discount.ShiftedBy(RateShift);

    public Recovery Apply(Recovery recovery) => RecoveryShift == 0 ? recovery : recovery.ShiftedBy(RecoveryShift);

    /// <summary>The model with its volatility moved; the same object if that changes nothing.</summary>
    public CreditModel Apply(CreditModel model) =>
        VolatilityFactor == 1 ? model : model.WithVolatilityTimes(VolatilityFactor) ?? model;

    /// <summary>The moved inputs of an issuer's curve.</summary>
    /// <exception cref="PricingException">An upfront has no quoted spread, or a hazard rate turns negative.</exception>
    public CurveInputs Apply(CurveInputs inputs) => inputs with
    {
        Discount = Apply(inputs.Discount),
        Recovery = Apply(inputs.Recovery),
        Quotes = Apply(inputs.Quotes, inputs.Discount, inputs.Recovery.Mean),
        Hazard = inputs.Hazard is not null && MovesSpreads ? MoveHazard(inputs) : inputs.Hazard,
    };

    /// <summary>The moved quotes, given today's discount curve and recovery.</summary>
    /// <exception cref="PricingException">An upfront has no quoted spread.</exception>
    public CdsQuote[] Apply(CdsQuote[] quotes, DiscountCurve discount, double recovery) =>
        [.. quotes.Select((quote, position) => Apply(quote, position, discount, recovery))];

    /// <summary>
    /// One moved quote. An upfront moves as its quoted spread at today's rates and recovery, and it is that moved
    /// upfront which is kept when the rates or the recovery move.
    /// </summary>
    /// <exception cref="PricingException">An upfront has no quoted spread.</exception>
    internal CdsQuote Apply(CdsQuote quote, int position, DiscountCurve discount, double recovery)
    {
        var move = MoveOf(position);
        if (move.IsNone)
            return quote;

        if (quote.IsParSpread)
            return quote with { Spread = move.Apply(quote.Spread) };

        var moved = quote.AsQuotedSpread(move.Apply(quote.QuotedSpreadOn(discount, recovery)));
        return quote.QuotedSpread is null ? quote with { Upfront = moved.UpfrontOn(discount, recovery) } : moved;
    }

    /// <summary>A given hazard rate moves as the spread that it stands for: itself times 1 − recovery.</summary>
    private HazardCurve MoveHazard(CurveInputs inputs)
    {
        var lossGivenDefault = 1 - inputs.Recovery.Mean;
        double Moved(double hazard, int piece)
        {
            var (factor, shift) = MoveOf(piece);
            var moved = factor * hazard + (shift == 0 ? 0 : shift / lossGivenDefault);
            if (!(moved <= HazardBootstrap.MaxHazard))
                throw new PricingException("noHazard", "the move takes its hazard rate past any that can be valued");

            if (moved >= 0 || inputs.NegativeHazard == NegativeHazard.Allow)
                return moved;

            return inputs.NegativeHazard == NegativeHazard.Zero
                ? 0
                : throw new PricingException("negativeHazard", "the move makes its hazard rate negative");
        }

        var given = inputs.Hazard!.Hazard;
        return new HazardCurve(given.WithValues([.. given.Pieces.Select(piece => piece.Value).Select(Moved)]));
    }
}
