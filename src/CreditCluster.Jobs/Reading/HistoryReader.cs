using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Pricing.Scenarios;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a job's <c>history</c>, whose table has been inlined.</summary>
internal static class HistoryReader
{
    public const string Key = "history";

    private const string SpreadsKey = "spreads";
    private const double DefaultConfidence = 0.99;

    private static readonly Bounds Confidence = new(0, 0.999999, ExcludesMin: true, "write a decimal: 0.99 for 99%");

    /// <summary>Reads the history; null if there is none, or it is invalid.</summary>
    /// <param name="hasSpreads">False for a job that is as <see cref="WithoutSpreads"/> leaves it.</param>
    public static History? Read(
        Value? history, IssuerNames issuers, IReadOnlyDictionary<string, CreditIndex?> indices, bool hasSpreads)
    {
        if (history?.Fields() is not { } fields)
            return null;

        // An object with this key has been replaced by now. It is asked for to be known to suggestions and the schema.
        fields.Optional("file");
        var problemsBefore = history.Problems.Count;
        var confidence = fields.Number("confidence", Confidence, DefaultConfidence);
        var horizon = fields.Whole("horizonDays", 1, Limits.HistoryDates, otherwise: 1);
        var shifts = fields.Choice("shifts", HistoricalShifts.Relative);
        var isWrittenOut = fields.Has("dates") || fields.Has(SpreadsKey);
        if (!isWrittenOut)
            fields.MarkMissing("file", "\"file\" is missing");

        var dates = ReadDates(isWrittenOut ? fields.Required("dates") : fields.Optional("dates"));
        var list = isWrittenOut && hasSpreads ? fields.Required(SpreadsKey) : fields.Optional(SpreadsKey);
        var byId = PastSpreadsReader.Read(list, dates.Length);
        fields.Finish();
        if (history.Problems.Count > problemsBefore)
            return null;

        var moves = new HistoricalMoves(dates.Length, horizon, shifts);
        CheckLength(history, moves, confidence);
        WarnOfFutureDates(history, dates);
        if (list is not null)
            CheckIds(list, [.. byId.Keys], issuers, indices);

        var read = new History(dates, moves, confidence)
        {
            Issuers = OfIssuers(byId, issuers.Valid),
            Indices = OfIndices(byId, indices.Values.OfType<CreditIndex>()),
        };
        return history.Problems.Count > problemsBefore ? null : read;
    }

    /// <summary>The job with its history's dates and settings, and no spreads.</summary>
    public static ObjectNode WithoutSpreads(ObjectNode job)
    {
        static Member Without(Member member) => member is { Key: Key, Value: ObjectNode history }
            ? member with { Value = history with { Members = [.. history.Members.Where(IsKept)] } }
            : member;

        static bool IsKept(Member member) => member.Key != SpreadsKey;

        return job with { Members = Array.ConvertAll(job.Members, Without) };
    }

    private static DateOnly[] ReadDates(Value? list)
    {
        List<DateOnly> dates = [];
        DateOnly? last = null;
        foreach (var item in list?.Items(Limits.HistoryDates) ?? [])
        {
            var date = item.Date();
            if (date == last && date is not null)
                item.Report($"the date {item.Display} is given twice");
            else if (date < last)
                item.Refuse($"after the date before it, {DateText.Iso(last!.Value)}");

            last = date;
            dates.Add(date ?? default);
        }

        return [.. dates];
    }

    /// <summary>Refuses a history that is too short to have one whole scenario beyond the confidence.</summary>
    private static void CheckLength(Value history, HistoricalMoves moves, double confidence)
    {
        var needed = HistoricalTail.MinScenarios(confidence);
        if (moves.Count >= needed)
            return;

        var cause = moves.Count < 1 ? $"\"horizonDays\" of {moves.Horizon:N0}" : "the confidence";
        history.Report(
            $"too few days for {cause}: a \"confidence\" of {confidence} needs at least {needed:N0} scenarios, " +
            $"which take {needed + moves.Horizon:N0} dates, and the history has {moves.DateCount:N0}");
    }

    private static void WarnOfFutureDates(Value history, DateOnly[] dates)
    {
        List<string> future = [.. dates.Where(date => date > history.Today).Select(DateText.Iso)];
        if (future.Count > 0)
        {
            history.Warn(
                "historyAfterValuationDate",
                $"the history has dates after the valuation date, whose moves count too: {Table.FormatNames(future)}");
        }
    }

    private static void CheckIds(
        Value list, string[] ids, IssuerNames issuers, IReadOnlyDictionary<string, CreditIndex?> indices)
    {
        bool IsKnown(string id) => issuers.Find(id) is not null || indices.ContainsKey(id);

        List<string> unknown = [.. ids.Where(id => !IsKnown(id)).Select(Spelling.Quote)];
        var names = Table.FormatNames(unknown);
        if (unknown.Count == ids.Length)
            list.Report($"none of the job's issuers or indices is among {names}");
        else if (unknown.Count > 0)
            list.Warn(ReadingWarnings.NoEffect, $"the history of {names} has no effect: the job has no such name");
    }

    /// <summary>A copy that has no history of its own shares that of its base id with the other copies.</summary>
    private static Dictionary<int, SpreadHistory> OfIssuers(
        OrderedDictionary<string, PastSpreads> byId, Issuer[] issuers)
    {
        Dictionary<string, SpreadHistory> resolved = [];
        Dictionary<int, SpreadHistory> byPosition = [];
        foreach (var (position, issuer) in issuers.Index())
        {
            var id = byId.ContainsKey(issuer.Id) ? issuer.Id : issuer.BaseId;
            if (id is null || !byId.TryGetValue(id, out var spreads))
                continue;

            if (id == issuer.Id)
                byPosition[position] = spreads.For(HistoricalMoves.PointsOf(issuer.Inputs));
            else if (resolved.TryGetValue(id, out var shared))
                byPosition[position] = shared;
            else
                byPosition[position] = resolved[id] = spreads.For(HistoricalMoves.PointsOf(issuer.Inputs));
        }

        return byPosition;
    }

    private static Dictionary<int, SpreadHistory> OfIndices(
        OrderedDictionary<string, PastSpreads> byId, IEnumerable<CreditIndex> indices) => indices
        .Where(index => byId.ContainsKey(index.Id))
        .ToDictionary(
            index => index.Position, index => byId[index.Id].For(HistoricalMoves.PointsOf(index.Inputs.Quotes)));
}
