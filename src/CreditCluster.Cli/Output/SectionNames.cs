using CreditCluster.Jobs.Comparison;
using CreditCluster.Work;

namespace CreditCluster.Cli.Output;

/// <summary>The words for the items of a result's sections.</summary>
internal static class SectionNames
{
    public static string Of(ResultSection section) => section switch
    {
        ResultSection.ShortRate => "short rate",
        ResultSection.NettingSet => "netting set",
        _ => Names.Of(section),
    };

    public static string Count(ResultSection section, int count) =>
        section == ResultSection.Index && count != 1 ? $"{count:N0} indices" : Plural.Of(count, Of(section));
}
