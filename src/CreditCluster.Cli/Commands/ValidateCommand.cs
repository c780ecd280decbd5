using System.CommandLine;
using CreditCluster.Cli.Output;
using CreditCluster.Cli.Shell;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Planning;

namespace CreditCluster.Cli.Commands;

/// <summary>The <c>validate</c> command: checks a job without running it.</summary>
internal sealed class ValidateCommand : Command
{
    private const string Help = """
        Check a job, and say what it would run.

        Exit codes: 0 it would run, 2 invalid job or usage, 3 all of it would fail.
        """;

    private readonly JobArgument file = new();

    public ValidateCommand()
        : base("validate", Help)
    {
        Add(file);
        SetAction(ValidateAsync);
    }

    private async Task<int> ValidateAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var job = await file.ReadAsync(parsed, cancellation);
        var preflight = Preflight.Of(job, cancellation);
        Notice[] errors = [.. job.Errors, .. preflight.Errors];
        NoticeLines.Print([.. job.Warnings, .. preflight.Warnings], errors);
        if (preflight.LeavesNothing)
        {
            Console.WriteLine("The job would fail: its errors leave nothing to value.");
            return (int)ExitCode.Failed;
        }

        Console.WriteLine(errors.Length > 0 ? "The job will run, without what has an error." : "The job is valid.");
        foreach (var line in job.Describe())
            Console.WriteLine($"  {line}");

        return (int)ExitCode.Succeeded;
    }
}
