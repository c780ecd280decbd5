using System.Text.Json;
using CreditCluster.Pricing.Exposure;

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

    /// <summary>Reads a set's CVA without parsing its profiles.</summary>
    public static double ReadCva(JsonMember written)
    {
        var (cva, _) = JsonMember.Split(written.Value).First(each => each.Member.Name == ExposureMeasures.Cva);
        using var measure = JsonDocument.Parse(cva.Value);
        return MeasureReader.Read(ExposureMeasures.Cva, measure.RootElement).Single().Value;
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
