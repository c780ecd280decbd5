using System.Buffers;
using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// The payoffs of the legs on one layer of a basket, such as a tranche. Each share of the layer gets what a single-name
/// leg would pay if its issuer defaulted at the time when that share is written down.
/// </summary>
internal sealed class LayerPayoff(Layer layer, Leg[] legs, DiscountCurve discount)
{
    /// <summary>The greatest number of legs in one payoff, which is as many as a swap has.</summary>
    private const int MaxLegs = 3;

    private readonly LegsByDefaultTime legValues = new(legs, discount);

    public Layer Layer => layer;

    /// <summary>The number of values on each path: one for each leg.</summary>
    public int Rows { get; } = legs.Length;

    /// <summary>The payoffs of the claims, in order. Consecutive claims on the same layer share one payoff.</summary>
    public static LayerPayoff[] Of(LayerLeg[] claims, DiscountCurve discount)
    {
        var count = claims.Take(MaxLegs).TakeWhile(claim => claim.Layer == claims[0].Layer).Count();
        if (count == 0)
            return [];

        var first = new LayerPayoff(claims[0].Layer, Array.ConvertAll(claims[..count], claim => claim.Leg), discount);
        return [first, .. Of(claims[count..], discount)];
    }

    /// <summary>Fills one row for each leg with its present value on each path.</summary>
    /// <remarks>The legs are on what the prior defaults leave.</remarks>
    public void Evaluate(DefaultColumns defaults, ReadOnlySpan<Row> values)
    {
        var outstanding = layer.OutstandingAfter(defaults.Prior);
        for (var leg = 0; leg < Rows; leg++)
            values[leg].Values.Fill(outstanding * WithoutDefault(leg));

        if (outstanding == 0)
            return;

        var hits = ArrayPool<int>.Shared.Rent(defaults.Count + IndexList.MaskLength);
        var shares = ArrayPool<double>.Shared.Rent(defaults.Count + 1);
        var count = layer.FindWriteDowns(defaults, hits, shares);
        AddWriteDowns(defaults, hits.AsSpan(0, count), shares, values[..Rows]);
        ArrayPool<int>.Shared.Return(hits);
        ArrayPool<double>.Shared.Return(shares);
    }

    /// <summary>A leg's present value if nothing is written down.</summary>
    public double WithoutDefault(int leg) => legValues.WithoutDefault[leg];

    /// <summary>Finds for each time what a write-down of the whole layer would add to a leg's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillEffects(int leg, ReadOnlySpan<double> times, Span<double> effects)
    {
        for (var i = 0; i < times.Length; i++)
            effects[i] = legValues.EffectsAt(times[i])[leg];
    }

    /// <param name="hits">The indices of the defaults that write the layer down.</param>
    /// <param name="shares">The share of the layer that each of those writes down.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWriteDowns(DefaultColumns defaults, ReadOnlySpan<int> hits, double[] shares, ReadOnlySpan<Row> sums)
    {
        // The lanes that have no leg go to a scratch row, so that the loop needs no branch.
        using var unused = new BorrowedRow();
        var first = sums[0].Values;
        var second = (sums.Length > 1 ? sums[1] : unused.Row).Values;
        var third = (sums.Length > 2 ? sums[2] : unused.Row).Values;
        var paths = defaults.Paths;
        var times = defaults.Times.AsSpan(0, paths.Length);
        var hitShares = shares.AsSpan(0, hits.Length);
        ref readonly var piece = ref legValues.PieceAt(0);
        for (var hit = 0; hit < hits.Length; hit++)
        {
            var path = paths[hits[hit]];
            var time = times[hits[hit]];

            // The defaults are nearly in order of time, so the piece seldom changes.
            if (time < piece.Start || time >= piece.End)
                piece = ref legValues.PieceAt(time);

            var effects = hitShares[hit] * piece.EffectsAt(time);
            first[path] += effects[0];
            second[path] += effects[1];
            third[path] += effects[2];
        }
    }
}
