using System.CommandLine;
using CreditCluster.Cli.Output;
using CreditCluster.Cli.Shell;
using CreditCluster.Cluster.Remote;

namespace CreditCluster.Cli.Commands;

/// <summary>The <c>jobs</c> command: lists a page of the cluster's jobs.</summary>
internal sealed class JobsCommand : ClientCommand
{
    private readonly Option<bool> json = JsonOption();
    private readonly Option<long?> limit = Usage.Whole("--limit", 1, 1000, "At most so many. [default: 100]");

    private readonly Option<string> status = new("--status")
    {
        Description = "Only jobs that are queued, running, succeeded, partial, failed or cancelled.",
        HelpName = "STATUS",
    };

    private readonly Option<string> after =
        new("--after") { Description = "Go on from an earlier page's \"next\".", HelpName = "NEXT" };

    public JobsCommand()
        : base("jobs", "List the cluster's jobs, newest first.")
    {
        Add(json);
        Add(status);
        Add(limit);
        Add(after);
    }

    protected override async Task<ExitCode> RunAsync(
        ServerClient client, ParseResult parsed, CancellationToken cancellation)
    {
        string Escaped(Option<string> option) => Uri.EscapeDataString(parsed.GetValue(option) ?? "");
        var path = $"v1/jobs?status={Escaped(status)}&limit={parsed.GetValue(limit)}&after={Escaped(after)}";
        var answer = await client.GetAsync(path, cancellation);
        return Print<JobPage>(answer, parsed.GetValue(json), page =>
        {
            ClusterTables.Write(page.Jobs);
            if (page.Next is not null)
                Console.Error.WriteLine($"There are more: add --after {page.Next}");
        });
    }
}
