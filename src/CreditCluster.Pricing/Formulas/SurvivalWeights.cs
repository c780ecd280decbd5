using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using MathNet.Numerics.Integration;

namespace CreditCluster.Pricing.Formulas;

/// <summary>One term of a leg's value: <paramref name="Weight"/> × Q(<paramref name="Time"/>).</summary>
/// <param name="RateLoading">
/// The fall in the weight for each unit by which the short rate at the term's time exceeds today's forward rate.
/// </param>
internal readonly record struct SurvivalWeight(double Time, double Weight, double RateLoading = 0);

/// <summary>
/// Writes a leg's value as a weighted sum of survival probabilities, Σ weight × Q(time). This one form serves for a
/// smooth survival curve, for survival along a Monte Carlo path, and for survival given the state at an option's
/// expiry.
/// </summary>
/// <remarks>
/// For an amount f paid at default and a discount factor D, integration by parts gives
/// ∫f D (−dQ) = [−f D Q] + ∫(f′ − r f) D Q dt, which needs no default density. The integral is taken by Gauss-Legendre
/// quadrature between the curves' knots, and each piece is halved until halving makes no difference.
/// </remarks>
internal sealed class SurvivalWeights
{
    private const double Tolerance = 1e-13;

    /// <summary>A relative difference below this, if halving does not shrink it, is the curve's own rounding.</summary>
    private const double RoundingTolerance = 1e-7;

    /// <summary>
    /// The number of halvings between two knots before <see cref="RoundingTolerance"/> may apply. Until a fast decay is
    /// resolved, halving does not shrink its error either, so the error could be mistaken for rounding.
    /// </summary>
    private const int StrictHalvings = 24;

    private const double MinPieceLength = 1e-7;

    /// <summary>
    /// A piece is halved if survival falls across it by more than this factor, since all its nodes might lie beyond the
    /// fall.
    /// </summary>
    private const double MaxFallFactor = 50;

    /// <summary>The rule is tried on spans of this many pieces, such as premium periods, until it fails.</summary>
    private const double PiecesPerSpan = 6.5;

    private static readonly GaussLegendreRule Rule = new(0, 1, 6);

    private readonly List<SurvivalWeight> terms = [];
    private readonly DiscountCurve discount;
    private readonly SurvivalCurve shape;

    /// <summary>The time at which the leg's last accrual ends.</summary>
    private readonly double end;

    private int halvings;
    private bool hasSpanFailed;

    /// <summary>
    /// The end of the last piece, unless it was halved or ends at a knot. A span starts only there, since its nodes
    /// could miss a fast decay that follows a knot.
    /// </summary>
    private double smoothAt = double.NaN;

    /// <summary>The latest span on which the rule was found accurate. It is then accurate on any part of it.</summary>
    private (double From, double To) resolved;

    private SurvivalWeights(DiscountCurve discount, SurvivalCurve shape, double end)
    {
        this.end = end;
        this.discount = discount;
        this.shape = shape;
    }

    /// <summary>The terms of a leg's value.</summary>
    /// <param name="shape">
    /// The survival curve that decides where the quadrature nodes go. The weights suit any curve that is as smooth.
    /// </param>
    public static List<SurvivalWeight> Of(Leg leg, DiscountCurve discount, SurvivalCurve shape)
    {
        var weights = new SurvivalWeights(discount, shape, leg.Accruals is [.., var last] ? last.To : 0);
        foreach (var payment in leg.Payments)
        {
            var discounted = payment.Amount * discount.DiscountFactor(payment.PaymentTime);
            weights.terms.Add(new(payment.ObservationTime, discounted));
        }

        foreach (var accrual in leg.Accruals)
            weights.AddAccrual(accrual);

        return weights.terms;
    }

    /// <summary>
    /// Writes a leg's value on a path as Σ c × w(date), where w is the path's survival probability divided by the
    /// curve's. Between the dates, w is interpolated linearly.
    /// </summary>
    /// <param name="dates">Increasing times that span the leg.</param>
    /// <returns>The coefficient c of each date.</returns>
    public static double[] OnDates(Leg leg, CreditMarket market, ReadOnlySpan<double> dates)
    {
        var coefficients = new double[dates.Length];
        foreach (var (time, weight, _) in Of(leg, market.Discount, market.Survival))
        {
            var value = weight * market.Survival.Probability(time);
            var found = dates.BinarySearch(time);
            if (found >= 0)
            {
                coefficients[found] += value;
                continue;
            }

            var after = Math.Clamp(~found, 1, dates.Length - 1);
            var fraction = (time - dates[after - 1]) / (dates[after] - dates[after - 1]);
            coefficients[after - 1] += (1 - fraction) * value;
            coefficients[after] += fraction * value;
        }

        return coefficients;
    }

