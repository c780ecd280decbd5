using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using MathNet.Numerics.RootFinding;
using static System.FormattableString;

namespace CreditCluster.Pricing.Market;

/// <summary>
/// The upfront of an index swap as a function of the quoted spread at which it trades on its start date: with a flat
/// hazard rate from then on, the index's coupon and recovery, and today's forward rates. It is for one thread.
/// </summary>
/// <remarks>
/// The upfront is (spread − coupon) × annuity. A flat hazard rate gives both the spread and the annuity, so the
/// annuity is tabulated at chosen hazard rates and interpolated in the spread, and no hazard rate is solved for.
/// Pieces of the table are built when they are first needed. Their nodes depend on the swap alone, so no value depends
/// on what was asked before.
/// </remarks>
internal sealed class UpfrontCurve
{
    /// <summary>The table ends at this hazard rate, where default is as good as immediate.</summary>
    private const double MaxHazard = 1e8;

    /// <summary>The hazard rate times the swap's length where the first piece ends. Later ones double it.</summary>
    private const double FirstPieceEnd = 2;

    private readonly IndexInputs index;
    private readonly CdsSchedule swap;
    private readonly Leg protectionLeg;
    private readonly Leg riskyAnnuity;
    private readonly double settlementDiscount;

    /// <summary>No default before the swap starts. The hazard rate after that is replaced in each valuation.</summary>
    private readonly HazardCurve survivalToStart;

    private readonly List<AnnuityPiece> pieces = [];
    private double tabulatedHazard;

    public UpfrontCurve(IndexInputs index, CdsSchedule swap)
    {
        this.index = index;
        this.swap = swap;
        protectionLeg = swap.ProtectionLeg;
        riskyAnnuity = swap.RiskyAnnuity;
        settlementDiscount = index.Discount.DiscountFactor(swap.SettlementTime);
        survivalToStart = new HazardCurve(
            swap.Start > 0 ? PiecewiseConstant.Of([(swap.Start, 0), (double.PositiveInfinity, 0)]) : 0);
    }

    /// <summary>The upfront at a spread of 0.</summary>
    public double Lowest => At(0);

    /// <summary>The upfront at a spread of 0 or more. It is constant beyond that of an immediate default.</summary>
    public double At(double spread)
    {
        for (var i = 0; HasPiece(i); i++)
        {
            if (spread <= pieces[i].LastSpread)
                return Upfront(pieces[i], spread);
        }

        return Upfront(pieces[^1], pieces[^1].LastSpread);
    }

    /// <summary>The spread that gives an upfront: 0 if all give more, and infinity if all give less.</summary>
    /// <exception cref="PricingException">Two spreads give the upfront.</exception>
    public double SpreadAt(double upfront)
    {
        if (upfront <= Lowest)
            return 0;

        for (var i = 0; HasPiece(i); i++)
        {
            if (upfront < Upfront(pieces[i], pieces[i].LastSpread))
                return Solve(pieces[i], upfront);
        }

        return double.PositiveInfinity;
    }

    private double Solve(AnnuityPiece piece, double upfront)
    {
        double Excess(double spread) => Upfront(piece, spread) - upfront;

        // At rates below −coupon/(1 − recovery), the upfront peaks and then falls to that of an immediate default.
        var immediateLoss = (1 - index.Recovery) * index.Discount.DiscountFactor(swap.Start) / settlementDiscount;
        if (upfront > 0.99 * immediateLoss && upfront >= At(double.PositiveInfinity))
            throw NoSingleSpread(upfront);

        if (Excess(piece.FirstSpread) >= 0)
            return piece.FirstSpread;

        return Brent.TryFindRoot(Excess, piece.FirstSpread, piece.LastSpread, 1e-15, maxIterations: 200, out var root)
            ? root
            : throw NoSingleSpread(upfront);
    }

    private static PricingException NoSingleSpread(double upfront) => new(
        "noQuotedSpread", Invariant($"no single quoted spread gives the index a price of {100 * (1 - upfront):G6}"));

    private double Upfront(AnnuityPiece piece, double spread) => (spread - index.Coupon) * piece.Annuity(spread);

    /// <summary>Builds the next piece if it is the one asked for, and the table has not ended.</summary>
    private bool HasPiece(int position)
    {
        if (position == pieces.Count && tabulatedHazard < MaxHazard)
            AddPiece();

        return position < pieces.Count;
    }

    private void AddPiece()
    {
        var lastHazard = pieces.Count == 0 ? FirstPieceEnd / (swap.Maturity - swap.Start) : 2 * tabulatedHazard;
        var hazards = AnnuityPiece.Nodes(tabulatedHazard, lastHazard);
        var protections = ValuesAtSettlement(protectionLeg, hazards);
        var annuities = ValuesAtSettlement(riskyAnnuity, hazards);
        var spreads = new double[hazards.Length];
        for (var i = 0; i < spreads.Length; i++)
        {
            spreads[i] = (1 - index.Recovery) * protections[i] / annuities[i];
            if (!(annuities[i] > 0) || (i > 0 && !(spreads[i] > spreads[i - 1])))
            {
                throw new PricingException(
                    "noQuotedSpread",
                    "the underlying swap has no quoted spread: at these interest rates and this recovery, its par " +
                    "spread does not rise with the hazard rate");
            }
        }

        pieces.Add(new AnnuityPiece(spreads, annuities));
        tabulatedHazard = lastHazard;
    }

    private double[] ValuesAtSettlement(Leg leg, double[] hazards)
    {
        using var terms = LegTerms.Rent();
        terms.Add(leg, index.Discount, survivalToStart);
        var values = new double[hazards.Length];
        for (var i = 0; i < values.Length; i++)
        {
            terms.SetHazard(hazards[i]);
            values[i] = terms.PresentValue() / settlementDiscount;
        }

        return values;
    }
}
