using System.Text.Json;

namespace CreditCluster.Jobs.Results;

/// <summary>Writes and reads <c>nettingSets</c> a few at a time, so that no buffer grows with their number.</summary>
internal static class WrittenNettingSets
{
    /// <summary>A part ends with the set that brings it to this many measures.</summary>
    private const int MeasuresPerPart = 16_384;

    public static void Write(ResultParts parts, IEnumerable<NettingSetResult> sets)
    {
        parts.Add(",\"nettingSets\":{"u8, PartsOf(sets));
        parts.Add("}"u8);
    }

    public static NettingSetResult Read(JsonMember written)
    {
        using var set = JsonDocument.Parse(written.Value);
        var measures = set.RootElement.EnumerateObject()
            .SelectMany(measure => MeasureReader.Read(measure.Name, measure.Value));
        return new NettingSetResult(written.Name, [.. measures]);
    }

    private static IEnumerable<WrittenMembers> PartsOf(IEnumerable<NettingSetResult> sets)
    {
        List<NettingSetResult> part = [];
        var measures = 0;
        foreach (var set in sets)
        {
            part.Add(set);
            measures += set.Measures.Count;
            if (measures < MeasuresPerPart)
                continue;

            yield return MembersOf(part);
            part.Clear();
            measures = 0;
        }

        yield return MembersOf(part);
    }

    private static WrittenMembers MembersOf(List<NettingSetResult> sets) =>
        HashingWriter.Members(output => sets.ForEach(set => WriteSet(output, set)));

    private static void WriteSet(HashingWriter output, NettingSetResult set)
    {
        output.Writer.WriteStartObject(set.Id);
        MeasureWriter.Write(output, set.Measures);
        output.Writer.WriteEndObject();
    }
}
