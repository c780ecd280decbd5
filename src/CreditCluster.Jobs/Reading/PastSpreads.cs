using CreditCluster.Jobs.Checking;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Reading;

/// <summary>One name's past spreads as the job has them, before their tenors are matched with today's quotes.</summary>
/// <param name="Tenors">
/// For each tenor, the maturities that it may stand for: the standard contract's first, if there is one.
/// </param>
/// <param name="Source">The list of tenors in the job.</param>
internal sealed record PastSpreads(double[][] Tenors, ReadOnlyMemory<byte> Packed, int DateCount, Value Source)
{
    /// <summary>The history of a curve. A tenor takes the maturity of its point of that tenor, if any.</summary>
    public SpreadHistory For(double[] points)
    {
        // The other tenors are counted in the way that the matched ones are, so that distances between them are true.
        var matched = Array.ConvertAll(Tenors, readings => Array.FindIndex(readings, points.Contains));
        var usual = matched.FirstOrDefault(reading => reading >= 0);
        double[] maturities = [.. Tenors.Zip(matched, (readings, found) => readings[found < 0 ? usual : found])];
        if (maturities.Zip(maturities.Skip(1)).All(pair => pair.First < pair.Second))
            return new SpreadHistory(maturities, Packed);

        if (maturities.Distinct().Count() < maturities.Length)
            Source.Report("two of these are the same maturity");

        int[] order = [.. Enumerable.Range(0, maturities.Length)];
        Array.Sort(maturities, order);
        var spreads = new double[order.Length * DateCount];
        PackedSpreads.TryUnpack(Packed.Span, spreads);
        double[] sorted = [.. order.SelectMany(tenor => spreads.Skip(tenor * DateCount).Take(DateCount))];
        return new SpreadHistory(maturities, PackedSpreads.Pack(sorted));
    }
}
