using System.Text.Json;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Comparison;
using CreditCluster.Jobs.Results;
using CreditCluster.Work;

namespace CreditCluster.Cli.Output;

/// <summary>Writes the difference between two results as the JSON of docs/diff.md.</summary>
internal sealed class DifferenceJson(Utf8JsonWriter json)
{
    private const int MaxPendingBytes = 1 << 16;

    public static void Write(ResultDifference difference, Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, Outcome.JsonOptions))
            new DifferenceJson(json).Write(difference);

        stream.Write("\n"u8);
    }

    private void Write(ResultDifference difference)
    {
        json.WriteStartObject();
        json.WriteBoolean("within", difference.IsWithinTolerance);
        WriteResult("old", difference.Old);
        WriteResult("new", difference.New);
        WriteObjects("errors", difference.OtherNewErrors, WriteError);
        WriteObjects("items", difference.Items, WriteItem);
        WriteObjects("measures", difference.Measures, WriteMeasure);
        json.WriteEndObject();
    }

    private void WriteResult(string key, ResultDocument result)
    {
        json.WriteStartObject(key);
        json.WriteString("status", Names.Of(result.Status));
        json.WriteString("fingerprint", result.Fingerprint);
        WriteIfAny("release", result.Run?.Release);
        WriteIfAny("reportingCurrency", result.ReportingCurrency);
        json.WriteEndObject();
    }

    private void WriteError(Notice error)
    {
        json.WriteString("code", error.Code);
        json.WriteString("message", error.Message);
    }

    private void WriteItem(ItemChange item)
    {
        json.WriteString("section", Names.Of(item.Section));
        WriteId(item.Item);
        json.WriteString("kind", Names.Of(item.Kind));
        WriteIfAny("pv", item.Pv);
        WriteIfAny("oldMethod", item.Methods?.Old);
        WriteIfAny("newMethod", item.Methods?.New);
        if (item.Error is { } error)
            WriteError(error);
    }

    private void WriteMeasure(MeasureDifference measure)
    {
        json.WriteString("section", Names.Of(measure.Section));
        json.WriteString("measure", measure.Name);
        json.WriteBoolean("simulated", measure.IsSimulated);
        json.WriteNumber("compared", measure.Compared);
        json.WriteNumber("changed", measure.Changed.Count);
        json.WriteNumber("beyond", measure.Beyond);
        json.WriteNumber("came", measure.Came.Count);
        json.WriteNumber("went", measure.Went.Count);
        WriteObjects("largest", measure.Largest, WriteNumber);
    }

    private void WriteNumber(NumberChange number)
    {
        WriteId(number.Item);
        json.WriteString("measure", number.Label);
        WriteIfAny("old", number.Old);
        WriteIfAny("new", number.New);
        WriteIfAny("change", number.Change);
        WriteIfAny("relative", number.Relative);
        WriteIfAny("stdErrors", number.StdErrors);
        json.WriteBoolean("within", number.IsWithinTolerance);
    }

    private void WriteId(ItemId item)
    {
        WriteIfAny("by", item.Label);
        json.WriteString("id", item.Id);
    }

    private void WriteObjects<T>(string key, IEnumerable<T> entries, Action<T> writeMembers)
    {
        json.WriteStartArray(key);
        foreach (var entry in entries)
        {
            json.WriteStartObject();
            writeMembers(entry);
            json.WriteEndObject();
            if (json.BytesPending > MaxPendingBytes)
                json.Flush();
        }

        json.WriteEndArray();
    }

    private void WriteIfAny(string key, string? text)
    {
        if (text is not null)
            json.WriteString(key, text);
    }

    private void WriteIfAny(string key, double? number)
    {
        if (number is { } value)
            json.WriteNumber(key, value);
    }
}
