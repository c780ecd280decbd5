using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Scenarios;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Warns of the gaps in a history, for the curves on which a present value depends.</summary>
internal static class HistoryWarnings
{
    private const string Code = "historyGap";
    private const int MaxNamed = 10;

    /// <summary>A weekend with the holidays around it takes no more calendar days than this.</summary>
    private const int MaxHolidayDays = 6;

    /// <param name="source">The job's <c>history</c>.</param>
    public static void Add(Value source, History history, Issuer[] issuers, Trade[] trades)
    {
        var valued = Array.FindAll(trades, trade => trade.Terms.HasPv);
        if (valued.Length == 0)
            source.WarnNoEffect("no trade has a present value");

        WarnOfMissingDates(source, history.Dates);
        List<Curve> curves = [.. CurvesOf(valued, issuers, history)];
        var unfollowed = curves.Where(curve => !curve.IsFollowed && curve.Points.Length > 0);
        WarnOfNames(source, unfollowed, "a model that does not follow its curve, so its own trades do not move");
        var withoutPoints = curves.Where(curve => curve.Points.Length == 0);
        WarnOfNames(source, withoutPoints, "no quotes or hazard rate for the history to move");
        curves.RemoveAll(curve => curve.Points.Length == 0);
        WarnOfNames(source, curves.Where(curve => curve.Spreads is null), "no history at all, and so no move");
        curves.RemoveAll(curve => curve.Spreads is null);

        // Copies share their spreads, and have the same points.
        var gaps = curves.DistinctBy(curve => curve.Spreads!.Maturities).ToList().AsParallel().ToDictionary(
            curve => curve.Spreads!.Maturities, curve => history.Moves.GapsOf(curve.Spreads!, curve.Points));

        void WarnOfMoves(Func<HistoryGaps, GapCount> kind, string treatment)
        {
            var counts = curves.ConvertAll(curve => (curve.Id, Count: kind(gaps[curve.Spreads!.Maturities])));
            counts.RemoveAll(each => each.Count.Moves == 0);
            var named = counts.ConvertAll(each =>
                $"{Spelling.Quote(each.Id)} ({each.Count.Moves:N0}, the first on " +
                $"{DateText.Iso(history.DateOf(each.Count.FirstScenario))})");
            var total = counts.Sum(each => (long)each.Count.Moves);
            var moves = total == 1 ? "1 move of a quote" : $"{total:N0} moves of quotes";
            if (total > 0)
                source.Warn(Code, $"gaps in the history leave {moves} {treatment}: {NameList.Of(named, MaxNamed)}");
        }

        WarnOfMoves(each => each.Bridged, "bridged by the last spread before the gap");
        WarnOfMoves(each => each.Borrowed, "taken from the nearest tenor that has one");
        WarnOfMoves(each => each.Unmoved, "unknown, and counted as no move");
    }

    /// <summary>Warns of consecutive dates that lie much further apart than is usual in the history.</summary>
    private static void WarnOfMissingDates(Value source, DateOnly[] dates)
    {
        var steps = dates.Zip(dates.Skip(1), (from, to) => (From: from, To: to, Days: to.DayNumber - from.DayNumber))
            .ToList();
        var medianDays = steps.Select(step => step.Days).Order().ElementAt((steps.Count - 1) / 2);
        var holes = steps.FindAll(step => step.Days > Math.Max(MaxHolidayDays, 1.5 * medianDays));
        var spans = holes.ConvertAll(hole => $"{DateText.Iso(hole.From)} to {DateText.Iso(hole.To)}");
        var named = NameList.Of(spans, MaxNamed);
        if (holes.Count > 0)
            source.Warn(Code, $"the history lacks dates, and the move across them counts as one day's: {named}");
    }

    private static void WarnOfNames(Value source, IEnumerable<Curve> curves, string lack)
    {
        List<string> ids = [.. curves.Select(curve => Spelling.Quote(curve.Id))];
        var subject = ids.Count == 1 ? "1 name has" : $"{ids.Count:N0} names have";
        if (ids.Count > 0)
            source.Warn(Code, $"{subject} {lack}: {NameList.Of(ids, MaxNamed)}");
    }

    /// <summary>The curves of the live issuers, and of the indices, on which some trades depend.</summary>
    private static IEnumerable<Curve> CurvesOf(Trade[] trades, Issuer[] issuers, History history)
    {
        var tradedIndices = trades.Select(trade => trade.Index).OfType<CreditIndex>();
        var indices = tradedIndices.DistinctBy(index => index.Position).ToList();
        var constituents = indices.SelectMany(index => index.Constituents).Select(issuer => issuer.Id).ToHashSet();
        var traded = trades.Select(trade => trade.Issuers).Distinct().SelectMany(set => set).ToHashSet();
        foreach (var (position, issuer) in issuers.Index())
        {
            // An issuer whose quotes are all missing has an error of its own.
            var hasCurve = !issuer.HasDefaulted && issuer is not { IsQuoted: true, Inputs.Quotes: [] };
            var spreads = history.Issuers.GetValueOrDefault(position);
            if (hasCurve && (traded.Contains(position) || constituents.Contains(issuer.Id)))
            {
                var isFollowed = issuer.Model.FollowsCurve || !traded.Contains(position);
                yield return new Curve(issuer.Id, HistoricalMoves.PointsOf(issuer.Inputs), spreads, isFollowed);
            }
        }

        // An index without quotes moves with its constituents, and is only warned of if it has spreads of its own.
        foreach (var index in indices.OrderBy(index => index.Position))
        {
            var spreads = history.Indices.GetValueOrDefault(index.Position);
            if (index.Inputs.Quotes.Length > 0 || spreads is not null)
                yield return new Curve(index.Id, HistoricalMoves.PointsOf(index.Inputs.Quotes), spreads);
        }
    }

    /// <param name="IsFollowed">False if a trade is valued in a model that takes nothing from the curve.</param>
    private sealed record Curve(string Id, double[] Points, SpreadHistory? Spreads, bool IsFollowed = true);
}
