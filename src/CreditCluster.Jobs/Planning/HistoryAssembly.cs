using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Scenarios;
using static System.FormattableString;

namespace CreditCluster.Jobs.Planning;

/// <summary>Gives each total its value at risk, its expected shortfall and its profit by date.</summary>
internal sealed class HistoryAssembly(Job job, History history, DailyProfits profits)
{
    /// <summary>The most dates that a warning names. The totals' tables show them all.</summary>
    private const int NamedDates = 20;

    /// <summary>Adds the history's measures and table to a total.</summary>
    /// <param name="liveTrades">The number of the total's summed trades that have not expired.</param>
    public TotalResult Complete(TotalKey key, TotalResult total, int liveTrades)
    {
        var sums = profits.OfTotal(key);
        DayProfit ProfitOn(int day) => new(
            history.DateOf(day),
            sums.Profits[day],
            sums.Variances is null ? null : Math.Sqrt(sums.Variances[day]),
            Missing: Math.Max(liveTrades - sums.Revalued[day], 0));

        DayProfit[] days = [.. Enumerable.Range(0, history.Moves.Count).Select(ProfitOn)];
        var tail = new HistoricalTail(sums.Profits, history.Confidence);
        var atRisk = days[tail.ValueAtRiskScenario];

        // All days are simulated on the same paths, so the mean of their errors is an upper bound.
        double? shortfallError = atRisk.StdError is null ? null : tail.Mean(day => days[day].StdError!.Value);

        // A day that lacks trades could belong in the tail, wherever it stands without them.
        var missing = days.Max(day => day.Missing);
        MeasureResult[] tailMeasures =
        [
            new(Measure.ValueAtRisk, -atRisk.Pnl, atRisk.StdError) { Missing = missing },
            new(Measure.ExpectedShortfall, -tail.Mean(day => days[day].Pnl), shortfallError) { Missing = missing },
        ];
        var contributions = key == TotalKey.All ? Contributions(tail) : [];
        return total with { Measures = [.. total.Measures, .. tailMeasures, .. contributions], History = days };
    }

    /// <summary>A warning for each issuer or index whose trades could not be revalued on some days.</summary>
    public IEnumerable<Notice> Warnings()
    {
        foreach (var failures in profits.Failures.GroupBy(failure => failure.Contributor))
        {
            var first = failures.MinBy(failure => failure.Days[0])!;
            List<int> days = [.. failures.SelectMany(failure => failure.Days).Distinct().Order()];
            var dates = string.Join(", ", days.Take(NamedDates).Select(day => Invariant($"{history.DateOf(day):O}")));
            var later = days.Count > NamedDates ? " and later" : "";
            var issuer = job.IssuerPositions.ContainsKey(failures.Key) ? failures.Key : null;
            var message =
                Invariant($"trades on {failures.Key} are missing from {days.Count:N0} of the history's ") +
                Invariant($"{history.Moves.Count:N0} profits ({dates}{later}); ") +
                $"on the first date {first.Trade} cannot be revalued: {first.Cause}";
            yield return new Notice("historyFailed", message, issuer);
        }
    }

    /// <summary>Each contributor's mean loss in the tail of the whole book, from the largest down.</summary>
    private IEnumerable<MeasureResult> Contributions(HistoricalTail tail) => profits.Contributors
        .Select(each => (each.Name, Loss: -tail.Mean(day => each.Profits[day])))
        .OrderByDescending(each => each.Loss)
        .ThenBy(each => each.Name, StringComparer.Ordinal)
        .Select(each => new MeasureResult(Measure.ShortfallContribution, each.Loss, StdError: null, each.Name));
}
