using System.CommandLine;
using CreditCluster.Jobs.Results;

namespace CreditCluster.Cli.Output;

/// <summary>The options that say where a result goes.</summary>
internal sealed class ResultOptions
{
    private readonly Option<bool> json = new("--json") { Description = "Print the result as JSON, not as a table." };

    private readonly Option<string> file = new("--out")
    {
        Description = "Also write the result to a .json or .csv file. It is replaced whole or not at all.",
        HelpName = "FILE",
    };

    public void AddTo(Command command)
    {
        command.Add(json);
        command.Add(file);
    }

    public bool IsJson(ParseResult parsed) => parsed.GetValue(json);

    public bool HasFile(ParseResult parsed) => parsed.GetValue(file) is not null;

    /// <summary>Call before the work, so that a file that cannot be written is refused before hours are spent.</summary>
    /// <param name="input">The job's file, which must not be overwritten.</param>
    public ResultDestination Prepare(ParseResult parsed, string? input) =>
        new(parsed.GetValue(json), parsed.GetValue(file) is { } path ? new ResultFile(path, input) : null);
}

internal sealed class ResultDestination(bool asJson, ResultFile? file)
{
    /// <summary>Beyond this, warnings on the terminal are counted and left to the result.</summary>
    private const int MostNotices = 50;

    /// <inheritdoc cref="ResultFile.Spare"/>
    public void Spare(IEnumerable<string> inputs) => file?.Spare(inputs);

    public void Write(byte[] json)
    {
        var result = ResultDocument.Parse(json);
        var failure = file?.TryWrite(json, result);
        Report("warning", result.Warnings);
        Report("error", result.Errors);
        using (var output = Console.OpenStandardOutput())
        {
            // What could not be saved is printed in full, so that it is not lost.
            if (asJson || failure is not null)
                output.Write(json);
            else
                ResultTable.Write(result, output, isSaved: file is not null);
        }

        if (failure is not null)
            throw new CommandException(ExitCode.Failed, $"{failure}; the result is on standard output");
    }

    private static void Report(string kind, IReadOnlyList<Notice> notices)
    {
        foreach (var notice in notices.Take(MostNotices))
        {
            var subject = notice.Trade is { } trade ? $"trade {trade}: " : notice.Issuer is { } issuer ? $"issuer {issuer}: " : "";
            Console.Error.WriteLine($"{kind}: {subject}{notice.Message} [{notice.Code}]");
        }

        if (notices.Count > MostNotices)
            Console.Error.WriteLine($"{kind}: and {notices.Count - MostNotices:N0} more, which --json and --out list");
    }
}
