using System.Text;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Formats;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.References;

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
        var source = SourceOf(options.File, options.Text);
        return source is null || problems.Count > problemsBefore
            ? new UnreadableNode(reference.Location)
            : Guard(source, value, () => read(new OpenedFile(source, options)));
    }

    /// <summary>Like <see cref="Read"/>, for a file that is no table, and so has no options beside its name.</summary>
    public Node Open(Value reference, Value name, Value? text, Func<TableSource, Node> read) =>
        SourceOf(name, text) is { } source
            ? Guard(source, reference, () => read(source))
            : new UnreadableNode(reference.Node.Location);

    /// <summary>Notes that the job reads a file, reads it, and reports a problem that ends the reading.</summary>
    private static Node Guard(TableSource source, Value reference, Func<Node> read)
    {
        try
        {
            if (source.IsFile)
                reference.Problems.Files.Add(source.Name);

            return read();
        }
        catch (InvalidJobException invalid) when (invalid.FatalProblem is { } problem)
        {
            reference.Problems.Add(problem.Location, () => problem.Cause);
            return new UnreadableNode(reference.Node.Location);
        }
    }

    private static ReadOnlyMemory<byte>? Utf8Of(Value text)
    {
        if (text.Node is Utf8TextNode large)
            return large.Utf8;

        if (text.Text() is not { } small)
            return null;

        return Encoding.UTF8.GetBytes(small);
    }

    /// <summary>Null, after a report, if either key is no text, or a file is needed and none may be opened.</summary>
    private TableSource? SourceOf(Value? file, Value? text)
    {
        var utf8 = text is null ? null : Utf8Of(text);
        if (file?.Text() is not { } name)
            return null;

        if (text is not null)
        {
            // The name is repeated in every message about the table.
            if (!IdRegistry.IsValid(name))
            {
                file.Refuse($"a name of 1 to {Limits.IdLength} characters, with no control characters");
                return null;
            }

            return utf8 is null ? null : TableSource.OfText(name, utf8.Value);
        }

        // Backslashes are read as slashes, so that a job written on Windows runs anywhere.
        if (folder is not null)
            return TableSource.OfFile(Path.Combine(folder, name.Replace('\\', '/')));

        file.Report(
            "the server opens no files: put the contents in \"text\" beside \"file\", " +
            "or use `creditcluster submit`, which reads the files and sends them");
        return null;
    }
}
