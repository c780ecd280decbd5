using CommunityToolkit.HighPerformance;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables.Formats;

/// <summary>The bytes behind a <c>file</c> in a job: those of that file, or the <c>text</c> beside it.</summary>
internal sealed class TableSource
{
    private ReadOnlyMemory<byte>? content;

    private TableSource(string name, ReadOnlyMemory<byte>? text)
    {
        Name = name;
        content = text;
        IsFile = text is null;
    }

    /// <summary>The file's path, or the name that the job gives its text.</summary>
    public string Name { get; }

    /// <summary>False for text in the job, which is never taken for a binary format.</summary>
    public bool IsFile { get; }

    /// <summary>All the bytes. A file is read on first use.</summary>
    public ReadOnlyMemory<byte> Content => content ??= InputFile.Read(Name);

    public static TableSource OfFile(string path) => new(path, text: null);

    public static TableSource OfText(string name, ReadOnlyMemory<byte> utf8) => new(name, utf8);

    /// <summary>A way to read the bytes several times without holding a whole file.</summary>
    public Func<Stream> Opener(long maxBytes) => IsFile ? InputFile.Opener(Name, maxBytes) : () => Content.AsStream();
}
