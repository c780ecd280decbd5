using CreditCluster.Jobs.Comparison;
using CreditCluster.Work;

namespace CreditCluster.Cli.Output;

/// <summary>The lines that end a printed difference: what concerns the results as a whole, and the verdict.</summary>
internal static class DifferenceSummary
{
    public static IEnumerable<string> LinesOf(ResultDifference difference, int maxErrors)
    {
        var old = difference.Old;
        var @new = difference.New;
        if (old.Run?.Release is { } oldRelease && @new.Run?.Release is { } newRelease && oldRelease != newRelease)
            yield return $"from release {oldRelease} to {newRelease}";

        var errors = difference.OtherNewErrors;
        foreach (var error in errors.Take(maxErrors))
            yield return $"new error: {error.Message} [{error.Code}]";

        if (errors.Count > maxErrors)
            yield return $"{Plural.Of(errors.Count - maxErrors, "new error")} not listed";

        var verdict = difference.IsWithinTolerance ? "within tolerance" : "not within tolerance";
        yield return $"{verdict}: {string.Join("; ", FindingsOf(difference))}";
    }

    private static IEnumerable<string> FindingsOf(ResultDifference difference)
    {
        if (difference.Old.Status == JobStatus.Failed)
            yield return "the old result failed";

        if (difference.New.Status == JobStatus.Failed)
            yield return "the new result failed";

        if (difference.HasOtherCurrency)
        {
            var old = difference.Old.ReportingCurrency ?? "no currency";
            var @new = difference.New.ReportingCurrency ?? "no currency";
            yield return $"totals in {old} and in {@new} cannot be compared";
        }

        if (difference.OtherNewErrors.Count > 0)
            yield return Plural.Of(difference.OtherNewErrors.Count, "new error");

        var items = difference.Items.Where(item => !item.IsWithinTolerance);
        foreach (var ((section, kind), count) in items.CountBy(item => (item.Section, item.Kind)))
        {
            var verb = kind == ItemChangeKind.Fails ? "failed" : Names.Of(kind);
            yield return $"{SectionNames.Count(section, count)} {verb}";
        }

        foreach (var finding in NumberFindingsOf(difference.Measures))
            yield return finding;
    }

    private static IEnumerable<string> NumberFindingsOf(IReadOnlyList<MeasureDifference> measures)
    {
        if (measures.Sum(measure => measure.Came.Count) is > 0 and var came)
            yield return $"{Plural.Of(came, "number")} came";

        if (measures.Sum(measure => measure.Went.Count) is > 0 and var went)
            yield return $"{Plural.Of(went, "number")} went";

        var compared = Plural.Of(measures.Sum(measure => measure.Compared), "number");
        var changed = measures.Sum(measure => measure.Changed.Count);
        var beyond = measures.Sum(measure => measure.Beyond);
        yield return $"{changed:N0} of {compared} changed{(beyond > 0 ? $", {beyond:N0} beyond the tolerance" : "")}";
    }
}
