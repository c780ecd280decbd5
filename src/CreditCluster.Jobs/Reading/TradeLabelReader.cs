using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Reading;

/// <summary>Takes the labels from a trade's entry that has been read, and reports no problem a second time.</summary>
internal static class TradeLabelReader
{
    public static TradeLabels Read(Value entry, bool isValid)
    {
        var problems = new Problems(entry.Problems.JobFile) { OnlyCounts = true };
        if (entry.ReportingTo(problems).Fields() is not { Self.Node: ObjectNode node } fields)
            return new TradeLabels(BaseId: null, Tags: null);

        var issuer = (node.Find("issuer") as TextNode)?.Text;
        var baseId = issuer == IssuerReader.Wildcard ? entry.Entry!.Id : null;
        var tags = TotalsReader.ReadTags(fields);
        if (isValid)
            return new TradeLabels(baseId, tags) { Type = ContractReader.TypeOf(fields), Issuer = issuer };

        // The fault of an invalid trade may be a misspelt "tags", or a row whose cells are in the wrong columns.
        var hasOneKey = node.Members.Count(member => member.Key == "tags") == 1;
        var areKnown = hasOneKey && problems.Count == 0 && node.Defects.Length == 0;
        return new TradeLabels(baseId, areKnown ? tags : null);
    }
}
