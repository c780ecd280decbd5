using System.Text.Json;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Bookkeeping;

/// <summary>Finds why a job failed, for its state. The result has the full list of errors.</summary>
internal static class FailureCause
{
    /// <summary>Returns the message of a failed job's first error, and an empty text for any other job.</summary>
    public static string Of(Outcome outcome)
    {
        if (outcome.Status != JobStatus.Failed)
            return "";

        var json = new Utf8JsonReader(outcome.Parts.AsSequence());
        json.Read();
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName && !json.ValueTextEquals("errors"))
            json.Skip();

        var hasError = json.Read() && json.Read() && json.TokenType == JsonTokenType.StartObject;
        return hasError ? Describe(JsonElement.ParseValue(ref json)) : "";
    }

    private static string Describe(JsonElement error)
    {
        string Subject(string kind) => error.TryGetProperty(kind, out var id) ? $"{kind} {id}: " : "";

        return $"{Subject("issuer")}{Subject("trade")}{error.GetProperty("message")}";
    }
}
