using System.Buffers;
using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static CreditCluster.Pricing.Scenarios.ScenarioColumns;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>
/// Bootstraps one issuer's hazard rates with one scenario in each lane. It solves the equations of
/// <see cref="HazardBootstrap"/> for the quotes that <see cref="MarketMove"/> gives, and fills the columns' hazard
/// rates. Where <see cref="LaneQuote{T}"/> finds no rate, that piece and all later ones are NaN.
/// </summary>
/// <param name="today">Today's curve, which has one piece for each quote.</param>
/// <param name="moves">The move in each column, or null where there is nothing to solve.</param>
internal sealed class LaneBootstrap(CurveInputs inputs, HazardCurve today, MarketMove?[] moves, ScenarioColumns columns)
    : IKernel<ScenarioColumns>
{
    public ScenarioColumns Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var rented = ArrayPool<double>.Shared.Rent(2 * columns.Count);
        var spreads = rented.AsSpan(0, columns.Count);
        var upfronts = rented.AsSpan(columns.Count, columns.Count);
        for (var piece = 0; piece < inputs.Quotes.Length; piece++)
        {
            var quote = inputs.Quotes[piece];
            using var steps = new SwapSteps(quote.Schedule, inputs.Discount, today.Hazard);
            if (quote.IsParSpread)
            {
                MoveSpreads(piece, quote.Spread, spreads);
                upfronts.Clear();
            }
            else
            {
                ValueUpfronts<T>(piece, steps.All, spreads, upfronts);
                FillCoupons(quote.Spread, spreads);
            }

            Solve(piece, steps, Vectors<T>(spreads), Vectors<T>(upfronts));
        }

        ArrayPool<double>.Shared.Return(rented);
        return columns;
    }

    /// <summary>Fills a row with a quote's moved spread, and with NaN where there is nothing to solve.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void MoveSpreads(int piece, double spread, Span<double> row)
    {
        for (var column = 0; column < row.Length; column++)
            row[column] = moves[column] is { } move ? move.MoveOf(piece).Apply(spread) : double.NaN;
    }

    /// <summary>Fills a row with a fixed coupon, and with NaN where there is nothing to solve.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void FillCoupons(double coupon, Span<double> row)
    {
        for (var column = 0; column < row.Length; column++)
            row[column] = moves[column] is null ? double.NaN : coupon;
    }

    /// <summary>Fills a row with the present value of the upfront of a quote that is not a par spread.</summary>
    /// <param name="spreads">A row for scratch.</param>
    [MethodImpl(AggressiveOptimization)]
    private void ValueUpfronts<T>(int piece, ReadOnlySpan<SwapStep> steps, Span<double> spreads, Span<double> upfronts)
        where T : unmanaged, ILanes<T>
    {
        var quote = inputs.Quotes[piece];
        MoveSpreads(piece, QuotedSpreadOf(quote), spreads);
        var length = quote.Schedule.Maturity - quote.Schedule.Start;
        for (var i = 0; i < columns.Count / T.Count; i++)
        {
            var spread = Vectors<T>(spreads)[i];
            var rateShift = Vectors<T>(columns.RateShifts)[i];
            var lossGivenDefault = Vectors<T>(columns.LossesGivenDefault)[i];
            var atPar = new LaneQuote<T>(spread, upfront: 0, lossGivenDefault, rateShift);
            var flatHazard = atPar.Solve(LaneLegs<T>.Today, steps, length, firstGuess: spread / lossGivenDefault);
            var legs = LaneLegs<T>.Today.After(steps, flatHazard, rateShift);
            Vectors<T>(upfronts)[i] = legs.BuyersValue(lossGivenDefault, quote.Spread);
        }

        if (quote is not { Upfront: { } upfront, QuotedSpread: null })
            return;

        // An upfront whose spread does not move stays as it is, even if rates or the recovery move.
        var settlement = quote.Schedule.SettlementTime;
        var valueToday = upfront * inputs.Discount.DiscountFactor(settlement);
        for (var column = 0; column < upfronts.Length; column++)
        {
            if (moves[column] is { } move && move.MoveOf(piece).IsNone)
                upfronts[column] = valueToday * Elementary.Exp(-move.RateShift * settlement);
        }
    }

    /// <summary>Today's quoted spread, or NaN if there is none.</summary>
    private double QuotedSpreadOf(CdsQuote quote)
    {
        try
        {
            return quote.QuotedSpreadOn(inputs.Discount, inputs.Recovery.Mean);
        }
        catch (PricingException)
        {
            return double.NaN;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Solve<T>(int piece, SwapSteps steps, Span<T> coupons, Span<T> upfronts)
        where T : unmanaged, ILanes<T>
    {
        var schedule = inputs.Quotes[piece].Schedule;
        var todaysPiece = today.Hazard.IntegratedPieces[piece];
        var length = schedule.Maturity - Math.Max(schedule.Start, todaysPiece.From);
        var earlyCount = steps.CountBefore(piece);
        var hazards = Vectors<T>(columns.Hazards);
        var stride = coupons.Length;
        for (var i = 0; i < stride; i++)
        {
            ref var hazard = ref hazards[piece * stride + i];
            hazard = double.NaN;
            if (!T.Any(coupons[i] < double.PositiveInfinity))
                continue;

            var rateShift = Vectors<T>(columns.RateShifts)[i];
            var quote = new LaneQuote<T>(coupons[i], upfronts[i], Vectors<T>(columns.LossesGivenDefault)[i], rateShift);
            var early = LaneLegs<T>.Today.After(steps.All[..earlyCount], hazards[i..], stride, rateShift);
            hazard = quote.Solve(early, steps.All[earlyCount..], length, firstGuess: todaysPiece.Value);
        }
    }
}
