using CreditCluster.Cluster.Bookkeeping;
using CreditCluster.Cluster.Remote;
using CreditCluster.Work;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace CreditCluster.Server.Http;

/// <summary>The checks of request parameters, and the answer about one job, that several routes share.</summary>
internal static class Requests
{
    /// <summary>Returns a valid job id, and throws a bad request for any other.</summary>
    public static string CheckJobId(string id) =>
        JobId.ValidationError(id) is { } objection ? throw new BadHttpRequestException(objection) : id;

    /// <summary>Parses a query parameter as a whole number in a range; null if the parameter is absent.</summary>
    public static long? Whole(string name, string? text, long min, long max)
    {
        if (string.IsNullOrEmpty(text))
            return null;
        if (WholeNumber.Parse(text, min, max) is { } number)
            return (long)number;

        throw new BadHttpRequestException(
            $"{name} must be {WholeNumber.Describe(min, max)}, not {Spelling.Quote(text)}");
    }

    /// <summary>Responds with 404 if there is no such job, 409 on a conflict, or else the success result.</summary>
    /// <param name="conflict">The end of the 409 message, which says what the job's status forbids.</param>
    public static IResult Respond(string id, Reply reply, Func<JobInfo, IResult> onSuccess, string conflict = "")
    {
        if (reply.Job is not { } job)
            return Problem.Of(Status404NotFound, $"there is no job {id}");
        if (reply.Decision == Decision.Conflict)
            return Problem.Of(Status409Conflict, $"job {id} has the status {Names.Of(job.Status)}, {conflict}");

        return onSuccess(job);
    }
}
