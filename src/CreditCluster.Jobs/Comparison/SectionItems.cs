using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Results;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Comparison;

/// <summary>One section of a saved result. An item is parsed only when it is asked for, and is not kept.</summary>
internal sealed class SectionItems
{
    private readonly SavedResult result;
    private readonly Func<int, ItemValues> parse;
    private readonly OrderedDictionary<ItemId, int> positions = [];
    private readonly OrderedDictionary<ItemId, Notice> failures = [];

    /// <param name="parse">Gives the item at a position among <paramref name="ids"/>.</param>
    /// <param name="subjectOf">Gives the id of the item of this section that an error is about, if any.</param>
    private SectionItems(
        SavedResult result, IEnumerable<ItemId> ids, Func<int, ItemValues> parse, Func<Notice, string?>? subjectOf)
    {
        this.result = result;
        this.parse = parse;
        foreach (var id in ids)
        {
            if (!positions.TryAdd(id, positions.Count))
                throw new FormatException($"it has {Spelling.Quote(id.ToString())} twice");
        }

        foreach (var error in subjectOf is null ? [] : result.Document.Errors)
        {
            if (subjectOf!(error) is { } id && !positions.ContainsKey(new ItemId(id)))
                failures.TryAdd(new ItemId(id), error);
        }
    }

    /// <summary>The items that have values, and then those that have only an error.</summary>
    public IEnumerable<ItemId> Ids => positions.Keys.Concat(failures.Keys);

    public static SectionItems Of(SavedResult result, ResultSection section) => result.Read(() =>
    {
        SectionItems ById(IEnumerable<string> ids, Func<int, ItemValues> parse, Func<Notice, string?>? subjectOf) =>
            new(result, ids.Select(id => new ItemId(id)), parse, subjectOf);

        SectionItems OfModels(IReadOnlyList<ModelDocument> models) =>
            ById(models.Select(model => model.Id), i => ItemValues.Of(models[i]), subjectOf: null);

        var document = result.Document;
        return section switch
        {
            ResultSection.ShortRate => OfModels(document.ShortRate is { } rate ? [rate] : []),
            ResultSection.Index => OfModels(document.Indices),
            ResultSection.Issuer =>
                ById(document.IssuerIds, i => ItemValues.Of(document.IssuerAt(i)), error => error.Issuer),
            ResultSection.Trade =>
                ById(document.TradeIds, i => ItemValues.Of(document.TradeAt(i)), error => error.Trade),
            ResultSection.NettingSet =>
                ById(document.NettingSetIds, i => ItemValues.Of(document.NettingSetAt(i)), subjectOf: null),
            _ => new SectionItems(
                result,
                document.Totals.Select(total => new ItemId(total.Group, total.Label)),
                i => ItemValues.Of(document.Totals[i]),
                subjectOf: null),
        };
    });

    /// <summary>The error of an item that has no values; null if there is no such item.</summary>
    public Notice? FailureOf(ItemId id) => failures.GetValueOrDefault(id);

    /// <summary>The item's values; null if it has none.</summary>
    public ItemValues? ValuesOf(ItemId id) =>
        positions.TryGetValue(id, out var position) ? result.Read(() => parse(position)) : null;
}
