using System.CommandLine;
using CreditCluster.Cli.Output;
using CreditCluster.Cli.Shell;
using CreditCluster.Jobs.Comparison;

namespace CreditCluster.Cli.Commands;

/// <summary>The <c>diff</c> command: shows what moved between two saved results.</summary>
internal sealed class DiffCommand : Command
{
    private const string Help = """
        Show what moved between two results: what came and went, and the largest changes of each measure.

        A change needs to be within only one of the tolerances. What came, went or fails is never within.

        Examples:
          creditcluster diff yesterday.json today.json --measure pv --tolerance 1000
          creditcluster diff before.json after.json --relative 1e-6 --std-errors 4

        Exit codes: 0 all within tolerance, 1 not, 2 invalid file or usage.
        """;

    private readonly ResultArgument oldFile = new("OLD", "The earlier result (JSON)");
    private readonly ResultArgument newFile = new("NEW", "The later result (JSON)");

    private readonly Option<double?> absolute =
        Usage.NonNegative("--tolerance", "X", "Allow a change of up to X, in the measure's own unit. [default: 0]");

    private readonly Option<double?> relative =
        Usage.Fraction("--relative", "X", "Allow a change of up to X times the old value, such as 0.01 or 1%.");

    private readonly Option<double?> stdErrors =
        Usage.NonNegative("--std-errors", "N", "Allow a simulated value N standard errors of the difference.");

    private readonly Option<string[]> measures = new("--measure")
    {
        Description = "Compare only this measure, such as pv or bucketedCs01[5Y]. Repeat it for several.",
        HelpName = "NAME",
    };

    private readonly Option<long?> top = Usage.Whole(
        "--top", 0, int.MaxValue, $"List N changes of each kind. [default: {ComparisonOptions.DefaultMaxListed}]");

    private readonly Option<bool> json = new("--json") { Description = "Print JSON, not tables." };

    public DiffCommand()
        : base("diff", Help)
    {
        Add(oldFile);
        Add(newFile);
        Array.ForEach<Option>([absolute, relative, stdErrors, measures, top, json], Add);
        SetAction(CompareAsync);
    }

    private async Task<int> CompareAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (oldFile.IsStandardInput(parsed) && newFile.IsStandardInput(parsed))
            throw new CommandException(ExitCode.Invalid, "only one of the results can come from standard input");

        var options = OptionsOf(parsed);
        var readingOld = oldFile.ReadAsync(parsed, cancellation);
        var readingNew = newFile.ReadAsync(parsed, cancellation);
        var difference = ResultDifference.Of(await readingOld, await readingNew, options, cancellation);
        using var output = Console.OpenStandardOutput();
        if (parsed.GetValue(json))
            DifferenceJson.Write(difference, output);
        else
            DifferenceTables.Write(difference, options.MaxListed, output);

        return (int)(difference.IsWithinTolerance ? ExitCode.Succeeded : ExitCode.Different);
    }

    private ComparisonOptions OptionsOf(ParseResult parsed) => new()
    {
        Tolerance = new Tolerance(
            parsed.GetValue(absolute) ?? 0, parsed.GetValue(relative) ?? 0, parsed.GetValue(stdErrors) ?? 0),
        Measures = parsed.GetValue(measures) ?? [],
        MaxListed = (int)(parsed.GetValue(top) ?? ComparisonOptions.DefaultMaxListed),
    };
}
