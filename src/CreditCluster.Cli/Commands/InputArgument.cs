using System.CommandLine;
using CreditCluster.Cli.Shell;

namespace CreditCluster.Cli.Commands;

/// <summary>An argument that names a file to read, or standard input as <c>-</c>.</summary>
/// <typeparam name="T">What the file holds.</typeparam>
internal abstract class InputArgument<T> : Argument<string>
{
    private const string StandardInput = "standard input";

    protected InputArgument(string name, string description)
        : base(name)
    {
        Description = $"{description}, or - for {StandardInput}.";
        Validators.Add(Usage.RefuseOption);
    }

    public bool IsStandardInput(ParseResult parsed) => parsed.GetRequiredValue(this) == "-";

    /// <summary>The file's name without its folder, or "standard input".</summary>
    public string NameIn(ParseResult parsed) =>
        IsStandardInput(parsed) ? StandardInput : Path.GetFileName(parsed.GetRequiredValue(this));

    /// <summary>Reads the file on another thread, so that Ctrl-C works while standard input is silent.</summary>
    public Task<T> ReadAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.GetRequiredValue(this);
        var reading = Task.Run(() => path == "-" ? Read(Console.OpenStandardInput(), StandardInput) : Load(path));
        return reading.WaitAsync(cancellation);
    }

    protected abstract T Load(string path);

    protected abstract T Read(Stream stream, string name);
}
