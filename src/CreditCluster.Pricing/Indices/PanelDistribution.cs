using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CreditCluster.Pricing.Indices;

/// <summary>
/// The distribution of a sum of independent amounts on a lattice, in all the states of a panel at once. It is built up
/// one name at a time (Andersen, Sidenius and Basu, 2003), and its negligible ends are dropped.
/// </summary>
internal sealed class PanelDistribution
{
    private const double NegligibleProbability = 1e-16;

    private Vector512<double>[] buffer = new Vector512<double>[1];

    /// <summary>The place in the buffer of the first point that is kept.</summary>
    private int offset;

    private int length;

    /// <summary>The number of units at the first of the <see cref="Probabilities"/>.</summary>
    public int Start { get; private set; }

    /// <summary>The probabilities of consecutive points; never empty.</summary>
    public ReadOnlySpan<Vector512<double>> Probabilities => buffer.AsSpan(offset, length);

    /// <summary>Makes this the distribution of the sum over no names.</summary>
    public void Reset() => Allocate(start: 0, count: 1)[0] = Vector512<double>.One;

    public void CopyFrom(PanelDistribution source) =>
        source.Probabilities.CopyTo(Allocate(source.Start, source.length));

    /// <summary>Makes this the distribution of another one's sum and one more name's amount.</summary>
    /// <param name="p">The name's default probability in each state.</param>
    /// <param name="points">The number of the lattice's points that are needed. Greater sums are dropped.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Convolve(PanelDistribution source, Vector512<double> p, LatticeStep step, int points)
    {
        var before = source.Probabilities;
        var after = Allocate(source.Start, Math.Min(before.Length + step.Reach, points - source.Start));
        var survives = Vector512<double>.One - p;
        var addsUnits = p * (1 - step.Fraction);
        var units = step.Units;
        for (var i = 0; i < Math.Min(units, before.Length); i++)
            after[i] = survives * before[i];

        for (var i = units; i < before.Length; i++)
            after[i] = survives * before[i] + addsUnits * before[i - units];

        for (var i = before.Length; i < after.Length; i++)
            after[i] = i >= units && i - units < before.Length ? addsUnits * before[i - units] : Vector512<double>.Zero;

        if (step.Fraction > 0)
        {
            var addsOneMore = p * step.Fraction;
            for (var i = units + 1; i < after.Length; i++)
                after[i] += addsOneMore * before[i - units - 1];
        }

        DropNegligibleEnds();
    }

    /// <summary>The expectation, in each state, of a function of the sum plus some units.</summary>
    /// <param name="function">The function's values at the lattice's points from 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector512<double> Expect(Vector512<double>[] function, int addedUnits = 0)
    {
        var probabilities = Probabilities;
        var values = function.AsSpan(Start + addedUnits, probabilities.Length);
        var sum = Vector512<double>.Zero;
        for (var i = 0; i < probabilities.Length; i++)
            sum += probabilities[i] * values[i];

        return sum;
    }

    /// <summary>The probability, in each state, of the points that have not been dropped.</summary>
    public Vector512<double> TotalProbability()
    {
        var sum = Vector512<double>.Zero;
        foreach (var probability in Probabilities)
            sum += probability;

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DropNegligibleEnds()
    {
        var negligible = Vector512.Create(NegligibleProbability);
        while (length > 1 && Vector512.LessThanAll(buffer[offset + length - 1], negligible))
            length--;

        while (length > 1 && Vector512.LessThanAll(buffer[offset], negligible))
        {
            offset++;
            Start++;
            length--;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector512<double>> Allocate(int start, int count)
    {
        if (buffer.Length < count)
            buffer = new Vector512<double>[count + count / 2];

        Start = start;
        offset = 0;
        length = count;
        return buffer.AsSpan(0, count);
    }
}
