using System.CommandLine;
using CreditCluster.Cli.Output;
using CreditCluster.Cli.Shell;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Jobs.Planning;
using CreditCluster.Reports;

namespace CreditCluster.Cli.Commands;

/// <summary>The <c>run</c> command: runs a job on a cluster of one node in this process.</summary>
internal sealed class RunCommand : Command
{
    private const string Help = """
        Run a job on this machine.

        Examples:
          creditcluster run lehman-swaptions.json
          creditcluster run book.json --out results.xlsx --out results.json --report report.html
          cat book.json | creditcluster run - --json

        Exit codes: 0 succeeded, 2 invalid job or usage, 3 some or all of the job failed, 130 cancelled.
        """;

    private readonly JobArgument file = new();
    private readonly ResultOptions output = new();

    private readonly Option<long?> threads =
        Usage.Whole("--threads", 1, 1024, "Compute threads. [default: one for each processor]");

    private readonly Option<long?> batchPaths = Usage.Whole(
        "--batch-paths",
        1,
        long.MaxValue,
        "Paths in a work unit, rounded down to a power of two from 512. It never changes the result.");

    private readonly Option<bool> events = new("--events")
    {
        Description = "Also write the progress, and an invalid job's problems, to standard error as lines of JSON.",
    };

    public RunCommand()
        : base("run", Help)
    {
        Add(file);
        output.AddTo(this);
        Add(threads);
        Add(batchPaths);
        Add(events);
        SetAction((parsed, cancellation) => parsed.GetValue(events)
            ? EventLines.ReportProblemsAsync(RunAsync(parsed, cancellation))
            : RunAsync(parsed, cancellation));
    }

    /// <summary>
    /// Has the framework interpret Akka's regular expressions and message handlers. One job sends too few messages to
    /// repay compiling them.
    /// </summary>
    private static void InterpretExpressions() =>
        AppContext.SetSwitch("System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported", false);

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        InterpretExpressions();
        var destination = output.Prepare(parsed, parsed.GetRequiredValue(file));
        var workload = new PricingWorkload(parsed.GetValue(batchPaths));

        // The node starts while the job is read. It is never stopped, since the end of the process frees all it holds.
        var threadCount = (int)(parsed.GetValue(threads) ?? Environment.ProcessorCount);
        var starting = Task.Run(() => new LocalCluster(workload, threadCount));
        var job = await file.ReadAsync(parsed, cancellation);
        destination.CheckNotAmong(job.Files);
        workload.CacheParsedJob(job);
        var cluster = await starting;
        var outcome = parsed.GetValue(events)
            ? await EventLines.ShowProgressAsync(
                (progress, stop) => cluster.RunAsync(job.Blob, progress, stop), cancellation)
            : await ProgressBar.ShowAsync(progress => cluster.RunAsync(job.Blob, progress, cancellation));
        var source = file.NameIn(parsed);
        await destination.WriteAsync(
            outcome.Parts,
            result => Task.FromResult(Report.Of(job, result, source, DateTimeOffset.UtcNow)),
            cancellation);
        return (int)outcome.Status.ToExitCode();
    }
}
