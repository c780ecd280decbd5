namespace CreditCluster.Jobs.Reading;

/// <summary>The issuers that trades are on, as their places in the job. The same issuers are always the same array.</summary>
internal sealed class IssuerSets(OrderedDictionary<string, Issuer?> issuers)
{
    private readonly int[]?[] singles = new int[issuers.Count][];
    private readonly int[] all = [.. Enumerable.Range(0, issuers.Count)];
    private readonly Dictionary<string, int[]> baskets = [];
    private long places;

    public int[] Alone(Issuer issuer)
    {
        var place = issuers.IndexOf(issuer.Id);
        return singles[place] ??= [place];
    }

    /// <summary>A basket's <c>issuers</c>. The id of an issuer with copies stands for all of them.</summary>
    public int[] Read(Value? list)
    {
        if (list is null)
            return all;

        SortedSet<int> members = [];
        foreach (var item in list.Items(Limits.Issuers))
        {
            if (!PlacesOf(item).All(members.Add))
                item.Report($"{item.Shown} is in the basket twice");
        }

        if (members.Count == all.Length)
            return all;
        if (baskets.TryGetValue(string.Join(',', members), out var known))
            return known;
        if ((places += members.Count) <= Limits.BasketPlaces)
            return baskets[string.Join(',', members)] = [.. members];

        list.Report($"the job's different baskets hold more than the limit of {Limits.BasketPlaces:N0} issuers in all");
        return [];
    }

    private IEnumerable<int> PlacesOf(Value name)
    {
        if (name.Text() is not { } stem || issuers.Count == 0)
            return [];
        if (!issuers.ContainsKey(stem) && issuers.GetValueOrDefault($"{stem}-1")?.Stem == stem)
            return all.Skip(issuers.IndexOf($"{stem}-1")).TakeWhile(place => issuers.GetAt(place).Value?.Stem == stem);

        return name.TryLookUp(issuers, "issuer", out _) ? [issuers.IndexOf(stem)] : [];
    }
}