    /// <summary>Adds the two boundary terms of the integration by parts, and then the integral's terms.</summary>
    private void AddAccrual(Accrual accrual)
    {
        terms.Add(new(accrual.From, accrual.AtDefault * discount.DiscountFactor(accrual.From)));
        terms.Add(new(accrual.To, -accrual.DueOnDefault(accrual.To) * discount.DiscountFactor(accrual.To)));

        double? negligible = null;
        var from = accrual.From;
        while (from < accrual.To)
        {
            var nextKnot = Math.Min(discount.ForwardRates.KnotAfter(from), shape.KnotAfter(from));
            var to = Math.Min(accrual.To, nextKnot);
            halvings = 0;
            if (IsResolved(from, to, Math.Min(nextKnot, end)))
            {
                AddTerms(accrual, from, to);
            }
            else
            {
                negligible ??= Tolerance * RiskyDiscount(accrual.From);
                var whole = IntegrateRiskyDiscount(from, to);
                AddPiece(accrual, from, to, whole, negligible.Value, double.PositiveInfinity);
            }

            smoothAt = halvings == 0 && to < nextKnot ? to : double.NaN;
            from = to;
        }
    }

    /// <summary>Whether the rule is accurate on a span of several pieces, so that this one needs no test.</summary>
    /// <param name="limit">The time up to which the curves are smooth.</param>
    private bool IsResolved(double from, double to, double limit)
    {
        if (resolved.From <= from && to <= resolved.To)
            return true;

        var spanEnd = Math.Min(from + PiecesPerSpan * (to - from), limit);
        if (from != smoothAt || hasSpanFailed || spanEnd - from < 1.5 * (to - from))
            return false;

        var middle = (from + spanEnd) / 2;
        var whole = IntegrateRiskyDiscount(from, spanEnd);
        var difference = IntegrateRiskyDiscount(from, middle) + IntegrateRiskyDiscount(middle, spanEnd) - whole;
        hasSpanFailed = Math.Abs(difference) > Tolerance * whole
            || RiskyDiscount(from) > MaxFallFactor * RiskyDiscount(spanEnd);
        if (!hasSpanFailed)
            resolved = (from, spanEnd);

        return !hasSpanFailed;
    }

    /// <summary>Adds the quadrature terms of one piece or, if the rule is inaccurate there, of its halves.</summary>
    /// <param name="whole">The rule's integral of the risky discount factor over the whole piece.</param>
    /// <param name="negligible">The size below which a risky discount factor does not matter.</param>
    /// <param name="parentDifference">The difference that halving made to the piece of which this is a half.</param>
    private void AddPiece(
        Accrual accrual, double from, double to, double whole, double negligible, double parentDifference)
    {
        var middle = (from + to) / 2;
        var left = IntegrateRiskyDiscount(from, middle);
        var right = IntegrateRiskyDiscount(middle, to);
        var difference = Math.Abs(left + right - whole);
        var isConverging = difference < parentDifference / 16;
        var tolerance = halvings < StrictHalvings || isConverging ? Tolerance : RoundingTolerance;
        var isInexact = difference > Math.Max(negligible * (to - from), tolerance * whole);
        var isSteep = RiskyDiscount(from) > Math.Max(negligible, MaxFallFactor * RiskyDiscount(to));
        if ((isInexact || isSteep) && to - from > MinPieceLength)
        {
            halvings++;
            AddPiece(accrual, from, middle, left, negligible, difference);
            AddPiece(accrual, middle, to, right, negligible, difference);
            return;
        }

        AddTerms(accrual, from, to);
    }

    private void AddTerms(Accrual accrual, double from, double to)
    {
        var forwardRate = discount.ForwardRates.ValueAfter(from);
        for (var i = 0; i < Rule.Order; i++)
        {
            var time = from + (to - from) * Rule.GetAbscissa(i);
            var due = accrual.DueOnDefault(time);
            var scale = (to - from) * Rule.GetWeight(i) * discount.DiscountFactor(time);
            var weight = scale * (accrual.Running + accrual.Growth - forwardRate * due);
            terms.Add(new(time, weight, RateLoading: scale * due));
        }
    }

    private double IntegrateRiskyDiscount(double from, double to)
    {
        var sum = 0.0;
        for (var i = 0; i < Rule.Order; i++)
            sum += Rule.GetWeight(i) * RiskyDiscount(from + (to - from) * Rule.GetAbscissa(i));

        return (to - from) * sum;
    }

    private double RiskyDiscount(double time) => discount.DiscountFactor(time) * shape.Probability(time);
}
