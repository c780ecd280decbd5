using System.CommandLine;
using CreditCluster.Cli;
using CreditCluster.Cli.Commands;
using CreditCluster.Jobs;

RootCommand root = new("Values credit derivatives under stochastic credit models. One job gives the same bits on any machine.")
{
    new RunCommand(),
    new ValidateCommand(),
};

var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0)
    return Usage.Report(parsed);

try
{
    var invocation = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
    using var interruption = new Interruption();
    return await parsed.InvokeAsync(invocation, interruption.Token);
}
catch (InvalidJobException invalid)
{
    foreach (var problem in invalid.Problems)
        Console.Error.WriteLine($"error: {problem}");

    return (int)ExitCode.Invalid;
}
catch (CommandException failure)
{
    Console.Error.WriteLine($"error: {failure.Message}");
    return (int)failure.ExitCode;
}
catch (OperationCanceledException)
{
    Console.Error.WriteLine("cancelled");
    return (int)ExitCode.Cancelled;
}
