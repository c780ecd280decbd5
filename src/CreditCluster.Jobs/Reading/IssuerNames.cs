using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>The consecutive issuers that an id stands for: one, or all the copies of one.</summary>
/// <param name="Count">0 for the id of an invalid issuer.</param>
/// <param name="IsBaseId">True if the id is that of an issuer with <c>copies</c>.</param>
internal readonly record struct NamedIssuers(int First, int Count, bool IsBaseId)
{
    public IEnumerable<int> Positions => Enumerable.Range(First, Count);

    public bool Contains(int position) => position >= First && position < First + Count;
}

/// <summary>Finds the positions of issuers among the job's, by their ids.</summary>
/// <param name="issuers">The job's issuers by id, with the invalid ones last and null.</param>
internal sealed class IssuerNames(OrderedDictionary<string, Issuer?> issuers)
{
    /// <summary>The valid issuers, in the job's order.</summary>
    public Issuer[] Valid => field ??= [.. issuers.Values.OfType<Issuer>()];

    /// <summary>True if the job has no issuer, not even an invalid one.</summary>
    public bool IsEmpty => issuers.Count == 0;

    private Dictionary<string, int> CopyCounts =>
        field ??= Valid.Select(issuer => issuer.BaseId).OfType<string>().CountBy(id => id).ToDictionary();

    /// <summary>The issuers that an id stands for; null if it is unknown.</summary>
    public NamedIssuers? Find(string id)
    {
        if (issuers.TryGetValue(id, out var issuer, out var position))
            return new NamedIssuers(position, issuer is null ? 0 : 1, IsBaseId: false);

        // Of an invalid issuer with copies, only the copies' ids are known.
        if (issuers.TryGetValue($"{id}-1", out issuer, out position) && (issuer is null || issuer.BaseId == id))
            return new NamedIssuers(position, issuer is null ? 0 : CopyCounts[id], IsBaseId: true);

        return null;
    }

    /// <summary>Reads an id; null, after a report, if it is unknown.</summary>
    public NamedIssuers? Read(Value value) => value.Text() is { } id ? FindOrReport(id, value) : null;

    /// <summary>Looks an id up; null, after a report at <paramref name="place"/>, if it is unknown.</summary>
    public NamedIssuers? FindOrReport(string id, Value place)
    {
        var named = Find(id);
        if (named is null)
            ReportUnknown(id, place, otherIds: []);

        return named;
    }

    /// <param name="otherIds">What the place may name beside the issuers, for the message to suggest.</param>
    public void ReportUnknown(string id, Value place, IReadOnlyCollection<string> otherIds)
    {
        var known = CopyCounts.Keys.Concat(issuers.Keys.Where(IssuerReader.IsWrittenId)).Concat(otherIds);
        var hasAny = issuers.Count + otherIds.Count > 0;
        string Advice() => place.Problems.MakesSuggestions && hasAny ? Spelling.Advice(id, known) : "";
        place.Report(place.Node.Location, () => $"unknown issuer {Spelling.Quote(id)}{Advice()}");
    }
}
