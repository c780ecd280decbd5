using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Exposure;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a job's <c>nettingSets</c>.</summary>
internal sealed class NettingSetReader(IssuerNames issuers, TradeSelector selector, NettingSetChecks checks)
{
    public const string Key = "nettingSets";

    private const double DefaultConfidence = 0.95;
    private const double DaysPerYear = 365;

    private static readonly Bounds Confidence =
        new(0, 1, ExcludesMin: true, Hint: "write a decimal: 0.95 for 95%") { ExcludesMax = true };

    private static readonly Bounds DefaultCorrelation =
        new(-1, 1, ExcludesMin: true, Hint: "write a decimal: 0.6 for 60%") { ExcludesMax = true };

    private static readonly Bounds CollateralAmount = Bounds.Amount with { Min = 0 };
    private static readonly Bounds MarginPeriodDays = new(0, Limits.MarginPeriodDays);

    private readonly IdRegistry ids = new(NettingSetMessage.Kind);
    private readonly ExposureDateReader dateReader = new();
    private long tradeCount;
    private long dateCount;

    /// <summary>The sets that can be valued, in the job's order.</summary>
    public List<NettingSet> Sets { get; } = [];

    /// <summary>The errors of the sets that lack a skipped trade or issuer.</summary>
    public List<Notice> Skipped { get; } = [];

    /// <summary>True if the job has netting sets, valid or not.</summary>
    public static bool AreIn(Fields job) => job.Optional(Key) is { Node: not ListNode { Items: [] } };

    /// <param name="requested">The method that the job asks for; null for <c>auto</c>.</param>
    public void Read(Fields job, PricingMethod? requested)
    {
        var list = job.Optional(Key);
        foreach (var (index, item) in (list?.ItemsOrEmpty(Limits.NettingSets) ?? []).Index())
        {
            item.Entry = new Entry(NettingSetMessage.Kind) { IsSkippable = false };
            if (item.Fields() is { } fields)
                ReadSet(fields);

            if (index == 0)
                CheckSettings(job, requested, item);

            if (!IsWithinLimits(list!))
                return;
        }
    }

    /// <summary>Checks the job's keys that would stop every set. They are reported at the first set only.</summary>
    private static void CheckSettings(Fields job, PricingMethod? requested, Value firstSet)
    {
        if (job.Has("shortRate"))
            firstSet.Report("netting sets need certain interest rates, but the job has a \"shortRate\"");

        if (requested is { } method and not PricingMethod.MonteCarlo)
        {
            firstSet.Report(
                "netting sets are simulated, so \"method.type\" must be \"auto\" or \"monteCarlo\", not " +
                $"\"{Names.Of(method)}\"");
        }
    }

    private static Collateral? ReadCollateral(Value? value)
    {
        if (value?.Fields() is not { } fields)
            return null;

        var threshold = fields.Number("threshold", CollateralAmount, otherwise: 0);
        var ownThreshold = fields.Optional("ownThreshold")?.Number(CollateralAmount) ?? threshold;
        var minimumTransfer = fields.Number("minimumTransfer", CollateralAmount, otherwise: 0);
        var days = fields.Number("marginPeriodDays", MarginPeriodDays, otherwise: 0);
        fields.Finish();
        return new Collateral(threshold + minimumTransfer, ownThreshold + minimumTransfer, days / DaysPerYear);
    }

    private bool IsWithinLimits(Value list)
    {
        if (tradeCount > Limits.NettedTrades)
            list.Report($"the sets hold more than the limit of {Limits.NettedTrades:N0} trades in all");
        else if (dateCount > Limits.NettedDates)
            list.Report($"the sets have more than the limit of {Limits.NettedDates:N0} dates in all");

        return tradeCount <= Limits.NettedTrades && dateCount <= Limits.NettedDates;
    }

