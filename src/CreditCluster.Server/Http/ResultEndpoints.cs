using System.Text.Json.Nodes;
using System.Threading.RateLimiting;
using CreditCluster.Cluster.Bookkeeping;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Cluster.Storage;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Results;
using CreditCluster.Reports;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.WebUtilities;
using static CreditCluster.Server.Http.Requests;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace CreditCluster.Server.Http;

/// <summary>The routes that give a finished job's result, in each format, and its report.</summary>
internal sealed class ResultEndpoints(ClusterNode node)
{
    private const string NoResult = "so it has no result";

    /// <summary>A file that is larger than this waits for its client on disk, and not in memory.</summary>
    private const int MaxBytesInMemory = 16 << 20;

    /// <summary>
    /// Limits how many files and reports are made at once. Each holds the whole result, and a report also parses its
    /// job again, which takes many times the job's size in memory.
    /// </summary>
    private static readonly ConcurrencyLimiter Limiter =
        new(new ConcurrencyLimiterOptions { PermitLimit = 2, QueueLimit = 1000 });

    public void Map(RouteGroupBuilder v1)
    {
        var job = v1.MapGroup("/jobs/{id}")
            .ProducesProblem(Status404NotFound)
            .ProducesProblem(Status409Conflict);
        job.MapGet("/result", JsonAsync)
            .WithSummary("A finished job's result.")
            .Produces<JsonObject>();
        foreach (var format in ResultFormat.All)
        {
            var isText = format.MediaType.StartsWith("text/", StringComparison.Ordinal);
            job.MapGet($"/result{format.Extension}", (string id, HttpRequest request) => FileAsync(id, format, request))
                .WithSummary($"The result, as {format.Description}.")
                .Produces(Status200OK, isText ? typeof(string) : typeof(Stream), format.MediaType.Split(';')[0])
                .ProducesProblem(Status429TooManyRequests);
        }

        job.MapGet("/report", ReportAsync)
            .WithSummary("A finished job's report, as one page with plots.")
            .Produces<string>(contentType: "text/html")
            .ProducesProblem(Status429TooManyRequests);
    }

    /// <summary>Makes a response when the limiter allows. The permit is given back before it is sent.</summary>
    private static async Task<IResult> InTurnAsync(HttpRequest request, Func<Task<IResult>> respond)
    {
        using var permit = await Limiter.AcquireAsync(1, request.HttpContext.RequestAborted);
        return permit.IsAcquired
            ? await respond()
            : Problem.Busy(request, "too many files and reports are being made at once");
    }

    /// <summary>Writes the whole file before any of it is sent, so that a failure gets its own status.</summary>
    private static PushStreamHttpResult FileOf(
        string id, CompressedBlob json, ResultFormat format, HttpResponse response)
    {
        var file = new FileBufferingWriteStream(MaxBytesInMemory);
        response.RegisterForDisposeAsync(file);
        format.Write(ResultDocument.Parse(json.ToArray()), file);
        response.ContentLength = file.Length;

        // Of the characters of an id, only the colon cannot be in a file's name on every system.
        var name = id.Replace(':', '_') + format.Extension;
        return TypedResults.Stream(
            body => file.DrainBufferAsync(body, response.HttpContext.RequestAborted), format.MediaType, name);
    }

    /// <summary>Sends the result as it is decompressed. Its length lets a client notice a broken transfer.</summary>
    private async Task<IResult> JsonAsync(string id, HttpResponse response)
    {
        var (reply, json) = await node.Jobs.ResultAsync(CheckJobId(id));
        IResult Send(JobInfo job)
        {
            response.ContentLength = json!.Length;
            return TypedResults.Stream(json.OpenRead(), "application/json");
        }

        return Respond(id, reply, Send, NoResult);
    }

    private Task<IResult> FileAsync(string id, ResultFormat format, HttpRequest request) =>
        InTurnAsync(request, async () =>
        {
            var (reply, json) = await node.Jobs.ResultAsync(CheckJobId(id));

            // A writer waits for other threads, so it must not hold one of the pool, on which the actors run.
            return await Task.Factory.StartNew(
                () => Respond(id, reply, _ => FileOf(id, json!, format, request.HttpContext.Response), NoResult),
                TaskCreationOptions.LongRunning);
        });

    private Task<IResult> ReportAsync(string id, HttpRequest request) => InTurnAsync(request, async () =>
    {
        var (reply, json) = await node.Jobs.ResultAsync(CheckJobId(id));
        var body = json is null ? null : await node.Jobs.BodyAsync(reply.Job!);
        if (json is not null && body is null)
            return Problem.Of(Status404NotFound, $"job {id} has just been deleted");

        request.HttpContext.Response.Headers.ContentSecurityPolicy = Report.SecurityPolicy;
        IResult Render(JobInfo job)
        {
            var result = ResultDocument.Parse(json!.ToArray());
            var page = Report.Of(JobFile.Parse(body, "job"), result, id, job.Ended!.Value);
            return TypedResults.Bytes(page, "text/html; charset=utf-8");
        }

        return Respond(id, reply, Render, "so it has no report");
    });
}
