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

    /// <param name="source">The job's <c>history</c>.</param>
    public static void Add(Value source, History history, Issuer[] issuers, Trade[] trades)
    {
        var valued = Array.FindAll(trades, trade => trade.Terms.HasPv);
        if (valued.Length == 0)
            source.WarnNoEffect("no trade has a present value");

        List<Curve> curves = [.. CurvesOf(valued, issuers, history)];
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
            var named = counts.Select(each =>
                $"{Spelling.Quote(each.Id)} ({each.Count.Moves:N0}, the first on " +
                $"{DateText.Iso(history.DateOf(each.Count.FirstScenario))})");
            var total = counts.Sum(each => (long)each.Count.Moves);
            var moves = total == 1 ? "1 move of a quote" : $"{total:N0} moves of quotes";
            if (total > 0)
                source.Warn(Code, $"gaps in the history leave {moves} {treatment}: {List(named, counts.Count)}");
        }

        WarnOfMoves(each => each.Bridged, "bridged by the last spread before the gap");
        WarnOfMoves(each => each.Borrowed, "taken from the nearest tenor that has one");
        WarnOfMoves(each => each.Unmoved, "unknown, and counted as no move");
    }

    private static string List(IEnumerable<string> named, int count)
    {
        var listed = string.Join(", ", named.Take(MaxNamed));
        return count > MaxNamed ? $"{listed} and {count - MaxNamed:N0} more" : listed;
    }

    private static void WarnOfNames(Value source, IEnumerable<Curve> curves, string lack)
    {
        List<string> ids = [.. curves.Select(curve => Spelling.Quote(curve.Id))];
        var subject = ids.Count == 1 ? "1 name has" : $"{ids.Count:N0} names have";
        if (ids.Count > 0)
            source.Warn(Code, $"{subject} {lack}: {List(ids, ids.Count)}");
    }

    /// <summary>The curves of the live issuers, and of the quoted indices, on which some trades depend.</summary>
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
                yield return new Curve(issuer.Id, HistoricalMoves.PointsOf(issuer.Inputs), spreads);
        }

        foreach (var index in indices.Where(index => index.Inputs.Quotes.Length > 0).OrderBy(index => index.Position))
        {
            var spreads = history.Indices.GetValueOrDefault(index.Position);
            yield return new Curve(index.Id, HistoricalMoves.PointsOf(index.Inputs.Quotes), spreads);
        }
    }

    private sealed record Curve(string Id, double[] Points, SpreadHistory? Spreads);
}
