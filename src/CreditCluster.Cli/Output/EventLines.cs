using System.Globalization;
using System.Text.Json.Nodes;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Cli.Output;

/// <summary>The lines of JSON that <c>--events</c> writes to standard error, for a calling program.</summary>
internal static class EventLines
{
    /// <summary>Writes a line for each report of the fraction that is done.</summary>
    public static IProgress<double> Progress { get; } = new ProgressLines();

    /// <summary>Waits for a command. If its job is invalid, writes the problems as the HTTP API lists them.</summary>
    public static async Task<int> ReportProblemsAsync(Task<int> command)
    {
        try
        {
            return await command;
        }
        catch (InvalidJobException invalid)
        {
            var problems = new JsonArray([.. invalid.Problems.Select(problem => JsonValue.Create(problem))]);
            var line = new JsonObject { ["problems"] = problems, ["advice"] = invalid.Advice };
            Console.Error.WriteLine(line.ToJsonString());
            throw;
        }
    }

    private sealed class ProgressLines : IProgress<double>
    {
        public void Report(double value)
        {
            var fraction = value.ToString("0.####", CultureInfo.InvariantCulture);
            Console.Error.WriteLine($"{{\"progress\":{fraction}}}");
        }
    }
}
