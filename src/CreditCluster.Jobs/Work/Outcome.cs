using CreditCluster.Jobs.Results;

namespace CreditCluster.Jobs.Work;

/// <summary>How a job ended, and its result as JSON.</summary>
public sealed record Outcome(JobStatus Status, byte[] Json)
{
    /// <summary>The outcome of a job that could not be run to its end.</summary>
    public static Outcome Failure(string code, string message) =>
        Of(new JobResult(JobStatus.Failed, [], [], [], [new Notice(code, message)], Run: null));

    internal static Outcome Of(JobResult result) => new(result.Status, ResultWriter.ToJson(result));
}
