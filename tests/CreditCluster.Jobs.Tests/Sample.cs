using System.Text;
using System.Text.Json.Nodes;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Planning;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tests;

/// <summary>A small job, and ways to change, read and value it.</summary>
internal static class Sample
{
    public const string Text = """
        {
          "discount": { "rate": 0.03 },
          "issuers": [
            { "id": "Société", "quotes": [ { "maturity": 1, "spreadBp": 170 }, { "maturity": 5, "spreadBp": 290 } ] }
          ],
          "model": { "type": "jcir", "initial": 0.005, "meanReversion": 0.3, "longRunMean": 0.0134, "volatility": 0.07 },
          "trades": [
            { "id": "payer", "type": "cdsOption", "expiry": 1, "maturity": 5, "strikeBp": 300 },
            { "id": "swap", "type": "cds", "maturity": 5 }
          ],
          "method": { "paths": 3000, "seed": 42 }
        }
        """;

    public static string Simulated => With("\"paths\"", "\"type\": \"monteCarlo\", \"paths\"");

    public static string With(string old, string replacement, string text = Text)
    {
        Assert.Contains(old, text);
        return text.Replace(old, replacement);
    }

    public static Job Parse(string text) => JobFile.Parse(Encoding.UTF8.GetBytes(text), "job.json");

    public static IReadOnlyList<string> Problems(string text) => Assert.Throws<InvalidJobException>(() => Parse(text)).Problems;

    public static JsonNode Value(string text, long? batchPaths = null) => JsonNode.Parse(Run(Parse(text), batchPaths).Json);

    public static double Measure(this JsonNode result, string trade, string measure) => (double)result["trades"][trade][measure]["value"];

    public static bool Warns(this JsonNode result, string code) => result["warnings"].AsArray().Any(each => (string)each["code"] == code);

    /// <summary>Follows the plan on this thread, with the units run from the worker job and their own inputs alone.</summary>
    public static Outcome Run(Job job, long? batchPaths = null)
    {
        var plan = new PricingWorkload(batchPaths).Open(job.Blob);
        var workersPlan = new PricingWorkload(batchPaths).Open(new Blob(plan.WorkerJob.Bytes));
        List<Blob> finished = [];
        while (plan.NextStage(finished) is { } stage)
            finished.Add(RunStage(plan, workersPlan, stage, finished));

        return plan.Assemble(finished, new RunReport(1, [.. finished.Select(_ => 0.5)], new Dictionary<string, long>(), 128));
    }

    /// <summary>Runs a stage's units on the workers' plan, and merges their values into the stage's output.</summary>
    public static Blob RunStage(IPlan plan, IPlan workersPlan, Stage stage, List<Blob> finished)
    {
        byte[] Node(int index, long first, int level)
        {
            var series = stage.Series[index];
            if (level == series.Level)
                return workersPlan.Run(new Unit(finished.Count, index, first, level) { Input = series.InputOf(first) }, finished, default);

            var left = Node(index, first, level - 1);
            var middle = first + (1L << (level - 1));
            return middle < series.Leaves ? plan.Merge(finished.Count, index, left, Node(index, middle, level - 1)) : left;
        }

        return StageOutput.Pack([.. stage.Series.Select((series, index) => series.Leaves == 0 ? [] : Node(index, 0, 60))]);
    }
}
