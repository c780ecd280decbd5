using CreditCluster.Jobs.Results;

namespace CreditCluster.Cli.Commands;

/// <summary>An argument that names a result saved as JSON, or standard input.</summary>
internal sealed class ResultArgument(string name, string description) : InputArgument<SavedResult>(name, description)
{
    protected override SavedResult Load(string path) => SavedResult.Load(path);

    protected override SavedResult Read(Stream stream, string name) => SavedResult.Read(stream, name);
}
