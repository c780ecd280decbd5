using System.Buffers;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Threading.RateLimiting;
using CreditCluster.Cluster.Bookkeeping;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Cluster.Remote;
using CreditCluster.Jobs;
using CreditCluster.Jobs.Results;
using CreditCluster.Reports;
using Microsoft.AspNetCore.Http.HttpResults;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace CreditCluster.Server.Http;

/// <summary>The routes under /v1.</summary>
internal sealed class JobEndpoints(ClusterNode node, int mostJobBytes)
{
    private const string Json = "application/json";
    private const int UsualLimit = 100, MostLimit = 1000;
    private const int SmallJob = 1 << 20;

    /// <summary>An upload that is silent for this long gives up its turn.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);

    /// <summary>Checking a job takes many times its size in memory, so only a few large ones are taken at once.</summary>
    private static readonly ConcurrencyLimiter Readers = new(new ConcurrencyLimiterOptions { PermitLimit = 4, QueueLimit = 1000 });

    public void Map(RouteGroupBuilder v1)
    {
        v1.ProducesProblem(Status401Unauthorized).ProducesProblem(Status503ServiceUnavailable);
        Submission(v1.MapPut("/jobs/{id}", SubmitAsync))
            .WithSummary("Submit a job under an id. The same job again gives 200, and another job 409.")
            .Produces<JobView>()
            .ProducesProblem(Status409Conflict);
        Submission(v1.MapPost("/jobs", (HttpRequest request, string? priority) => SubmitAsync(JobId.New(), request, priority)))
            .WithSummary("Submit a job under a new id.");
        v1.MapGet("/jobs", ListAsync).WithSummary("List jobs, newest first.").Produces<JobPage>().ProducesProblem(Status400BadRequest);
        v1.MapGet("/nodes", node.NodesAsync).WithSummary("List the cluster's nodes.");
        v1.MapGet("/throughput", async () => (await node.WorkloadAsync()).Nodes)
            .WithSummary("What each node has done, by its address. Only the active coordinator knows.");

        var job = v1.MapGroup("/jobs/{id}").ProducesProblem(Status404NotFound);
        job.MapGet("", FindAsync).WithSummary("A job's status and progress.").Produces<JobView>();
        job.MapGet("/result", ResultAsync).WithSummary("A finished job's result.")
            .Produces<JsonObject>().ProducesProblem(Status409Conflict);
        job.MapGet("/report", ReportAsync).WithSummary("A finished job's report, as one page with plots.")
            .Produces<string>(contentType: "text/html").ProducesProblem(Status409Conflict);
        job.MapPost("/cancel", CancelAsync).WithSummary("Cancel an unfinished job.").Produces<JobView>().ProducesProblem(Status409Conflict);
        job.MapDelete("", DeleteAsync).WithSummary("Remove a finished job.")
            .Produces(Status204NoContent).ProducesProblem(Status409Conflict);
    }

    private static RouteHandlerBuilder Submission(RouteHandlerBuilder route) => route
        .Accepts<JsonObject>(Json, "*/*")
        .Produces<JobView>(Status201Created)
        .ProducesProblem(Status400BadRequest)
        .ProducesProblem(Status413PayloadTooLarge)
        .ProducesProblem(Status429TooManyRequests);

    private static string Checked(string id) => JobId.Objection(id) is { } objection ? throw new BadHttpRequestException(objection) : id;

    private static long? Whole(string name, string? text, long least, long most) =>
        string.IsNullOrEmpty(text) ? null
        : long.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number
        : throw new BadHttpRequestException($"{name} must be a whole number from {least} to {most}, not {Spelling.Quote(text)}");

    private static ProblemHttpResult Busy(HttpRequest request, string detail)
    {
        request.HttpContext.Response.Headers.RetryAfter = Failures.RetryAfter;
        return Problem.Of(Status429TooManyRequests, detail);
    }

    /// <param name="conflict">What the job's state forbids.</param>
    private static IResult Answer(string id, Reply reply, Func<JobInfo, IResult> done, string conflict = "") => reply switch
    {
        { Job: null } => Problem.Of(Status404NotFound, $"there is no job {id}"),
        { Decision: Decision.Conflict } =>
            Problem.Of(Status409Conflict, $"job {id} has the status {Names.Of(reply.Job.Status)}, {conflict}"),
        _ => done(reply.Job),
    };

