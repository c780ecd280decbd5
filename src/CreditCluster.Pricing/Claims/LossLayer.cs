using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CreditCluster.Pricing.Claims;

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
        var before = MemoryMarshal.Cast<double, EightLosses>(defaults.LossesBefore.AsSpan())[..marks.Length];
        var after = MemoryMarshal.Cast<double, EightLosses>(defaults.LossesAfter.AsSpan())[..marks.Length];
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
    private readonly record struct EightLosses(Vector256<double> Lower, Vector256<double> Upper);
}
