namespace CreditCluster.Jobs.Results;

/// <summary>Writes the measures of a trade or a total.</summary>
internal static class MeasureWriter
{
    /// <summary>Writes one object for each measure. Consecutive entries with one name are its buckets.</summary>
    public static void Write(HashingWriter output, IReadOnlyList<MeasureResult> measures)
    {
        var json = output.Writer;
        var next = 0;
        while (next < measures.Count)
        {
            var name = measures[next].Name;
            output.WriteName(name);
            json.WriteStartObject();
            while (next < measures.Count && measures[next].Name == name)
            {
                Write(output, measures[next]);
                next++;
            }

            json.WriteEndObject();
        }
    }

    private static void Write(HashingWriter output, MeasureResult measure)
    {
        var json = output.Writer;
        if (measure.Bucket is not null)
            json.WriteStartObject(measure.Bucket);

        output.Write("value", measure.Value);
        if (measure.StdError is { } stdError)
            output.Write("stdError", stdError);

        if (measure.GridError is { } gridError)
            output.Write("gridError", gridError);

        if (measure.Missing > 0)
            output.Write(TotalResult.MissingKey, measure.Missing);

        if (measure.Bucket is not null)
            json.WriteEndObject();
    }
}
