using System.Buffers;
using System.Text.Json.Nodes;
using System.Threading.RateLimiting;
using CreditCluster.Cluster.Bookkeeping;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Cluster.Remote;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Planning;
using CreditCluster.Jobs.Reading;
using CreditCluster.Work;
using static CreditCluster.Server.Http.Requests;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace CreditCluster.Server.Http;

/// <summary>The routes through which a job is submitted.</summary>
internal sealed class SubmissionEndpoints(ClusterNode node, PricingWorkload workload, int maxJobBytes)
{
    /// <summary>A job of at most this size does not wait for the limiter, unless it holds a table.</summary>
    private const int SmallJobBytes = 1 << 20;

    /// <summary>An upload takes one permit for each so many bytes, so that the largest are checked alone.</summary>
    private const int BytesPerPermit = 32 << 20;

    private const int Permits = 4;

    /// <summary>An upload that sends nothing for this long is rejected, which frees its permit.</summary>
    private static readonly TimeSpan IdleTimeout = TimeSpan.FromSeconds(15);

    /// <summary>Limits concurrent large uploads, since checking a job takes many times its size in memory.</summary>
    private static readonly ConcurrencyLimiter UploadLimiter =
        new(new ConcurrencyLimiterOptions { PermitLimit = Permits, QueueLimit = 1000 });

    public void Map(RouteGroupBuilder v1)
    {
        DescribeSubmission(v1.MapPut("/jobs/{id}", SubmitAsync))
            .WithSummary("Submit a job under an id. The same job again gives 200, and another job 409.")
            .Produces<JobView>()
            .ProducesProblem(Status409Conflict);
        var post = v1.MapPost(
            "/jobs", (HttpRequest request, string? priority) => SubmitAsync(JobId.New(), request, priority));
        DescribeSubmission(post)
            .WithSummary("Submit a job under a new id.");
    }

    /// <summary>Declares the request body and the responses that both submission routes have.</summary>
    private static RouteHandlerBuilder DescribeSubmission(RouteHandlerBuilder route) => route
        .Accepts<JsonObject>("application/json", "*/*")
        .Produces<JobView>(Status201Created)
        .ProducesProblem(Status400BadRequest)
        .ProducesProblem(Status413PayloadTooLarge)
        .ProducesProblem(Status429TooManyRequests);

    private static async Task<ReadOnlyMemory<byte>> ReadBodyAsync(HttpRequest request)
    {
        // With one byte to spare, the read that finds the end of the body does not make the buffer grow.
        var body = new ArrayBufferWriter<byte>((int)(request.ContentLength ?? SmallJobBytes) + 1);
        using var idle = new CancellationTokenSource(IdleTimeout);
        try
        {
            while (true)
            {
                var count = await request.Body.ReadAsync(body.GetMemory(), idle.Token);
                if (count == 0)
                    return body.WrittenMemory;

                body.Advance(count);
                idle.CancelAfter(IdleTimeout);
            }
        }
        catch (OperationCanceledException) when (idle.IsCancellationRequested)
        {
            throw new BadHttpRequestException("the job stopped arriving", Status408RequestTimeout);
        }
    }

    /// <summary>
    /// False if the body surely has no key <c>text</c>, whose table can be far larger once it is written out. The key
    /// may also be spelt with escapes, or in UTF-16.
    /// </summary>
    private static bool MayHoldTable(ReadOnlySpan<byte> body) =>
        body.IndexOf("\"text\""u8) >= 0 || body.IndexOf(@"\u00"u8) >= 0 || body.Contains((byte)0);

    private static async Task<Job> ParseAsync(HttpRequest request, ReadOnlyMemory<byte>? received) =>
        JobFile.Parse(received ?? await ReadBodyAsync(request), "job");

    /// <exception cref="BadHttpRequestException">The length is beyond this server's limit.</exception>
    private void CheckLength(long? bytes, string subject)
    {
        if (bytes > maxJobBytes)
        {
            throw new BadHttpRequestException(
                $"{subject} is larger than this server's limit of {maxJobBytes >> 20} MB", Status413PayloadTooLarge);
        }
    }

    /// <summary>Receives and checks a job. If this node then runs the job, it does not parse it again.</summary>
    /// <param name="received">The body, if it has been read already.</param>
    private async Task<Job> ReadJobAsync(HttpRequest request, ReadOnlyMemory<byte>? received, bool isSmall)
    {
        using var upload = isSmall ? null : node.Jobs.BeginUpload();
        Garbage.CollectIfLarge(request.ContentLength ?? 0);
        var job = await ParseAsync(request, received);
        CheckLength(job.Blob.Parts.TotalLength(), "the job, with its tables written out,");
        workload.CacheParsedJob(job);

        // The frames that received the body may still be on this thread's stack, and would keep it alive.
        await Task.Yield();
        Garbage.CollectIfLarge(job.Blob.Parts.TotalLength());
        return job;
    }

    private async Task<IResult> SubmitAsync(string id, HttpRequest request, string? priority)
    {
        CheckJobId(id);
        var priorityValue = (int)(Whole(nameof(priority), priority, int.MinValue, int.MaxValue) ?? 0);
        CheckLength(request.ContentLength, "the job");
        ReadOnlyMemory<byte>? received = null;
        if (request.ContentLength <= SmallJobBytes)
            received = await ReadBodyAsync(request);

        var isSmall = received is { } body && !MayHoldTable(body.Span);
        var permits = (int)Math.Clamp(request.ContentLength / BytesPerPermit ?? 1, 1, Permits);
        using var permit = isSmall
            ? null
            : await UploadLimiter.AcquireAsync(permits, request.HttpContext.RequestAborted);
        if (permit is { IsAcquired: false })
            return Problem.Busy(request, "too many jobs are being submitted at once");

        var job = await ReadJobAsync(request, received, isSmall);
        var (decision, stored) = await node.Jobs.SubmitAsync(id, job.Blob, job.Name, priorityValue);
        return decision switch
        {
            Decision.Done => TypedResults.Created($"/v1/jobs/{id}", JobView.Of(stored!)),
            Decision.Already => TypedResults.Ok(JobView.Of(stored!)),
            Decision.Conflict => Problem.Of(Status409Conflict, $"another job has the id {id}"),
            _ => Problem.Busy(request, "the queue is full; submit again when some jobs have finished"),
        };
    }
}
