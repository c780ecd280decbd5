using System.IO.Pipelines;
using System.Text.Json.Nodes;
using System.Threading.RateLimiting;
using CreditCluster.Cluster.Bookkeeping;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Cluster.Remote;
using CreditCluster.Cluster.Storage;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Results;
using CreditCluster.Reports;
using CreditCluster.Work;
using static CreditCluster.Server.Http.Requests;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace CreditCluster.Server.Http;

/// <summary>The routes under /v1 that list jobs and nodes, and that show, cancel and delete a job.</summary>
internal sealed class JobEndpoints(ClusterNode node)
{
    private const string Json = "application/json";
    private const int DefaultPageSize = 100;
    private const int MaxPageSize = 1000;

    /// <summary>
    /// Limits concurrent reports. Each parses its job again, which takes many times the job's size in memory.
    /// </summary>
    private static readonly ConcurrencyLimiter ReportLimiter =
        new(new ConcurrencyLimiterOptions { PermitLimit = 2, QueueLimit = 1000 });

    public void Map(RouteGroupBuilder v1)
    {
        v1.MapGet("/jobs", ListAsync)
            .WithSummary("List jobs, newest first.")
            .Produces<JobPage>()
            .ProducesProblem(Status400BadRequest);
        v1.MapGet("/nodes", node.NodesAsync)
            .WithSummary("List the cluster's nodes.");
        v1.MapGet("/throughput", async () => (await node.CoordinatorLoadAsync()).Nodes)
            .WithSummary("What each node has done, by its address. Only the active coordinator knows.");

        var job = v1.MapGroup("/jobs/{id}").ProducesProblem(Status404NotFound);
        job.MapGet("", FindAsync)
            .WithSummary("A job's status and progress.")
            .Produces<JobView>();
        job.MapGet("/result", JsonAsync)
            .WithSummary("A finished job's result.")
            .Produces<JsonObject>()
            .ProducesProblem(Status409Conflict);
        job.MapGet("/result.csv", CsvAsync)
            .WithSummary("The result, as one table for a spreadsheet.")
            .Produces<string>(contentType: "text/csv")
            .ProducesProblem(Status409Conflict);
        job.MapGet("/report", ReportAsync)
            .WithSummary("A finished job's report, as one page with plots.")
            .Produces<string>(contentType: "text/html")
            .ProducesProblem(Status409Conflict);
        job.MapPost("/cancel", CancelAsync)
            .WithSummary("Cancel an unfinished job.")
            .Produces<JobView>()
            .ProducesProblem(Status409Conflict);
        job.MapDelete("", DeleteAsync)
            .WithSummary("Remove a finished job.")
            .Produces(Status204NoContent)
            .ProducesProblem(Status409Conflict);
    }

    /// <summary>Responds with 404 if there is no such job, 409 on a conflict, or else the success result.</summary>
    /// <param name="conflict">The end of the 409 message, which says what the job's status forbids.</param>
    private static IResult Respond(string id, Reply reply, Func<JobInfo, IResult> onSuccess, string conflict = "")
    {
        if (reply.Job is not { } job)
            return Problem.Of(Status404NotFound, $"there is no job {id}");
        if (reply.Decision == Decision.Conflict)
            return Problem.Of(Status409Conflict, $"job {id} has the status {Names.Of(job.Status)}, {conflict}");

        return onSuccess(job);
    }

    private static JobStatus ParseStatus(string name)
    {
        var statuses = Names.All<JobStatus>();
        if (statuses.TryGetValue(name, out var status))
            return status;

        throw new BadHttpRequestException(
            $"unknown status {Spelling.Quote(name)}{Spelling.Advice(name, statuses.Keys)}");
    }

    private static IResult Show(JobInfo job) => TypedResults.Ok(JobView.Of(job));

    /// <summary>Holds the table in the segments of a pipe, since that of many scenarios may outgrow an array.</summary>
    private static (Stream Table, long Length) CsvOf(byte[] result)
    {
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: 0, minimumSegmentSize: 1 << 16));
        using (var written = pipe.Writer.AsStream())
            ResultCsv.Write(ResultDocument.Parse(result), written);

        pipe.Reader.TryRead(out var all);
        var length = all.Buffer.Length;
        pipe.Reader.AdvanceTo(all.Buffer.Start);
        return (pipe.Reader.AsStream(), length);
    }

    private async Task<JobPage> ListAsync(string? status, string? limit, string? after)
    {
        JobStatus[] wanted = string.IsNullOrEmpty(status) ? [] : [.. status.Split(',').Select(ParseStatus).Distinct()];
        var count = (int)(Whole(nameof(limit), limit, 1, MaxPageSize) ?? DefaultPageSize);
        var cursor = Whole(nameof(after), after, 0, long.MaxValue) ?? long.MaxValue;

        // One job more than the page holds shows whether there is a next page.
        var jobs = await node.Jobs.ListAsync(wanted, cursor, count + 1);
        var nextCursor = jobs.Count > count ? $"{jobs[count - 1].Key}" : null;
        return new JobPage([.. jobs.Take(count).Select(JobView.Of)], nextCursor);
    }

    private async Task<IResult> FindAsync(string id) =>
        Respond(id, await node.Jobs.FindAsync(CheckJobId(id)), Show);

    private async Task<IResult> CancelAsync(string id) =>
        Respond(id, await node.Jobs.CancelAsync(CheckJobId(id)), Show, "so it cannot be cancelled");

    private async Task<IResult> DeleteAsync(string id)
    {
        var reply = await node.Jobs.DeleteAsync(CheckJobId(id));
        return Respond(id, reply, _ => TypedResults.NoContent(), "so cancel it first");
    }

    private async Task<IResult> ResultAsync(string id, Func<CompressedBlob, IResult> show)
    {
        var (reply, json) = await node.Jobs.ResultAsync(CheckJobId(id));
        return Respond(id, reply, _ => show(json!), "so it has no result");
    }

    /// <summary>Sends the result as it is decompressed. Its length lets a client notice a broken transfer.</summary>
    private Task<IResult> JsonAsync(string id, HttpResponse response) => ResultAsync(id, json =>
    {
        response.ContentLength = json.Length;
        return TypedResults.Stream(json.OpenRead(), Json);
    });

    private Task<IResult> CsvAsync(string id, HttpResponse response) => ResultAsync(id, json =>
    {
        (var table, response.ContentLength) = CsvOf(json.ToArray());
        return TypedResults.Stream(table, "text/csv; charset=utf-8");
    });

    private async Task<IResult> ReportAsync(string id, HttpRequest request)
    {
        using var permit = await ReportLimiter.AcquireAsync(1, request.HttpContext.RequestAborted);
        if (!permit.IsAcquired)
            return Busy(request, "too many reports are being made at once");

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
    }
}
