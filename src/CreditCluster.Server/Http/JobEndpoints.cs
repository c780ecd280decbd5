using CreditCluster.Cluster.Bookkeeping;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Cluster.Remote;
using CreditCluster.Work;
using static CreditCluster.Server.Http.Requests;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace CreditCluster.Server.Http;

/// <summary>The routes under /v1 that list jobs and nodes, and that show, cancel and delete a job.</summary>
internal sealed class JobEndpoints(ClusterNode node)
{
    private const int DefaultPageSize = 100;
    private const int MaxPageSize = 1000;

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
        job.MapPost("/cancel", CancelAsync)
            .WithSummary("Cancel an unfinished job.")
            .Produces<JobView>()
            .ProducesProblem(Status409Conflict);
        job.MapDelete("", DeleteAsync)
            .WithSummary("Remove a finished job.")
            .Produces(Status204NoContent)
            .ProducesProblem(Status409Conflict);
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
}
