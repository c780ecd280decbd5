using System.CommandLine;
using CreditCluster.Reports;

namespace CreditCluster.Cli.Output;

/// <summary>The options that say where a result goes.</summary>
internal sealed class ResultOptions
{
    private readonly Option<bool> json = new("--json") { Description = "Print the result as JSON, not as a table." };

    private readonly Option<string[]> files = new("--out")
    {
        Description = "Also write the result to a .json, .csv, .xlsx or .parquet file, which is replaced whole or not "
            + "at all. It may be given several times.",
        Arity = ArgumentArity.OneOrMore,
        HelpName = "FILE",
    };

    private readonly Option<string> report = new("--report")
    {
        Description = "Also write a report with plots, as one .html file that needs no network.",
        HelpName = "FILE",
    };

    public void AddTo(Command command)
    {
        command.Add(json);
        command.Add(files);
        command.Add(report);
    }

    public bool IsJson(ParseResult parsed) => parsed.GetValue(json);

    public bool HasFile(ParseResult parsed) => (parsed.GetResult(files) ?? parsed.GetResult(report)) is not null;

    /// <summary>
    /// Checks the output files. Call it before the job runs, so that a file that cannot be written is refused before
    /// hours are spent.
    /// </summary>
    /// <param name="input">The job's file, which must not be overwritten.</param>
    public ResultDestination Prepare(ParseResult parsed, string? input)
    {
        var destination = new ResultDestination(
            parsed.GetValue(json),
            parsed.GetValue(files) is [_, ..] paths ? FilesAt(paths, input) : [],
            parsed.GetValue(report) is { } page ? new ResultFile(report.Name, page, input, ".html", ".htm") : null);
        destination.StartWarmingUp();
        return destination;
    }

    private List<ResultFile> FilesAt(string[] paths, string? input)
    {
        string[] extensions = [".json", .. ResultFormat.All.Select(format => format.Extension)];
        List<ResultFile> checkedFiles = [];
        foreach (var path in paths)
        {
            var file = new ResultFile(files.Name, path, input, extensions);
            checkedFiles.ForEach(file.CheckIsNot);
            checkedFiles.Add(file);
        }

        return checkedFiles;
    }
}
