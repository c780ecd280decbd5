using System.Collections.Concurrent;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables.References;

/// <summary>What the rest of a job says that decides how its tables are read.</summary>
/// <param name="Today">The valuation date, if the job has one.</param>
/// <param name="Model">The job's <c>model</c>, unchecked.</param>
/// <param name="Tags">The tags that <c>totals.by</c> names and, once they are read, the netting sets.</param>
/// <param name="Currencies">The currencies of the discount curves.</param>
internal sealed record JobFacts(DateOnly? Today, Node? Model, string[] Tags, string[] Currencies)
{
    private static readonly string[] BuiltInGroups = ["issuer", "currency", "type"];

    /// <summary>True if an issuer or an index has the default recovery. Known once they are read.</summary>
    public bool AssumesRecovery { get; private init; }

    /// <summary>The ids of the job's indices, once they are read; null if it has no <c>indices</c>.</summary>
    public IndexIds? Indices { get; private init; }

    /// <summary>The series that the tables so far have given for each index whose id leaves it out.</summary>
    public ConcurrentDictionary<string, string> SeriesById { get; } = [];

    /// <param name="discount">The job's <c>discount</c>, with its files inlined.</param>
    public static JobFacts Of(ObjectNode job, Node? discount, DateOnly? today)
    {
        var groups = ItemsOf(job.At("totals").At("by")).Select(Nodes.AsText).OfType<string>();
        var currencies = ItemsOf(discount).Select(curve => curve.At("currency").AsText()).OfType<string>();
        return new JobFacts(today, job.At("model"), [.. groups.Except(BuiltInGroups)], [.. currencies]);
    }

    /// <param name="issuers">The job's <c>issuers</c>, with their files inlined.</param>
    /// <param name="indices">The job's <c>indices</c>, with their files inlined.</param>
    public JobFacts With(Node? issuers, Node? indices) => this with
    {
        AssumesRecovery = ItemsOf(issuers).Concat(ItemsOf(indices))
            .Any(each => each is ObjectNode && each.At("recovery") is null),
        Indices = indices is null ? null : IndexIds.Of(ItemsOf(indices), this),
    };

    /// <param name="sets">The job's <c>nettingSets</c>, with their file inlined.</param>
    public JobFacts WithTagsOf(Node? sets)
    {
        var tags = ItemsOf(sets).Select(set => set.At("trades")).OfType<ObjectNode>().SelectMany(each => each.Members);
        var further = tags.Select(tag => tag.Key).Except(Tags, StringComparer.OrdinalIgnoreCase);
        return this with { Tags = [.. Tags, .. further] };
    }

    private static Node?[] ItemsOf(Node? node) => node is ListNode list ? [.. list.Items] : [node];
}
