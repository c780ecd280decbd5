using System.Runtime.InteropServices;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Exposure;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>A trade that a netting set may name.</summary>
/// <param name="Id">Null for an invalid trade without one.</param>
/// <param name="Trade">Null if the trade has no value, because it or its issuer is invalid.</param>
internal sealed record SelectedTrade(string? Id, TradeLabels Labels, Trade? Trade)
{
    /// <summary>The trade as every set holds it. Only a trade with a value has this form.</summary>
    public NettedTrade Netted => field ??= new NettedTrade(Id!, Trade!.Issuers.FirstOrDefault(), Trade.Terms as Cds);

    /// <summary>The issuer's id as the entry gives it, which is known for an expired trade too.</summary>
    public string? WrittenIssuer => Labels.BaseId is { } baseId ? Id![(baseId.Length + 1)..] : Labels.Issuer;
}

/// <summary>Reads the <c>trades</c> of netting sets. Ids and tags are indexed once, for all the sets.</summary>
internal sealed class TradeSelector
{
    /// <summary>The trades with a value in the job's order, followed by the others.</summary>
    private readonly SelectedTrade[] all;

    /// <summary>The first trade whose tags are unknown. It may belong to any set that is chosen by tags.</summary>
    private readonly SelectedTrade? withUnknownTags;

    public TradeSelector(IEnumerable<Trade> trades, IEnumerable<SkippedTrade> withoutValue)
    {
        var unknown = new TradeLabels(BaseId: null, Tags: null);
        all =
        [
            .. trades.Select(trade => new SelectedTrade(trade.Id, trade.Labels!, trade)),
            .. withoutValue.Select(trade => new SelectedTrade(trade.Error.Trade, trade.Labels ?? unknown, Trade: null)),
        ];
        withUnknownTags = Array.Find(all, trade => trade.Labels.Tags is null);
    }

    private ILookup<string?, int> ById => field ??= Enumerable.Range(0, all.Length).ToLookup(i => all[i].Id);

    private ILookup<string?, int> ByBaseId =>
        field ??= Enumerable.Range(0, all.Length).ToLookup(i => all[i].Labels.BaseId);

    /// <summary>The increasing positions of the trades with a tag, by its name in upper case and its text.</summary>
    private Dictionary<(string Name, string Text), List<int>> ByTag => field ??= IndexTags();

    /// <summary>The trades of a set, in the job's order.</summary>
    public SelectedTrade[] Read(Fields set)
    {
        if (set.Optional("trades") is { } choice)
        {
            const string Wanted = "a list of trade ids, or an object of tags";
            return choice.Node switch
            {
                ListNode => ReadIds(choice),
                ObjectNode => ReadTags(choice),
                _ => choice.Refuse<SelectedTrade[]>(Wanted, []),
            };
        }

        if (all.Length == 0 && !set.Self.Problems.IsJobInvalid)
            set.Self.Report("the job has no trades for it to hold");

        return all;
    }

    private SelectedTrade[] ReadIds(Value list)
    {
        HashSet<int> positions = [];
        foreach (var item in list.Items(Limits.Trades))
        {
            if (item.Text() is not { } id)
                continue;

            var named = ById.Contains(id) ? ById[id] : ByBaseId[id];
            string Advice() => item.Problems.MakesSuggestions ? Spelling.Advice(id, KnownIds()) : "";
            if (!named.Any())
                item.Report(item.Node.Location, () => $"unknown trade {item.Display}{Advice()}");
            else if (ByBaseId.Contains(id) && ById[id].Any(position => all[position].Labels.BaseId != id))
                item.Report($"{item.Display} is the id of a trade on \"*\" and of another trade: rename one");
            else if (positions.Overlaps(named))
                item.Report($"{item.Display} is in the set twice");
            else
                positions.UnionWith(named);
        }

        return [.. positions.Order().Select(position => all[position])];
    }

    private IEnumerable<string> KnownIds() => ById.Select(trades => trades.Key).OfType<string>();

    /// <summary>As in totals, letter case matters in a tag's text and not in its name.</summary>
    private SelectedTrade[] ReadTags(Value tags)
    {
        var problemsBefore = tags.Problems.Count;
        List<List<int>> matches = [];
        List<string> wanted = [];
        foreach (var (name, value) in tags.Members(Limits.Tags))
        {
            if (value.TextOrNumber() is not { } text)
                continue;

            matches.Add(ByTag.GetValueOrDefault((name.ToUpperInvariant(), text), []));
            wanted.Add($"{Spelling.Quote(name)}: {Spelling.Quote(text)}");
        }

        if (tags.Problems.Count > problemsBefore)
            return [];

        if (matches.Count == 0)
        {
            tags.Report("it names no tag; leave \"trades\" out for a set of all the job's trades");
            return [];
        }

        var fewest = matches.MinBy(positions => positions.Count)!;
        matches.Remove(fewest);
        var common = matches.Aggregate(fewest, Intersect);
        if (common.Count == 0 && withUnknownTags is null)
            tags.Report($"no trade has the tags {{ {string.Join(", ", wanted)} }}");

        var selected = common.Select(position => all[position]);
        return withUnknownTags is null ? [.. selected] : [.. selected, withUnknownTags];
    }

    private static List<int> Intersect(List<int> few, List<int> many) =>
        few.FindAll(position => many.BinarySearch(position) >= 0);

    private Dictionary<(string, string), List<int>> IndexTags()
    {
        Dictionary<(string, string), List<int>> byTag = [];
        HashSet<string> names = [];
        foreach (var (position, trade) in all.Index())
        {
            names.Clear();
            foreach (var (name, text) in trade.Labels.Tags ?? [])
            {
                var upper = name.ToUpperInvariant();
                if (!names.Add(upper))
                    continue;

                ref var positions = ref CollectionsMarshal.GetValueRefOrAddDefault(byTag, (upper, text), out _);
                positions ??= [];
                positions.Add(position);
            }
        }

        return byTag;
    }
}
