using CreditCluster.Work;

namespace CreditCluster.Cli.Shell;

/// <summary>The program's exit codes, on which users' scripts rely.</summary>
internal enum ExitCode
{
    Succeeded = 0,
    Different = 1,
    Invalid = 2,
    Failed = 3,
    Unreachable = 4,
    StillRunning = 5,
    Cancelled = 130,
}

/// <summary>Gives the exit code for a job's status.</summary>
internal static class ExitCodes
{
    public static ExitCode ToExitCode(this JobStatus status) => status switch
    {
        JobStatus.Succeeded => ExitCode.Succeeded,
        JobStatus.Queued or JobStatus.Running => ExitCode.StillRunning,
        JobStatus.Cancelled => ExitCode.Cancelled,
        _ => ExitCode.Failed,
    };
}
