using CreditCluster.Cli.Output;
using CreditCluster.Cli.Shell;
using CreditCluster.Cluster.Remote;

namespace CreditCluster.Cli.Commands;

/// <summary>Waits for a submitted job to end, showing its progress and why it is waiting.</summary>
internal sealed class JobWaiter(ServerClient client, JobView job)
{
    private readonly JobPoller poller = new(client, job.Id);
    private string? lastReason;

    /// <returns>The job's final state, or its last known state if the timeout comes first.</returns>
    public async Task<JobView> WaitAsync(TimeSpan? timeout, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(timeout ?? Timeout.InfiniteTimeSpan);
        poller.LastSeen = job;
        try
        {
            return await ProgressBar.ShowAsync(
                progress => poller.WaitAsync(state => Show(state, progress), limit.Token));
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            throw new CommandException(
                ExitCode.Cancelled, $"no longer waiting; the job goes on until `creditcluster cancel {job.Id}`");
        }
        catch (OperationCanceledException)
        {
            return poller.LastSeen;
        }
    }

    private void Show(JobView state, IProgress<double> progress)
    {
        progress.Report(state.Progress);
        if (!poller.HasWaitedLong || state.Ended is not null || state.Reason == lastReason)
            return;

        lastReason = state.Reason;
        if (lastReason is not null)
            Console.Error.WriteLine($"job {state.Id} is {lastReason}");
    }
}
