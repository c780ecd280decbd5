using System.Text;
using CreditCluster.Cli.Shell;
using CreditCluster.Reports;

namespace CreditCluster.Cli.Output;

/// <summary>
/// The file of <c>--out</c> or <c>--report</c>. It is written as a temporary file in the same folder and then renamed,
/// so that no reader ever sees half of it.
/// </summary>
internal sealed class ResultFile
{
    private readonly string name;
    private readonly string target;

    /// <summary>Checks that the file can be written.</summary>
    /// <param name="option">The option that names the file, for messages.</param>
    /// <param name="input">A file that must not be overwritten.</param>
    /// <param name="extensions">The file extensions that are allowed.</param>
    /// <exception cref="CommandException">The file cannot be written.</exception>
    public ResultFile(string option, string path, string? input, params string[] extensions)
    {
        name = $"{option} {path}";
        Extension = Array.Find(extensions, extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            ?? throw new CommandException(
                ExitCode.Invalid,
                $"{name}: the name must end in {string.Join(", ", extensions[..^1])} or {extensions[^1]}");

        target = Resolve(path);
        if (Directory.Exists(target))
            throw new CommandException(ExitCode.Invalid, $"{name}: is a folder");

        if (!string.IsNullOrEmpty(input) && target == Resolve(input))
            throw new CommandException(ExitCode.Invalid, $"{name}: would overwrite the job");

        if (WithTemporaryFile(temporary => File.Create(temporary).Dispose()) is { } failure)
            throw new CommandException(ExitCode.Invalid, failure);
    }

    /// <summary>The file's extension, as it was listed among those allowed.</summary>
    public string Extension { get; }

    /// <summary>Checks that writing will not overwrite any of the files that the job has read.</summary>
    /// <exception cref="CommandException">One of the files would be overwritten.</exception>
    public void CheckNotAmong(IEnumerable<string> inputs)
    {
        if (inputs.Any(input => target == Resolve(input)))
            throw new CommandException(ExitCode.Invalid, $"{name}: would overwrite a file that the job reads");
    }

    /// <exception cref="CommandException">The two are one file.</exception>
    public void CheckIsNot(ResultFile other)
    {
        if (target == other.target)
            throw new CommandException(ExitCode.Invalid, $"{name}: is the same file as {other.name}");
    }

    /// <summary>Writes the file whole or not at all. Returns null, or why the writing failed.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled, and the file is as it was.</exception>
    public string? TryWrite(Action<Stream> write, CancellationToken cancellation) => WithTemporaryFile(temporary =>
    {
        using (var stream = new FileStream(temporary, FileMode.CreateNew))
        {
            if (File.Exists(target) && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));

            try
            {
                write(new SynchronousStream(stream, cancellation));
            }
            catch (Exception) when (cancellation.IsCancellationRequested)
            {
                // A writer that is stopped midway may throw something else as it is disposed.
                throw new OperationCanceledException(cancellation);
            }

            stream.Flush(flushToDisk: true);
        }

        cancellation.ThrowIfCancellationRequested();
        File.Move(temporary, target, overwrite: true);
    });

    /// <summary>The full path, or that of the final target if the path is a symbolic link.</summary>
    private static string Resolve(string path) => new FileInfo(path) is { LinkTarget: not null } link
        ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(path);

    /// <summary>
    /// Runs an action on the path of a temporary file, which is then deleted. Returns null, or why the action failed.
    /// </summary>
    private string? WithTemporaryFile(Action<string> use)
    {
        // The temporary name is at least as long as the target's, so that a name that is too long fails at the first
        // check.
        var length = Encoding.UTF8.GetByteCount(Path.GetFileName(target));
        var temporaryName = $".{Path.GetRandomFileName()}.tmp".PadRight(length, '_');
        var temporary = Path.Combine(Path.GetDirectoryName(target)!, temporaryName);
        try
        {
            use(temporary);
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = error is DirectoryNotFoundException
                ? "its folder does not exist"
                : error.Message.Replace(temporary, target);
            return $"{name}: {cause.TrimEnd('.')}";
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }
}
