namespace CreditCluster.Pricing.Paths;

/// <summary>The correlations of issuers' Brownian motions. Their matrix is positive semidefinite.</summary>
/// <param name="OfAllPairs">The one correlation of all pairs; 0 if there are <paramref name="OfPairs"/>.</param>
/// <param name="OfPairs">The correlations that are not 0, by the two issuers' numbers, the lower first.</param>
public sealed record IntensityCorrelation(double OfAllPairs, IReadOnlyDictionary<(int, int), double> OfPairs)
{
    public static IntensityCorrelation None { get; } = new(0, new Dictionary<(int, int), double>());

    /// <summary>The correlation of two issuers, by their numbers.</summary>
    public double Between(int one, int other) =>
        one == other ? 1 : OfPairs.GetValueOrDefault((Math.Min(one, other), Math.Max(one, other)), OfAllPairs);

    /// <summary>
    /// Divides some issuers into blocks that are independent of each other, where the correlations are given by pair.
    /// </summary>
    /// <returns>Each block as increasing positions in <paramref name="issuers"/>.</returns>
    public List<int[]> Blocks(int[] issuers)
    {
        var positions = issuers.Index().ToDictionary(issuer => issuer.Item, issuer => issuer.Index);
        var neighbours = OfPairs.Keys
            .Where(pair => positions.ContainsKey(pair.Item1) && positions.ContainsKey(pair.Item2))
            .SelectMany(pair => new[] { pair, (pair.Item2, pair.Item1) })
            .ToLookup(pair => positions[pair.Item1], pair => positions[pair.Item2]);

        List<int[]> blocks = [];
        HashSet<int> seen = [];
        foreach (var first in Enumerable.Range(0, issuers.Length).Where(seen.Add))
        {
            List<int> block = [first];
            for (var next = 0; next < block.Count; next++)
                block.AddRange([.. neighbours[block[next]].Where(seen.Add)]);

            blocks.Add([.. block.Order()]);
        }

        return blocks;
    }
}
