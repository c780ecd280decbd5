using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Claims;

/// <summary>A notional of 1 that a basket's defaults write down, such as a tranche.</summary>
internal abstract record Layer
{
    /// <summary>Fills <paramref name="shares"/> with the share of the layer that each default writes down.</summary>
    public abstract void FillWriteDowns(ReadOnlySpan<DefaultEvent> defaults, Span<double> shares);

    /// <summary>Lists the defaults of a block that write the layer down, and counts them.</summary>
    /// <param name="hits">Takes their indices. It must be long enough for an <see cref="IndexList"/> of all.</param>
    /// <param name="shares">Takes the share of each, with the bits that <see cref="FillWriteDowns"/> gives.</param>
    public abstract int FindWriteDowns(DefaultColumns defaults, Span<int> hits, Span<double> shares);

    /// <summary>The share of the layer that a basket's prior defaults write down.</summary>
    public abstract double WrittenDownBy(PriorDefaults prior);

    /// <summary>The share of the layer that a basket's prior defaults leave.</summary>
    public double OutstandingAfter(PriorDefaults prior) => 1 - WrittenDownBy(prior);
}

/// <summary>A tranche: the basket's losses between two shares of the basket's notional.</summary>
internal sealed record LossLayer(double Attachment, double Detachment) : Layer
{
    /// <summary>A loss this close to the detachment differs from it only by rounding.</summary>
    private const double LossTolerance = 1e-14;

    /// <summary>The 0–100% tranche, which takes every loss.</summary>
    public static LossLayer Whole { get; } = new(0, 1);

    /// <summary>The share of the tranche written down as the basket's loss rises from one level to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WriteDownBetween(double before, double after) => ShareOf(Attachment, Detachment, before, after);

    public override double WrittenDownBy(PriorDefaults prior) =>
        prior.Loss > Attachment && prior.Loss > Detachment - LossTolerance ? 1 : WriteDownBetween(0, prior.Loss);

    /// <summary>The share of the tranche that is left at a loss of the basket.</summary>
    public double OutstandingAfter(double loss) => 1 - WriteDownBetween(0, loss);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FillWriteDowns(ReadOnlySpan<DefaultEvent> defaults, Span<double> shares)
    {
        for (var i = 0; i < defaults.Length; i++)
            shares[i] = WriteDownBetween(defaults[i].LossBefore, defaults[i].LossAfter);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int FindWriteDowns(DefaultColumns defaults, Span<int> hits, Span<double> shares)
    {
        MarkOverlaps(defaults);
        hits = defaults.ListMarked(hits);
        var before = defaults.LossesBefore;
        var after = defaults.LossesAfter;
        var (attachment, detachment) = this;
        shares = shares[..hits.Length];
        for (var hit = 0; hit < hits.Length; hit++)
            shares[hit] = ShareOf(attachment, detachment, before[hits[hit]], after[hits[hit]]);

        return hits.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ShareOf(double attachment, double detachment, double before, double after)
    {
        var overlap = double.MinNative(after, detachment) - double.MaxNative(before, attachment);
        return double.MaxNative(overlap, 0) / (detachment - attachment);
    }

    /// <summary>Marks the defaults that end above the attachment and start below the detachment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkOverlaps(DefaultColumns defaults)
    {
        var marks = defaults.Marks;
        var before = MemoryMarshal.Cast<double, Eight>(defaults.LossesBefore.AsSpan())[..marks.Length];
        var after = MemoryMarshal.Cast<double, Eight>(defaults.LossesAfter.AsSpan())[..marks.Length];
        var from = Vector256.Create(Attachment);
        var to = Vector256.Create(Detachment);
        for (var i = 0; i < marks.Length; i++)
        {
            var lower = Vector256.GreaterThan(after[i].Lower, from) & Vector256.LessThan(before[i].Lower, to);
            var upper = Vector256.GreaterThan(after[i].Upper, from) & Vector256.LessThan(before[i].Upper, to);
            marks[i] = (byte)(lower.ExtractMostSignificantBits() | (upper.ExtractMostSignificantBits() << 4));
        }
    }

    /// <summary>The losses of as many defaults as one mask marks.</summary>
    private readonly record struct Eight(Vector256<double> Lower, Vector256<double> Upper);
}

/// <summary>A layer that only the basket's nth default writes down.</summary>
/// <param name="PaysLoss">
/// True if the write-down is the defaulting issuer's loss given default; false if it is the whole layer.
/// </param>
internal sealed record NthDefaultLayer(int N, bool PaysLoss = false) : Layer
{
    public override double WrittenDownBy(PriorDefaults prior)
    {
        if (prior.Count < N)
            return 0;

        return PaysLoss ? prior.LossesGivenDefault[N - 1] : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FillWriteDowns(ReadOnlySpan<DefaultEvent> defaults, Span<double> shares)
    {
        for (var i = 0; i < defaults.Length; i++)
            shares[i] = (defaults[i].Number == N ? 1 : 0) * (PaysLoss ? defaults[i].LossGivenDefault : 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int FindWriteDowns(DefaultColumns defaults, Span<int> hits, Span<double> shares)
    {
        var marks = defaults.Marks;
        var numbers = MemoryMarshal.Cast<int, Vector256<int>>(defaults.Numbers.AsSpan())[..marks.Length];
        var wanted = Vector256.Create(N);
        for (var i = 0; i < marks.Length; i++)
            marks[i] = (byte)Vector256.Equals(numbers[i], wanted).ExtractMostSignificantBits();

        hits = defaults.ListMarked(hits);
        var severities = defaults.LossesGivenDefault;
        for (var hit = 0; hit < hits.Length; hit++)
            shares[hit] = PaysLoss ? double.MaxNative(severities[hits[hit]], 0) : 1;

        return hits.Length;
    }
}
