using System.Runtime.InteropServices;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a job's <c>trades</c>, and settles each trade's issuers, pricing method and groups.</summary>
/// <param name="issuers">The job's issuers by id, with the invalid ones last and null.</param>
internal sealed class TradeReader(
    OrderedDictionary<string, Issuer?> issuers,
    MethodChoice methods,
    TotalsReader totals,
    InputNotices notices,
    IssuerSets issuerSets,
    IndexTradeReader indexTrades,
    bool hasNettingSets)
{
    private readonly IdRegistry ids = new("trade");
    private readonly List<Trade> trades = [];
    private readonly List<SkippedTrade> rejected = [];
    private readonly BasketChecks baskets = new(issuers);
    private readonly TradeIssuerReader issuerReader = new(issuers, indexTrades.HasIndices);

    /// <summary>The valid trades that cannot be valued, such as those on a skipped issuer.</summary>
    public List<SkippedTrade> Unvalued { get; } = [];

    /// <summary>The valid trades so far, in the job's order.</summary>
    public List<Trade> Trades => trades;

    /// <summary>The trades that netting sets may name, but that have no value.</summary>
    public IEnumerable<SkippedTrade> WithoutValue => notices.Trades.Concat(Unvalued).Concat(rejected);

    private int EntryCount => trades.Count + Unvalued.Count + notices.Trades.Count;

    /// <summary>True for an entry that stands for one trade on one issuer, and so depends on no other entry.</summary>
    public static bool IsSelfContained(Node entry) =>
        entry is ObjectNode trade
        && !BasketReader.IsBasket(trade.Find("type"))
        && trade.Find("issuer") is not TextNode { Text: IssuerReader.Wildcard };

    /// <summary>Reads the next entry of the job's <c>trades</c>.</summary>
    public void Read(Value item)
    {
        var tradesBefore = trades.Count;
        var unvaluedBefore = Unvalued.Count;
        var skippedBefore = notices.Trades.Count;
        var problemsBefore = item.Problems.Count;
        ReadEntry(item);
        if (!hasNettingSets)
            return;

        var isValid = item.Problems.Count == problemsBefore;
        var labels = TradeLabelReader.Read(item, isValid);
        foreach (ref var trade in CollectionsMarshal.AsSpan(trades)[tradesBefore..])
            trade = trade with { Labels = labels };
        foreach (ref var trade in CollectionsMarshal.AsSpan(Unvalued)[unvaluedBefore..])
            trade = trade with { Labels = labels };
        foreach (ref var trade in CollectionsMarshal.AsSpan(notices.Trades)[skippedBefore..])
            trade = trade with { Labels = labels };

        // A trade that rejects the job is kept, so that a set which names it is not also refused.
        if (!isValid && !item.Entry!.IsSkipped)
            rejected.Add(new SkippedTrade(new Notice("invalid", "", Trade: item.Entry.Id), []) { Labels = labels });
    }

    /// <summary>A reader for another thread, which may read only entries that are self-contained.</summary>
    public TradeReader Fork() =>
        new(issuers, methods, totals, new InputNotices(), issuerSets, indexTrades, hasNettingSets);

    /// <summary>Takes over what a fork has read, unless one of its ids is taken or there are too many trades.</summary>
    public bool TryAppend(TradeReader fork)
    {
        if (EntryCount + fork.EntryCount > Limits.Trades || !ids.TryAddAll(fork.ids))
            return false;

        trades.AddRange(fork.trades);
        Unvalued.AddRange(fork.Unvalued);
        return true;
    }

    private void ReadEntry(Value item)
    {
        item.Entry = new Entry("trade");
        if (item.Fields() is not { } fields)
            notices.AddTrade([(null, totals.GroupsOf([], null, null, null))], item);
        else if (IndexTradeReader.IsIndexTrade(fields.Optional("type")?.Node))
            ReadIndexTrade(fields);
        else if (BasketReader.IsBasket(fields.Optional("type")?.Node))
            ReadBasket(fields);
        else
            ReadSingleName(fields);
    }

    private void ReadIndexTrade(Fields fields)
    {
        var source = fields.Self;
        var problemsBefore = source.Problems.Count;
        ids.Read(fields);
        var index = indexTrades.ReadIndex(fields);
        TradeTerms.ReadTradeDate(fields);
        TradeTerms.CheckCurrency(fields, index is null ? null : "index", index?.Currency);
        var terms = TradeTerms.Read(fields, index?.Holidays, trade => IndexTradeReader.Read(trade, index))!;
        var tags = TotalsReader.ReadTags(fields);
        fields.Finish();

        // In the totals by issuer, an index stands where a trade's issuer would.
        var id = source.Entry!.Id;
        var groups = totals.GroupsOf(tags, ContractReader.TypeOf(fields), index?.Id, index?.Currency);
        var isValid = index is not null && source.Problems.Count == problemsBefore;
        var liveIndex = terms is ExpiredTrade ? null : index;
        if (isValid && indexTrades.Choose(terms, index!, source) is { } method)
            trades.Add(new Trade(id!, [], terms, method) { Groups = groups, Index = liveIndex });
        else
            notices.AddTrade([(id, groups)], source);
    }

    private void ReadBasket(Fields fields)
    {
        var source = fields.Self;
        var problemsBefore = source.Problems.Count;
        ids.Read(fields);
        issuerReader.RequireIssuers(fields);
        var constituents = issuerSets.ReadBasket(fields.Optional("issuers"));
        int? size = source.Problems.Count == problemsBefore && constituents.Length > 0 ? constituents.Length : null;
        var basket = baskets.Check(constituents);
        TradeTerms.ReadTradeDate(fields);
        TradeTerms.CheckCurrency(fields, basket.Leader);
        var terms = TradeTerms.Read(fields, basket.Leader?.Holidays, trade => BasketReader.Read(trade, size))!;
        var tags = TotalsReader.ReadTags(fields);
        fields.Finish();

        var id = source.Entry!.Id;
        var groups = totals.GroupsOf(tags, ContractReader.TypeOf(fields), issuer: null, basket.Leader?.Currency);
        PricingMethod? method = PricingMethod.Analytic;
        if (source.Problems.Count == problemsBefore && terms is BasketContract && basket.InvalidId is null)
            method = ChooseBasketMethod(terms, basket, source);

        if (source.Problems.Count > problemsBefore || size is null)
            notices.AddTrade([(id, groups)], source);
        else if (terms is ExpiredTrade)
            trades.Add(new Trade(id!, Issuers: [], terms, PricingMethod.Analytic) { Groups = groups });
        else if (basket.InvalidId is { } invalid)
            AddUnvalued(
                id!, groups, "issuerFailed", $"it holds {invalid}, which is invalid; it is not valued on the rest");
        else
            trades.Add(new Trade(id!, constituents, terms, method!.Value) { Groups = groups });
    }

    private PricingMethod? ChooseBasketMethod(Instrument terms, CheckedBasket basket, Value source)
    {
        if (basket.Problem is null && basket.Leader!.HasDefaulted)
            return PricingMethod.Analytic;

        var method = methods.Choose(terms, basket.Leader!.Model, out var problem);
        if ((basket.Problem ?? problem) is { } cause)
            source.Report(cause);

        return method;
    }

    /// <summary>Reads a single-name trade. With the wildcard as its issuer, it becomes one trade per issuer.</summary>
    private void ReadSingleName(Fields fields)
    {
        var source = fields.Self;
        var problemsBefore = source.Problems.Count;
        var isWildcard = TradeIssuerReader.IsWildcard(fields);
        ids.Read(fields, registers: !isWildcard);
        var tradeIssuers = issuerReader.Read(fields, isWildcard);
        if (EntryCount + tradeIssuers.Length > Limits.Trades)
        {
            source.RejectJob($"with one for each issuer, there are more trades than the limit of {Limits.Trades:N0}");
            return;
        }

        TradeTerms.ReadTradeDate(fields);
        var terms = TradeTerms.ReadForEach(fields, tradeIssuers);
        var tags = TotalsReader.ReadTags(fields);
        if (terms[0] is null)
            fields.FinishWithUnknownType();
        else
            fields.Finish();

        var type = ContractReader.TypeOf(fields);
        var id = source.Entry!.Id;
        var copies = Array.ConvertAll(tradeIssuers, each => (
            Id: isWildcard && id is not null ? $"{id}/{each.Id}" : id,
            Groups: totals.GroupsOf(tags, type, each.Id, each.Issuer?.Currency)));
        var tradesBefore = trades.Count;
        var unvaluedBefore = Unvalued.Count;
        for (var i = 0; i < copies.Length && terms[0] is not null && tradeIssuers[i].Id is not null; i++)
        {
            if (isWildcard && source.Problems.Count == problemsBefore)
                ids.TryRegister(copies[i].Id!, source);

            // Where invalid entries are skipped, a trade on every issuer fails only for those that cannot value it.
            var problem = TryAdd(copies[i].Id!, copies[i].Groups, terms[i]!, tradeIssuers[i].Id!, isWildcard);
            if (problem is not null && isWildcard && source.Problems.SkipsInvalidEntries)
                AddUnvalued(copies[i].Id!, copies[i].Groups, "invalid", problem);
            else if (problem is not null)
                source.Report(problem);

            if (source.Problems.Count > problemsBefore)
                break;
        }

        if (source.Problems.Count > problemsBefore)
        {
            trades.RemoveRange(tradesBefore, trades.Count - tradesBefore);
            Unvalued.RemoveRange(unvaluedBefore, Unvalued.Count - unvaluedBefore);
            notices.AddTrade(copies, source);
        }
    }

    /// <summary>Adds a trade on one issuer.</summary>
    /// <returns>The problem, if the issuer's model cannot value the trade; otherwise null.</returns>
    private string? TryAdd(string id, string[] groups, Instrument terms, string issuerId, bool isWildcard)
    {
        void Add(int[] tradeIssuers, Instrument instrument, PricingMethod method)
        {
            var isSliced = !isWildcard && !hasNettingSets && method != PricingMethod.MonteCarlo;
            trades.Add(new Trade(id, tradeIssuers, instrument, method) { Groups = groups, IsSliced = isSliced });
        }

        if (terms is not Contract contract)
        {
            Add(tradeIssuers: [], terms, PricingMethod.Analytic);
            return null;
        }

        var issuer = issuers[issuerId];
        if (issuer is null)
        {
            AddUnvalued(id, groups, "issuerFailed", $"its issuer, {issuerId}, is invalid");
            return null;
        }

        if (issuer.HasDefaulted && !ContractAfterDefault.IsDefinedFor(contract))
        {
            AddUnvalued(id, groups, "issuerDefaulted", $"its issuer, {issuerId}, has defaulted, so it has no measures");
            return null;
        }

        contract = issuer.HasDefaulted ? new ContractAfterDefault(contract) : contract;
        if (methods.Choose(contract, issuer.Model, out var problem) is { } method)
            Add(issuerSets.SingleName(issuer), contract, method);

        return problem;
    }

    private void AddUnvalued(string id, string[] groups, string code, string message) =>
        Unvalued.Add(new SkippedTrade(new Notice(code, message, Trade: id), groups));
}
