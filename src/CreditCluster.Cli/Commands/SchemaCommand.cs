using System.CommandLine;
using CreditCluster.Jobs.Schema;

namespace CreditCluster.Cli.Commands;

internal sealed class SchemaCommand : Command
{
    public SchemaCommand()
        : base("schema", "Print the JSON Schema of a job file, with which an editor can complete and check it.") =>
        SetAction(_ => Console.Out.Write(JobSchema.Text()));
}
