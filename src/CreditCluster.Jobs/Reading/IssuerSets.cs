using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Reading;

/// <summary>
/// Resolves the issuers of each trade to their indices in the job. Equal baskets share one array, and so do
/// single-name trades on one issuer.
/// </summary>
internal sealed class IssuerSets(OrderedDictionary<string, Issuer?> issuers)
{
    private readonly IssuerNames names = new(issuers);
    private readonly int[][] singleNames = [.. Enumerable.Range(0, issuers.Count).Select(index => new[] { index })];
    private readonly int[] all = [.. Enumerable.Range(0, issuers.Count)];
    private readonly Dictionary<string, int[]> basketsByIndices = [];
    private readonly Dictionary<string, int[]?> basketsByIds = [];
    private long constituentCount;

    /// <summary>The set that holds only the given issuer. Unlike the other members, this is thread-safe.</summary>
    public int[] SingleName(Issuer issuer) => singleNames[issuers.IndexOf(issuer.Id)];

    /// <summary>Reads a basket's <c>issuers</c>. The id of an issuer with copies stands for all its copies.</summary>
    /// <param name="list">The ids; null for all the job's issuers.</param>
    public int[] ReadBasket(Value? list)
    {
        if (list is null)
            return all;

        // A few ids can stand for very many issuers, so each list is expanded once, and none past the limit.
        var ids = list.Items(Limits.Issuers).ToList();
        var idsKey = string.Join('\0', ids.Select(id => id.Text()));
        if (basketsByIds.TryGetValue(idsKey, out var known))
        {
            if (known is null)
                list.Report("an earlier trade has the same basket, which is invalid");

            return known ?? [];
        }

        if (constituentCount > Limits.BasketConstituents)
            return [];

        var problemsBefore = list.Problems.Count;
        var indices = Expand(ids);
        constituentCount += indices.Length;
        if (constituentCount > Limits.BasketConstituents)
        {
            list.RejectJob(
                "the job's different baskets hold more than the limit of " +
                $"{Limits.BasketConstituents:N0} issuers in all");
        }

        var indicesKey = string.Join(',', indices);
        basketsByIndices.TryAdd(indicesKey, indices.Length == all.Length ? all : indices);
        var basket = basketsByIndices[indicesKey];
        basketsByIds[idsKey] = list.Problems.Count == problemsBefore ? basket : null;
        return basket;
    }

    /// <summary>The indices of all the issuers that the ids stand for, in ascending order.</summary>
    private int[] Expand(List<Value> ids)
    {
        HashSet<int> basket = [];
        foreach (var id in ids)
        {
            var indices = IndicesOf(id);
            if (basket.Overlaps(indices))
                id.Report($"{id.Display} is in the basket twice");
            else
                basket.UnionWith(indices);
        }

        return [.. basket.Order()];
    }

    private IEnumerable<int> IndicesOf(Value value)
    {
        if (value.Node is not TextNode { Text: var id } || issuers.Count == 0)
            return [];

        // The first copy of an invalid issuer stands for them all, and makes the basket invalid.
        if (names.Find(id) is { IsBaseId: true } copies)
            return copies.Count == 0 ? [copies.First] : copies.Positions;

        return value.TryLookUp(issuers, "issuer", out _, IssuerReader.IsWrittenId) ? [issuers.IndexOf(id)] : [];
    }
}