    private static IResult Show(JobInfo job) => TypedResults.Ok(JobView.Of(job));

    private static async Task<ReadOnlyMemory<byte>> ReadBodyAsync(HttpRequest request)
    {
        var body = new ArrayBufferWriter<byte>();
        using var silence = new CancellationTokenSource(Silence);
        try
        {
            while (await request.Body.ReadAsync(body.GetMemory(1 << 14), silence.Token) is > 0 and var count)
            {
                body.Advance(count);
                silence.CancelAfter(Silence);
            }

            return body.WrittenMemory;
        }
        catch (OperationCanceledException) when (silence.IsCancellationRequested)
        {
            throw new BadHttpRequestException("the job stopped arriving", Status408RequestTimeout);
        }
    }

    private async Task<IResult> SubmitAsync(string id, HttpRequest request, string? priority)
    {
        Checked(id);
        var rank = (int)(Whole(nameof(priority), priority, int.MinValue, int.MaxValue) ?? 0);
        if (request.ContentLength > mostJobBytes)
            return Problem.Of(Status413PayloadTooLarge, $"the job is larger than this server's limit of {mostJobBytes >> 20} MB");

        using var turn = request.ContentLength <= SmallJob ? null : await Readers.AcquireAsync(1, request.HttpContext.RequestAborted);
        if (turn is { IsAcquired: false })
            return Busy(request, "too many jobs are being submitted at once");

        var job = JobFile.Parse(await ReadBodyAsync(request), "job");
        var (decision, stored) = await node.Jobs.SubmitAsync(id, job.Blob, job.Name, rank);
        return decision switch
        {
            Decision.Done => TypedResults.Created($"/v1/jobs/{id}", JobView.Of(stored!)),
            Decision.Already => Show(stored!),
            Decision.Conflict => Problem.Of(Status409Conflict, $"another job has the id {id}"),
            _ => Busy(request, "the queue is full; submit again when some jobs have finished"),
        };
    }

    private async Task<JobPage> ListAsync(string? status, string? limit, string? after)
    {
        var statuses = Names.All<JobStatus>();
        JobStatus? wanted = string.IsNullOrEmpty(status) ? null
            : statuses.TryGetValue(status, out var known) ? known
            : throw new BadHttpRequestException($"unknown status {Spelling.Quote(status)}{Spelling.Advice(status, statuses.Keys)}");
        var count = (int)(Whole(nameof(limit), limit, 1, MostLimit) ?? UsualLimit);
        var jobs = await node.Jobs.ListAsync(wanted, Whole(nameof(after), after, 0, long.MaxValue) ?? long.MaxValue, count + 1);
        return new JobPage([.. jobs.Take(count).Select(JobView.Of)], jobs.Count > count ? $"{jobs[count - 1].Place}" : null);
    }

    private async Task<IResult> FindAsync(string id) => Answer(id, await node.Jobs.FindAsync(Checked(id)), Show);

    private async Task<IResult> CancelAsync(string id) =>
        Answer(id, await node.Jobs.CancelAsync(Checked(id)), Show, "so it cannot be cancelled");

    private async Task<IResult> DeleteAsync(string id) =>
        Answer(id, await node.Jobs.DeleteAsync(Checked(id)), _ => TypedResults.NoContent(), "so cancel it first");

    private async Task<IResult> ResultAsync(string id)
    {
        var (reply, json) = await node.Jobs.ResultAsync(Checked(id));
        return Answer(id, reply, _ => TypedResults.Bytes(json!, Json), "so it has no result");
    }

    private async Task<IResult> ReportAsync(string id, HttpRequest request)
    {
        using var turn = await Readers.AcquireAsync(1, request.HttpContext.RequestAborted);
        if (!turn.IsAcquired)
            return Busy(request, "too many reports are being made at once");

        var (reply, json) = await node.Jobs.ResultAsync(Checked(id));
        var body = json is null ? null : await node.Jobs.BodyAsync(reply.Job!);
        request.HttpContext.Response.Headers.ContentSecurityPolicy = Report.SecurityPolicy;
        return Answer(
            id,
            json is not null && body is null ? default : reply,
            _ => TypedResults.Bytes(Report.Of(JobFile.Parse(body, "job"), ResultDocument.Parse(json)), "text/html; charset=utf-8"),
            "so it has no report");
    }
}
