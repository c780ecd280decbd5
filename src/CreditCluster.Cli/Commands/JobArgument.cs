using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;

namespace CreditCluster.Cli.Commands;

/// <summary>The <c>JOB</c> argument: a job file, or standard input.</summary>
internal sealed class JobArgument() : InputArgument<Job>("JOB", "The job file (JSON)")
{
    protected override Job Load(string path) => JobFile.Load(path);

    protected override Job Read(Stream stream, string name) => JobFile.Read(stream, name);
}
