using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
/// rates. Where <see cref="HazardSearch{T}"/> finds no rate, that piece and all later ones are NaN.
/// </summary>
/// <param name="today">Today's curve, which has one piece for each quote.</param>
/// <param name="moves">The move in each column, or null where there is nothing to solve.</param>
internal sealed class LaneBootstrap(CurveInputs inputs, HazardCurve today, MarketMove?[] moves, ScenarioColumns columns)
    : IKernel<ScenarioColumns>
{
    public ScenarioColumns Run<T>()
        where T : unmanaged, ILanes<T>
    {
        using var search = new HazardSearch<T>(columns);
        using var early = new LaneLegs<T>(columns);
        List<SwapStep> earlySteps = [];
        for (var piece = 0; piece < inputs.Quotes.Length; piece++)
        {
            var quote = inputs.Quotes[piece];
            using var steps = new SwapSteps(quote.Schedule, inputs.Discount, today.Hazard);
            var earlyCount = steps.CountBefore(piece);
            Extend(early, earlySteps, steps.All[..earlyCount]);
            if (quote.IsParSpread)
            {
                SetParSpreads(search, piece, quote.Spread);
            }
            else
            {
                SetUpfronts(search, piece, steps.All);
                search.Coupons.Fill(quote.Spread);
            }

            SetGuesses(search.Guesses, piece, today.Hazard.IntegratedPieces[piece].Value);
            search.Solve(early, steps.All[earlyCount..], columns.HazardRow(piece));
        }

        return columns;
    }

    /// <summary>
    /// Makes the legs those of the wanted steps. Quotes mostly have their early coupon periods in common, and the steps
    /// that the legs already hold are then not valued again.
    /// </summary>
    private static void Extend<T>(LaneLegs<T> legs, List<SwapStep> held, ReadOnlySpan<SwapStep> wanted)
        where T : unmanaged, ILanes<T>
    {
        if (!wanted.StartsWith(CollectionsMarshal.AsSpan(held)))
        {
            legs.Restart();
            held.Clear();
        }

        var further = wanted[held.Count..];
        legs.Add(further);
        held.AddRange(further);
    }

    /// <summary>Sets the search to a quote of a moved par spread.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SetParSpreads<T>(HazardSearch<T> search, int piece, double spread)
        where T : unmanaged, ILanes<T>
    {
        var coupons = search.Coupons;
        for (var column = 0; column < coupons.Length; column++)
            coupons[column] = moves[column] is { } move ? move.MoveOf(piece).Apply(spread) : double.NaN;

        search.Upfronts.Clear();
    }

    /// <summary>A first guess is a hazard rate of today, moved as the spread that it stands for.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SetGuesses(Span<double> guesses, int piece, double hazard)
    {
        var spread = hazard * (1 - inputs.Recovery.Mean);
        for (var column = 0; column < guesses.Length; column++)
        {
            guesses[column] = moves[column] is { } move
                ? Math.Max(move.MoveOf(piece).Apply(spread) / columns.LossesGivenDefault[column], 0)
                : double.NaN;
        }
    }

    /// <summary>Sets the search's upfronts to those of a quote that is not a par spread.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SetUpfronts<T>(HazardSearch<T> search, int piece, ReadOnlySpan<SwapStep> steps)
        where T : unmanaged, ILanes<T>
    {
        var quote = inputs.Quotes[piece];
        var quotedSpread = QuotedSpreadOf(quote);
        using var legs = new LaneLegs<T>(columns);
        using var flatHazards = new LaneRows<T>(rows: 1, columns);
        SetParSpreads(search, piece, quotedSpread);
        SetGuesses(search.Guesses, piece, quotedSpread / (1 - inputs.Recovery.Mean));
        search.Solve(legs, steps, flatHazards.Numbers(0));
        legs.Add(steps, flatHazards[0]);

        var upfronts = Vectors<T>(search.Upfronts);
        var losses = Vectors<T>(columns.LossesGivenDefault);
        for (var i = 0; i < upfronts.Length; i++)
            upfronts[i] = losses[i] * legs.Protections[i] - quote.Spread * legs.Annuities[i];

        if (quote.QuotedSpread is null)
            KeepUpfronts(search.Upfronts, piece);
    }

    /// <summary>
    /// Corrects the columns in which a quoted upfront is not what its quoted spread gives in that column: the spread
    /// does not move, or the rates or the recovery do.
    /// </summary>
    private void KeepUpfronts(Span<double> upfronts, int piece)
    {
        var settlement = inputs.Quotes[piece].Schedule.SettlementTime;
        var discountFactor = inputs.Discount.DiscountFactor(settlement);
        for (var column = 0; column < upfronts.Length; column++)
        {
            if (moves[column] is not { } move)
                continue;

            if (move.MoveOf(piece).IsNone || move.RateShift != 0 || move.RecoveryShift != 0)
            {
                var movedFactor = discountFactor * Elementary.Exp(-move.RateShift * settlement);
                upfronts[column] = movedFactor * UpfrontAfter(move, piece);
            }
        }
    }

    /// <summary>A quoted upfront after a move, or NaN if it has none.</summary>
    private double UpfrontAfter(MarketMove move, int piece)
    {
        try
        {
            return move.Apply(inputs.Quotes[piece], piece, inputs.Discount, inputs.Recovery.Mean).Upfront!.Value;
        }
        catch (PricingException)
        {
            return double.NaN;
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
}
