using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CreditCluster.Pricing.Claims;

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
