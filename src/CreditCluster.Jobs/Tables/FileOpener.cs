using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables;

/// <summary>A file that a job names, and the keys beside its name.</summary>
internal sealed record OpenedFile(string Path, TableOptions Options)
{
    private ReadOnlyMemory<byte>? content;

    /// <summary>The whole file, which is read on first use.</summary>
    public ReadOnlyMemory<byte> Content => content ??= InputFile.Read(Path);

    /// <summary>Reads the file as a table, and turns that into JSON unless a faulty <c>where</c> left no row.</summary>
    public Node ReadTable(Func<Table, Node> read)
    {
        var problemsBefore = Options.Problems.Count;
        var table = TableReader.Read(Content, Path, Options);
        if (table.Rows.Count > 0)
            return read(table);

        return Options.Problems.Count > problemsBefore
            ? new UnreadableNode(table.Location)
            : throw new InvalidJobException(table.Location, "there are no rows below this header");
    }
}

/// <summary>Checks an object that names a file, opens the file, and reports what keeps it from being read.</summary>
/// <param name="folder">The folder that file names are relative to; null if no file may be opened.</param>
internal sealed class FileOpener(string? folder)
{
    /// <summary>Like <see cref="Read"/>, for a file that can only be a table.</summary>
    public Node ReadTable(Value value, ObjectNode reference, Func<Fields, (TableKind, Func<Table, Node>)> prepare) =>
        Read(value, reference, fields =>
        {
            var (kind, read) = prepare(fields);
            return (kind, file => file.ReadTable(read));
        });

    /// <summary>Turns a file into JSON; into an <see cref="UnreadableNode"/>, after a report, on failure.</summary>
    /// <param name="prepare">Reads the keys that this kind of file has, and gives its reader.</param>
    public Node Read(Value value, ObjectNode reference, Func<Fields, (TableKind, Func<OpenedFile, Node>)> prepare)
    {
        var problems = value.Problems;
        var problemsBefore = problems.Count;
        var fields = new Fields(value, reference);
        fields.Optional("file");
        var (kind, read) = prepare(fields);
        var options = new TableOptions(fields, kind);
        fields.Finish();
        var path = PathOf(options.File);
        return path is null || problems.Count > problemsBefore
            ? new UnreadableNode(reference.Location)
            : Guard(path, value, () => read(new OpenedFile(path, options)));
    }

    /// <summary>Like <see cref="Read"/>, for a file that is no table, and so has no keys beside its name.</summary>
    /// <param name="read">Reads the file at a path.</param>
    public Node Open(Value reference, Value name, Func<string, Node> read) => PathOf(name) is { } path
        ? Guard(path, reference, () => read(path))
        : new UnreadableNode(reference.Node.Location);

    /// <summary>Notes that the job reads a file, reads it, and reports a problem that ends the reading.</summary>
    private static Node Guard(string path, Value reference, Func<Node> read)
    {
        try
        {
            reference.Problems.Files.Add(path);
            return read();
        }
        catch (InvalidJobException invalid) when (invalid.FatalProblem is { } problem)
        {
            reference.Problems.Add(problem.Location, () => problem.Cause);
            return new UnreadableNode(reference.Node.Location);
        }
    }

    /// <summary>The path of a file; null, after a report, if its name is no text or no file may be opened.</summary>
    private string? PathOf(Value? file)
    {
        if (file?.Text() is not { } name)
            return null;

        // Backslashes are read as slashes, so that a job written on Windows runs anywhere.
        if (folder is not null)
            return Path.Combine(folder, name.Replace('\\', '/'));

        file.Report("the server opens no files: `creditcluster submit` reads them, and sends their contents");
        return null;
    }
}
