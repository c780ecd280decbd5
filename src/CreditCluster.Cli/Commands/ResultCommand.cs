using System.CommandLine;
using CreditCluster.Cli.Output;
using CreditCluster.Cli.Shell;
using CreditCluster.Cluster.Remote;
using CreditCluster.Work;

namespace CreditCluster.Cli.Commands;

/// <summary>The <c>result</c> command: fetches a finished job's result from a server.</summary>
internal sealed class ResultCommand : ClientCommand
{
    private const string Help = """
        Print a finished job's result.

        Exit codes: as for run; also 4 server unreachable or refusing, 5 still running.
        """;

    private readonly Argument<string> id = IdArgument();
    private readonly ResultOptions output = new();

    public ResultCommand()
        : base("result", Help)
    {
        Add(id);
        output.AddTo(this);
    }

    /// <summary>Fetches and writes the result, or says why there is none.</summary>
    public static async Task<ExitCode> DeliverAsync(
        ServerClient client, JobView job, ResultDestination destination, CancellationToken cancellation)
    {
        if (job.Status is JobStatus.Queued or JobStatus.Running or JobStatus.Cancelled)
        {
            var reason = job.Reason is null ? "" : $", {job.Reason}";
            throw new CommandException(
                job.Status.ToExitCode(), $"job {job.Id} has no result: it is {Names.Of(job.Status)}{reason}");
        }

        Task<byte[]> FetchAsync(string part) => client.GetAsync(ServerClient.PathOf(job.Id, part), cancellation);

        await destination.WriteAsync([await FetchAsync("/result")], _ => FetchAsync("/report"), cancellation);
        return job.Status.ToExitCode();
    }

    protected override async Task<ExitCode> RunAsync(
        ServerClient client, ParseResult parsed, CancellationToken cancellation)
    {
        var destination = output.Prepare(parsed, input: null);
        var path = ServerClient.PathOf(CheckedId(parsed.GetRequiredValue(id)));
        var answer = await client.GetAsync(path, cancellation);
        return await DeliverAsync(client, ServerClient.Read<JobView>(answer), destination, cancellation);
    }
}
