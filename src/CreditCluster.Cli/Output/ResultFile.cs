using CreditCluster.Jobs.Results;

namespace CreditCluster.Cli.Output;

/// <summary>The file of <c>--out</c>. It is written beside its place and then renamed, so nobody ever sees half of it.</summary>
internal sealed class ResultFile
{
    private readonly string name;
    private readonly string target;
    private readonly bool isCsv;

    /// <param name="input">A file that must not be overwritten.</param>
    /// <exception cref="CommandException">It could not be written now.</exception>
    public ResultFile(string path, string? input)
    {
        name = path;
        isCsv = path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
        if (!isCsv && !path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            throw new CommandException(ExitCode.Invalid, $"--out {path}: the name must end in .json or .csv");

        target = Resolve(path);
        var obstacle = Directory.Exists(target) ? $"--out {path}: is a folder"
            : !string.IsNullOrEmpty(input) && target == Resolve(input) ? $"--out {path}: would overwrite the job"
            : WithDraft(draft => File.Create(draft).Dispose());
        if (obstacle is not null)
            throw new CommandException(ExitCode.Invalid, obstacle);
    }

    /// <exception cref="CommandException">It is one of these files, which the job has read.</exception>
    public void Spare(IEnumerable<string> inputs)
    {
        if (inputs.Any(input => target == Resolve(input)))
            throw new CommandException(ExitCode.Invalid, $"--out {name}: would overwrite a file that the job reads");
    }

    /// <returns>Null, or why it failed.</returns>
    public string? TryWrite(byte[] json, ResultDocument result) => WithDraft(draft =>
    {
        using (var stream = new FileStream(draft, FileMode.CreateNew))
        {
            if (File.Exists(target) && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));

            if (isCsv)
                ResultCsv.Write(result, stream);
            else
                stream.Write(json);

            stream.Flush(flushToDisk: true);
        }

        File.Move(draft, target, overwrite: true);
    });

    private static string Resolve(string path) => new FileInfo(path) is { LinkTarget: not null } link
        ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(path);

    private string? WithDraft(Action<string> use)
    {
        var draft = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            use(draft);
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = error is DirectoryNotFoundException ? "its folder does not exist" : error.Message.Replace(draft, target);
            return $"--out {name}: {cause.TrimEnd('.')}";
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }
}
