using System.Text.Json;
using CreditCluster.Jobs.Definition;

namespace CreditCluster.Jobs.Results;

/// <summary>Reads what <see cref="TotalsWriter"/> wrote, one total at a time.</summary>
internal static class WrittenTotals
{
    /// <param name="members">The members of <c>totals</c>: the total over all trades, and each label.</param>
    public static IEnumerable<TotalResult> Read(List<JsonMember> members) =>
        members.SelectMany(member => member.Name is var label and not TotalsRequest.All
            ? JsonMember.Split(member.Value).Select(group => ReadTotal(label, group.Member.Name, group.Inner))
            : [ReadTotal(label: null, member.Name, JsonMember.Split(member.Value).ConvertAll(each => each.Member))]);

    private static TotalResult ReadTotal(string? label, string group, List<JsonMember> members)
    {
        List<MeasureResult> measures = [];
        Dictionary<string, int> counts = [];
        IReadOnlyList<DayProfit> history = [];
        foreach (var member in members)
        {
            var name = member.Name;
            if (name == TotalResult.HistoryKey)
            {
                history = new WrittenHistory(member.Value);
                continue;
            }

            using var value = JsonDocument.Parse(member.Value);
            if (value.RootElement.ValueKind == JsonValueKind.Object)
                measures.AddRange(MeasureReader.Read(name, value.RootElement));
            else
                counts[name] = value.RootElement.GetInt32();
        }

        var (trades, missing) = (counts[TotalResult.TradesKey], counts[TotalResult.MissingKey]);
        return new TotalResult(label, group, [.. measures], trades, missing) { History = history };
    }
}
