using System.CommandLine;
using System.Diagnostics;
using CreditCluster.Cli.Output;
using CreditCluster.Cli.Shell;
using CreditCluster.Cluster.Remote;
using CreditCluster.Work;

namespace CreditCluster.Cli.Commands;

/// <summary>The <c>submit</c> command: sends a job to a server, and with <c>--wait</c> waits for its result.</summary>
internal sealed class SubmitCommand : ClientCommand
{
    private const string Help = """
        Submit a job to a cluster, and print its id; with --wait, its result.

        Submitting again with the same --id is safe.

        Example:
          creditcluster submit book.json --server https://risk1:4080 --id book-2026-12-21 --wait --out results.csv

        Exit codes: as for run; also 4 server unreachable or refusing, 5 still running at --timeout.
        """;

    /// <summary>Long enough for a coordinator to start.</summary>
    private static readonly TimeSpan StartupTime = TimeSpan.FromSeconds(5);

    /// <summary>However short the timeout, the job has this long to reach the store.</summary>
    private static readonly TimeSpan MinSendTime = TimeSpan.FromSeconds(10);

    private readonly JobArgument file = new();
    private readonly ResultOptions output = new();

    private readonly Option<string> id =
        new("--id") { Description = "The job's id. [default: a new one]", HelpName = "ID" };

    private readonly Option<long?> priority =
        Usage.Whole("--priority", int.MinValue, int.MaxValue, "Higher goes first. [default: 0]");

    private readonly Option<bool> wait =
        new("--wait") { Description = "Wait for the result, through restarts of the server." };

    private readonly Option<TimeSpan?> timeout =
        Usage.Seconds("--timeout", "Stop waiting after so many seconds. The job goes on.");

    public SubmitCommand()
        : base("submit", Help)
    {
        Add(file);
        Add(id);
        Add(priority);
        Add(wait);
        Add(timeout);
        output.AddTo(this);
    }

    protected override async Task<ExitCode> RunAsync(
        ServerClient client, ParseResult parsed, CancellationToken cancellation)
    {
        var waits = parsed.GetValue(wait);
        if (!waits && (parsed.GetValue(timeout) is not null || output.HasFile(parsed)))
            throw new CommandException(ExitCode.Invalid, "--timeout, --out and --report need --wait");

        // The id is made here and not by the server, so that a call whose answer was lost can be repeated.
        var jobId = CheckedId(parsed.GetValue(id) ?? JobId.New());
        var destination = output.Prepare(parsed, parsed.GetRequiredValue(file));
        var limit = parsed.GetValue(timeout);
        var (answer, clock, jobBytes) = await SendAsync(client, jobId, destination, parsed, cancellation);
        if (!waits)
            return Print<JobView>(answer, output.IsJson(parsed), stored => Console.WriteLine(stored.Id));

        Console.Error.WriteLine($"job {jobId} is submitted");
        Garbage.CollectIfLarge(jobBytes);
        client.RetryLimits = RetryLimits.Outage;
        var timeLeft = limit < clock.Elapsed ? TimeSpan.Zero : limit - clock.Elapsed;
        var waiter = new JobWaiter(client, ServerClient.Read<JobView>(answer));
        var last = await waiter.WaitAsync(timeLeft, cancellation);
        if (limit is not null)
            client.RetryLimits = new RetryLimits(StartupTime, StartupTime);

        return await ResultCommand.DeliverAsync(client, last, destination, cancellation);
    }

    /// <summary>Reads the job and sends it. Nothing refers to it afterwards, when its result needs the memory.</summary>
    /// <returns>The server's answer, a clock that started with the sending, and the job's size.</returns>
    private async Task<(byte[] Answer, Stopwatch Clock, int JobBytes)> SendAsync(
        ServerClient client,
        string jobId,
        ResultDestination destination,
        ParseResult parsed,
        CancellationToken cancellation)
    {
        var job = await file.ReadAsync(parsed, cancellation);
        destination.CheckNotAmong(job.Files);

        // A result repeats these, so a command that waits for one prints them only then.
        var waits = parsed.GetValue(wait);
        if (!waits)
            NoticeLines.Print(job.Warnings, job.Errors);

        client.RetryLimits = waits ? RetryLimits.Takeover with { Unreachable = StartupTime } : RetryLimits.None;
        client.OnRetry = cause => Console.Error.WriteLine($"{cause}; trying again");
        var path = ServerClient.PathOf(jobId, $"?priority={parsed.GetValue(priority)}");
        var limit = parsed.GetValue(timeout);
        var clock = Stopwatch.StartNew();
        var sending = client.SendAsync(HttpMethod.Put, path, job.Blob.Bytes, cancellation);
        var sendLimit = limit < MinSendTime ? MinSendTime : limit;
        var overdue = Task.Delay(sendLimit ?? Timeout.InfiniteTimeSpan, CancellationToken.None);
        if (await Task.WhenAny(sending, overdue) == overdue)
        {
            throw new CommandException(
                ExitCode.Unreachable, $"the server has not acknowledged job {jobId} within --timeout");
        }

        return (await sending, clock, job.Blob.Bytes.Length);
    }
}
