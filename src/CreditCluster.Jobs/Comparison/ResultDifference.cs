using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Results;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Comparison;

/// <summary>What moved between two results, by the rules of docs/diff.md.</summary>
public sealed class ResultDifference
{
    private readonly List<ItemChange> items = [];
    private readonly List<MeasureDifference> measures = [];

    private ResultDifference(ResultDocument old, ResultDocument @new)
    {
        Old = old;
        New = @new;
    }

    public ResultDocument Old { get; }

    public ResultDocument New { get; }

    /// <summary>The changes to whole items, by section and kind.</summary>
    public IReadOnlyList<ItemChange> Items => items;

    /// <summary>Every measure that was compared, by section, also if it did not move.</summary>
    public IReadOnlyList<MeasureDifference> Measures => measures;

    /// <summary>True if both results have totals, in different currencies. Those are then not compared.</summary>
    public bool HasOtherCurrency { get; private set; }

    /// <summary>Of the errors that name no trade or issuer, those that the new result has more of, by code.</summary>
    public IReadOnlyList<Notice> OtherNewErrors => field ??= FindOtherNewErrors();

    public bool IsWithinTolerance =>
        Old.Status != JobStatus.Failed
        && New.Status != JobStatus.Failed
        && !HasOtherCurrency
        && OtherNewErrors.Count == 0
        && items.TrueForAll(item => item.IsWithinTolerance)
        && measures.TrueForAll(measure => measure.IsWithinTolerance);

    /// <exception cref="InvalidJobException">A result is damaged, or neither has a chosen measure.</exception>
    public static ResultDifference Of(
        SavedResult old, SavedResult @new, ComparisonOptions options, CancellationToken cancellation = default)
    {
        static bool HasTotals(SavedResult result) => result.Read(() => result.Document.Totals.Count > 0);

        var difference = new ResultDifference(old.Document, @new.Document)
        {
            HasOtherCurrency =
                HasTotals(old) && HasTotals(@new) && old.Document.ReportingCurrency != @new.Document.ReportingCurrency,
        };
        var filter = new MeasureFilter(options.Measures);
        foreach (var section in Enum.GetValues<ResultSection>())
        {
            var comparer = new SectionComparer(section, options, filter)
            {
                HasOneUnit = section != ResultSection.Total || !difference.HasOtherCurrency,
            };
            comparer.Compare(SectionItems.Of(old, section), SectionItems.Of(@new, section), cancellation);
            difference.items.AddRange(comparer.Items);
            difference.measures.AddRange(comparer.Measures);
        }

        return filter.Problems.ToList() is [_, ..] problems ? throw new InvalidJobException(problems) : difference;
    }

    /// <summary>Errors are counted and not matched, since their messages hold line numbers, which move.</summary>
    private List<Notice> FindOtherNewErrors()
    {
        static IEnumerable<Notice> OtherErrorsOf(ResultDocument result) =>
            result.Errors.Where(error => error is { Trade: null, Issuer: null });

        var oldByCode = OtherErrorsOf(Old).ToLookup(error => error.Code);
        var unchanged = OtherErrorsOf(Old).ToHashSet();
        return
        [
            .. from errors in OtherErrorsOf(New).GroupBy(error => error.Code)
               from error in errors.OrderByDescending(unchanged.Contains).Skip(oldByCode[errors.Key].Count())
               select error,
        ];
    }
}
