using System.CommandLine;
using CreditCluster.Cli.Output;
using CreditCluster.Cli.Shell;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Results;
using CreditCluster.Reports;

namespace CreditCluster.Cli.Commands;

/// <summary>The <c>convert</c> command: writes a saved result in another format, or as a report.</summary>
internal sealed class ConvertCommand : Command
{
    private const string Help = """
        Write a saved result in another format, or as a report. Nothing is valued again.

        Examples:
          creditcluster convert result.json --out result.csv
          creditcluster convert result.json --report report.html --job book.json

        Exit codes: 0 written, whatever the result's status; 2 invalid file or usage; 3 a file could not be written;
        130 cancelled.
        """;

    private readonly ResultArgument file = new("RESULT", "The result (JSON)");
    private readonly ResultOptions output = new();

    private readonly Option<string> jobFile =
        new("--job") { Description = "The result's job file, which --report needs.", HelpName = "JOB" };

    public ConvertCommand()
        : base("convert", Help)
    {
        Add(file);
        output.AddTo(this);
        Add(jobFile);
        SetAction(ConvertAsync);
    }

    private static Job LoadJobOf(SavedResult result, string path)
    {
        var job = JobFile.Load(path);
        if (JobMismatch.Find(job, result.Document) is { } sign)
            throw new CommandException(ExitCode.Invalid, $"--job {path} is not the job of {result.Name}: {sign}");

        return job;
    }

    private async Task ConvertAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var jobPath = parsed.GetValue(jobFile);
        if (jobPath is null && parsed.GetResult("--report") is not null)
            throw new CommandException(ExitCode.Invalid, "--report needs --job, since a report shows the inputs too");

        var destination = output.Prepare(parsed, jobPath);
        var saved = await file.ReadAsync(parsed, cancellation);
        await Task.Run(saved.CheckSections, cancellation).WaitAsync(cancellation);
        var job = jobPath is null ? null : await Task.Run(() => LoadJobOf(saved, jobPath)).WaitAsync(cancellation);
        destination.CheckNotAmong(job?.Files ?? []);
        await destination.WriteAsync(
            saved.Json,
            result => Task.FromResult(Report.Of(job!, result, Path.GetFileName(jobPath!), EndOf(parsed))),
            cancellation);
    }

    /// <summary>A result does not say when its job ended, so the time at which it was saved stands for that.</summary>
    private DateTimeOffset EndOf(ParseResult parsed) =>
        file.IsStandardInput(parsed) ? DateTimeOffset.UtcNow : File.GetLastWriteTimeUtc(parsed.GetRequiredValue(file));
}