    private void ReadSet(Fields fields)
    {
        var source = fields.Self;
        var problemsBefore = source.Problems.Count;
        var id = ids.Read(fields);
        var trades = selector.Read(fields);
        checks.CheckTrades(trades, fields);
        var counterparty = ReadParty(fields.Required("counterparty"), trades);
        var own = ReadParty(fields.Optional("own"), trades);
        if (own is { Count: 1 } && own == counterparty)
            fields.Optional("own")!.Refuse("another issuer than the \"counterparty\"");

        var lastMaturity = trades.Select(trade => trade.Trade?.Terms.Maturity ?? 0).DefaultIfEmpty().Max();
        var dates = dateReader.Read(fields, lastMaturity);
        var confidence = fields.Number("confidence", Confidence, DefaultConfidence);
        var collateral = ReadCollateral(fields.Optional("collateral"));
        NettedTrade[] netted = [.. trades.Where(trade => trade.Trade is not null).Select(trade => trade.Netted)];
        int[] swapIssuers = [.. netted.Where(each => each.Swap is not null).Select(each => each.Issuer).Distinct()];
        var correlations = ReadDefaultCorrelations(fields.Optional("defaultCorrelation"), swapIssuers);
        fields.Finish();
        tradeCount += trades.Length;
        dateCount += dates.Length;

        int[] members = [.. swapIssuers, .. counterparty?.Positions ?? [], .. own?.Positions ?? []];
        checks.CheckModels(members, dates.LastOrDefault()?.Time ?? 0, source);
        if (source.Problems.Count > problemsBefore || trades.Length == 0)
            return;

        if (WhySkipped(fields, counterparty!.Value, own, trades) is var (code, cause))
        {
            Skipped.Add(new Notice(code, NettingSetMessage.Of(id!, cause)));
            return;
        }

        var set = new NettingSet(id!, counterparty.Value.First, own?.First, netted, dates, confidence)
        {
            Collateral = collateral,
            DefaultCorrelations = correlations,
        };
        NettingSetLimits.Check(set, issuers.Valid, source);
        checks.WarnOfDefaults(trades, source);
        Sets.Add(set);
    }

    /// <summary>The error of a set that cannot be valued in full; null for one that can.</summary>
    private static (string Code, string Cause)? WhySkipped(
        Fields set, NamedIssuers counterparty, NamedIssuers? own, SelectedTrade[] trades)
    {
        if (counterparty.Count == 0 || own is { Count: 0 })
        {
            var party = set.Optional(counterparty.Count == 0 ? "counterparty" : "own")!.Text();
            return ("issuerFailed", $"its party {party} is invalid");
        }

        if (Array.Find(trades, trade => trade.Trade is null) is not { } lost)
            return null;

        var isInDoubt = lost.Labels.Tags is null && set.Optional("trades")?.Node is ObjectNode;
        var holds = isInDoubt ? "may hold" : "holds";
        var name = lost.Id is null ? "a trade" : $"the trade {lost.Id},";
        return ("tradeFailed", $"it {holds} {name} which is skipped; it is not valued on the rest");
    }

    /// <returns>Null if the party is absent or unknown.</returns>
    private NamedIssuers? ReadParty(Value? value, SelectedTrade[] trades)
    {
        if (value is null || issuers.Read(value) is not { } party)
            return null;

        if (party.Count > 1)
        {
            var first = Spelling.Quote(issuers.Valid[party.First].Id);
            value.Report($"{value.Display} has copies, and a party is one issuer: name one, such as {first}");
            return null;
        }

        if (party.Count == 1)
            checks.CheckParty(party.First, trades, value);

        return party with { IsBaseId = false };
    }

    /// <summary>Reads the correlations that are not 0. A copy's own id takes precedence over the base id.</summary>
    /// <param name="swapIssuers">The issuers of the set's swaps.</param>
    private Dictionary<int, double> ReadDefaultCorrelations(Value? value, int[] swapIssuers)
    {
        if (value is null)
            return [];

        if (value.Node is not ObjectNode)
        {
            var common = value.Number(DefaultCorrelation);
            return common == 0 ? [] : swapIssuers.ToDictionary(issuer => issuer, _ => common);
        }

        var held = swapIssuers.ToHashSet();
        Dictionary<int, double> byIssuer = [];
        foreach (var (id, entry) in value.Members(Limits.Issuers))
        {
            var correlation = entry.Number(DefaultCorrelation);
            if (issuers.FindOrReport(id, entry) is not { Count: > 0 } named)
                continue;

            var candidates = named.Count < held.Count ? named.Positions : swapIssuers;
            var affected = candidates.Where(issuer => named.Contains(issuer) && held.Contains(issuer)).ToList();
            if (affected.Count == 0)
            {
                var subject = $"the \"defaultCorrelation\" of {Spelling.Quote(id)}";
                entry.Warn(ReadingWarnings.NoEffect, $"{subject} has no effect: the set has no live swap on it");
            }

            foreach (var issuer in affected.Where(issuer => !named.IsBaseId || !byIssuer.ContainsKey(issuer)))
                byIssuer[issuer] = correlation;
        }

        return byIssuer.Where(each => each.Value != 0).ToDictionary();
    }
}
