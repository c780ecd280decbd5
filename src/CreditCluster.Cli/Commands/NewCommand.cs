using System.CommandLine;
using CreditCluster.Cli.Output;
using CreditCluster.Cli.Shell;
using CreditCluster.Jobs.Schema;
using CreditCluster.Work;

namespace CreditCluster.Cli.Commands;

/// <summary>The <c>new</c> command: writes one of the built-in examples into the working folder.</summary>
internal sealed class NewCommand : Command
{
    private const string Help = """
        Write an example job into this folder. Without a name, list the examples.

        The job comes with the schema that lets an editor complete it. No file is overwritten.

        Example:
          creditcluster new lehman-swaptions
        """;

    private readonly Argument<string?> name = new("EXAMPLE")
    {
        Description = "The example to start from.",
        Arity = ArgumentArity.ZeroOrOne,
        Validators = { Usage.RefuseOption },
    };

    public NewCommand()
        : base("new", Help)
    {
        Add(name);
        SetAction(Run);
    }

    private static void ListExamples()
    {
        var rows = Example.All.Values.Select(example => new[] { example.Name, example.Title });
        TextTable.Write(Console.Out, [["example", "about"], .. rows]);
        Console.WriteLine("\nTo start from one: creditcluster new EXAMPLE");
    }

    private static CommandException UsageError(string message) => new(ExitCode.Invalid, message);

    private void Run(ParseResult parsed)
    {
        if (parsed.GetValue(name) is not { } given)
        {
            ListExamples();
            return;
        }

        var stem = given.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? given[..^".json".Length] : given;
        if (!Example.All.TryGetValue(stem, out var example))
            throw UsageError($"unknown example {Spelling.Quote(given)}{Spelling.Advice(stem, Example.All.Keys)}");

        if (example.Files.FirstOrDefault(Path.Exists) is { } existing)
            throw UsageError($"{existing} is there already, and is left as it is");

        example.Write();
        var files = string.Join(", ", example.Files);
        Console.WriteLine($"Wrote {files}, with {JobSchema.FileName} for your editor. To run it:");
        Console.WriteLine($"  creditcluster run {example.JobFile} --report report.html");
    }
}
