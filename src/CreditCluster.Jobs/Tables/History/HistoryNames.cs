using System.Globalization;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.References;

namespace CreditCluster.Jobs.Tables.History;

/// <summary>The ids by which a history may name a job's issuers, their copies and its indices.</summary>
internal sealed class HistoryNames
{
    /// <summary>The number of copies of each issuer; 0 for one without <c>copies</c>.</summary>
    private readonly Dictionary<string, decimal> issuers = [];

    /// <summary>The issuers' ids, whatever the letter case.</summary>
    private readonly ILookup<string, string> spellings;

    private readonly IndexIds? indices;

    /// <param name="issuers">The job's <c>issuers</c>, with their files inlined, unchecked.</param>
    public HistoryNames(Node? issuers, IndexIds? indices)
    {
        this.indices = indices;
        foreach (var issuer in (issuers as ListNode)?.Items ?? [])
        {
            if (issuer.At("id").AsText() is { } id)
                this.issuers[id] = issuer.At("copies").AsNumber() ?? 0;
        }

        spellings = this.issuers.Keys.ToLookup(id => id, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>True if the job has no id at all, which is an error of its own.</summary>
    public bool IsEmpty => issuers.Count == 0 && indices is not { Count: > 0 };

    /// <summary>The job's id for a name in the history; null if the job has no such issuer or index.</summary>
    /// <remarks>A name in another letter case is an issuer's if only one issuer has those letters.</remarks>
    public string? Find(string name) => issuers.ContainsKey(name)
        ? name
        : FindCopy(name) ?? indices?.Find(name) ?? FindIssuer(name);

    private string? FindIssuer(string name)
    {
        if (issuers.ContainsKey(name))
            return name;

        return spellings[name].Take(2).ToList() is [var only] ? only : null;
    }

    private string? FindCopy(string name)
    {
        var dash = name.LastIndexOf('-');
        if (dash <= 0 || FindIssuer(name[..dash]) is not { } baseId)
            return null;

        var isCopy = name.AsSpan(dash + 1) is [not '0', ..] digits
            && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var copy)
            && copy <= issuers[baseId];
        return isCopy ? baseId + name[dash..] : null;
    }
}
