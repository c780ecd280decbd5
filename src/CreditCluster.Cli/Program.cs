using System.CommandLine;
using System.Net;
using CreditCluster.Cli.Commands;
using CreditCluster.Cli.Shell;
using CreditCluster.Cluster.Remote;
using CreditCluster.Jobs.Syntax;

RootCommand root = new(
    "Values credit derivatives under stochastic credit models. One job gives the same bits on any cluster.")
{
    new NewCommand(),
    new RunCommand(),
    new ValidateCommand(),
    new ConvertCommand(),
    new DiffCommand(),
    new SchemaCommand(),
    new NodeCommand(),
    new SubmitCommand(),
    JobCommand.Status(),
    new ResultCommand(),
    JobCommand.Cancel(),
    JobCommand.Delete(),
    new JobsCommand(),
    new NodesCommand(),
    new CertificatesCommand(),
};
root.Options.OfType<VersionOption>().Single().Action = new PrintRelease();

var parser = new ParserConfiguration { ResponseFileTokenReplacer = null };
var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, parser);
if (parsed.Errors.Count > 0)
    return Usage.Report(parsed);

if (parsed.CommandResult.Command == root)
    Usage.KeepOnlySummaries(root);

try
{
    var invocation = new InvocationConfiguration
    {
        EnableDefaultExceptionHandler = false,
        ProcessTerminationTimeout = null,
    };

    using var interruption = new Interruption();
    return await parsed.InvokeAsync(invocation, interruption.Token);
}
catch (InvalidJobException invalid)
{
    var exitCode = Fail(ExitCode.Invalid, invalid.Message);
    if (invalid.Advice is { } advice)
        Console.Error.WriteLine(advice);

    return exitCode;
}
catch (CommandException failure)
{
    return Fail(failure.ExitCode, failure.Message);
}
catch (ServerException failure)
{
    var exitCode = failure.Status == HttpStatusCode.BadRequest ? ExitCode.Invalid : ExitCode.Unreachable;
    return Fail(exitCode, failure.Message);
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException)
{
    return Fail(ExitCode.Failed, error.Message);
}
catch (OperationCanceledException)
{
    Console.Error.WriteLine("cancelled");
    return (int)ExitCode.Cancelled;
}

static int Fail(ExitCode code, string message)
{
    foreach (var line in message.Split('\n'))
        Console.Error.WriteLine($"error: {line}");

    return (int)code;
}
