using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a job's <c>totals</c>, and each trade's <c>tags</c>, by which totals are grouped.</summary>
internal sealed class TotalsReader
{
    private static readonly string[] BuiltInLabels = ["issuer", "currency", "type"];
    private static readonly Bounds FxRate = new(0, 1e9, ExcludesMin: true);

    private readonly Value? totals;

    /// <summary>Where a message sends a user whose totals are only implied; otherwise empty.</summary>
    private readonly string place;

    private readonly string[] labels = [];
    private readonly string? currency;
    private readonly Value? fx;
    private readonly Dictionary<string, double> fxRates = [];

    /// <param name="history">The job's <c>history</c>, which implies totals, and then takes their problems.</param>
    public TotalsReader(Value? totals, Value? history = null)
    {
        this.totals = totals ?? history;
        place = totals is null ? " under \"totals\"" : "";
        if (totals?.Fields() is not { } fields)
            return;

        var by = fields.Optional("by")?.ItemsOrEmpty(Limits.Tags) ?? [];
        labels = [.. by.Select(ReadLabel).OfType<string>().Distinct()];
        currency = DiscountReader.ReadCurrency(fields.Optional("currency"));
        fx = fields.Optional("fx");
        foreach (var (code, rate) in fx?.Members(Limits.Currencies) ?? [])
        {
            if (DiscountReader.CheckCurrency(code, rate) is { } key && !fxRates.TryAdd(key, rate.Number(FxRate)))
                rate.Report($"{Spelling.Quote(key)} is given twice");
        }

        fields.Finish();
    }

    /// <summary>Reads a trade's tags. A tag that is a number, such as a book's, is taken as it is written.</summary>
    public static (string Name, string Text)[] ReadTags(Fields trade)
    {
        List<(string, string)> tags = [];
        foreach (var (name, value) in trade.Optional("tags")?.Members(Limits.Tags) ?? [])
        {
            var text = value.TextOrNumber();
            if (string.IsNullOrWhiteSpace(text))
                continue;

            if (IdRegistry.IsValid(text))
                tags.Add((name, text));
            else
                value.Refuse($"a text of up to {Limits.IdLength} characters, with no control characters");
        }

        return [.. tags];
    }

    /// <summary>A trade's group for each label. Each argument but the tags is null where the trade has none.</summary>
    public string[] GroupsOf((string Name, string Text)[] tags, string? type, string? issuer, string? tradeCurrency)
    {
        if (labels.Length == 0)
            return [];

        string? GroupOf(string label) => label switch
        {
            "issuer" => issuer,
            "currency" => tradeCurrency,
            "type" => type,
            _ => Array.Find(tags, tag => tag.Name.Equals(label, StringComparison.OrdinalIgnoreCase)).Text,
        };

        return Array.ConvertAll(labels, label => GroupOf(label) ?? TotalsRequest.NoLabel);
    }

    /// <summary>Checks that every trade can be converted to one currency; null if the job asks for no totals.</summary>
    public TotalsRequest? Finish(Trade[] trades, Issuer[] issuers, IEnumerable<SkippedTrade> skipped)
    {
        if (totals is null)
            return null;

        if (skipped.Any(trade => trade.Groups.Length != labels.Length))
            totals.Report("\"by\" has changed since the skipped trades under \"inputNotices\" were read");

        foreach (var (index, label) in labels.Index())
        {
            if (trades.Length > 0 && Array.TrueForAll(trades, trade => trade.Groups[index] == TotalsRequest.NoLabel))
                totals.Warn(
                    ReadingWarnings.NoEffect, $"totals by {Spelling.Quote(label)} have no effect: no trade has one");
        }

        var summed = trades.Where(trade => trade.Terms.HasPv && trade.HasCurrency);
        List<string?> currencies = [.. summed.Select(trade => trade.CurrencyAmong(issuers)).Distinct()];
        var reporting = currency ?? (currencies is [var only] ? only : null);
        if (!totals.Problems.IsJobInvalid)
            CheckConversion(currencies, reporting);

        return new TotalsRequest(labels, reporting, fxRates);
    }

    /// <summary>Refuses more totals than the result can hold a history's profits for.</summary>
    public void CheckSize(History? history, Trade[] trades)
    {
        if (history is null)
            return;

        int GroupsBy(int label) => trades.Select(trade => trade.Groups[label]).Distinct().Count();
        var count = 1L + Enumerable.Range(0, labels.Length).Sum(GroupsBy);
        if (count * history.Moves.Count > Limits.HistoryProfits)
        {
            totals!.Report(
                $"{count:N0} totals in {history.Moves.Count:N0} scenarios of the history are past the limit of " +
                $"{Limits.HistoryProfits:N0} for totals × scenarios: group by fewer labels");
        }
    }

    private static string? ReadLabel(Value item)
    {
        if (item.Text() is not { } label)
            return null;

        if (!IdRegistry.IsValid(label) || label == TotalsRequest.All)
            return item.Refuse<string?>("\"issuer\", \"currency\", \"type\", or a tag that is not \"all\"", null);

        return Array.Find(BuiltInLabels, builtIn => builtIn.Equals(label, StringComparison.OrdinalIgnoreCase)) ?? label;
    }

    /// <param name="currencies">The currencies of the trades, with null for trades whose issuer names none.</param>
    private void CheckConversion(List<string?> currencies, string? reporting)
    {
        List<string> foreign = [.. currencies.OfType<string>().Where(each => each != reporting)];
        var withoutRate = string.Join(", ", foreign.Where(each => !fxRates.ContainsKey(each)).Select(Spelling.Quote));
        if (currencies.Count > 1 && currencies.Contains(null))
            totals!.Report("some issuers have a \"currency\" and some have none, so their trades cannot be added");
        else if (reporting is null && foreign.Count > 0)
            totals!.Report($"the trades are in several currencies: give the reporting \"currency\", and \"fx\"{place}");
        else if (withoutRate.Length > 0)
            totals!.Report($"\"fx\" needs the price in {Spelling.Quote(reporting!)} of one unit of {withoutRate}");
        else if (reporting is not null && fxRates.GetValueOrDefault(reporting, 1) != 1)
            fx!.Report($"the rate of the reporting currency, {Spelling.Quote(reporting)}, must be 1");
        else if (foreign.Count == 0 && fxRates.Count > 0)
            fx!.WarnNoEffect("no trade is in another currency");
    }
}
