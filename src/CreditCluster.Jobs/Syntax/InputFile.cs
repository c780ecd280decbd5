using CommunityToolkit.HighPerformance;

namespace CreditCluster.Jobs.Syntax;

/// <summary>
/// Reads a whole file, up to <see cref="Limits.FileBytes"/>. On failure each method throws
/// <see cref="InvalidJobException"/> with the cause.
/// </summary>
internal static class InputFile
{
    private const string PartsCause = "is a folder of Parquet files, and a table is one file: " +
        "join them, as pandas.read_parquet(FOLDER).to_parquet(FILE) does";

    public static ReadOnlyMemory<byte> Read(string path) => Guard(path, () =>
    {
        using var stream = Open(path);
        return Read(stream, path);
    });

    /// <summary>A way to read a file several times without holding it, for use inside <see cref="Guard"/>.</summary>
    public static Func<Stream> Opener(string path, long maxBytes)
    {
        using var stream = Open(path);
        if (!stream.CanSeek)
        {
            // A pipe can be read only once.
            var content = Read(stream, path);
            return () => content.AsStream();
        }

        var cause = $"is larger than the limit of {maxBytes >> 30} GB";
        if (stream.Length > maxBytes)
            throw new InvalidJobException(new SourceLocation(path), cause);

        return () => Open(path);
    }

    /// <summary>Runs the reading of a file, and turns a failure of the file system into a problem of the job.</summary>
    public static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" })
        {
            throw new InvalidJobException(new SourceLocation(path), CauseOf(error, path));
        }
    }

    public static ReadOnlyMemory<byte> Read(Stream stream, string name)
    {
        var expectedLength = stream.CanSeek ? stream.Length : 0;
        CheckSize(expectedLength, name);
        using var content = new MemoryStream((int)expectedLength);
        var buffer = new byte[1 << 16];
        while (content.Length <= Limits.FileBytes)
        {
            var count = stream.Read(buffer);
            if (count <= 0)
                break;

            content.Write(buffer, 0, count);
        }

        CheckSize(content.Length, name);
        return content.GetBuffer().AsMemory(0, (int)content.Length);
    }

    /// <summary>Throws if a file's length is past <see cref="Limits.FileBytes"/>.</summary>
    public static void CheckSize(long length, string name)
    {
        var cause = $"is larger than the limit of {Limits.FileBytes >> 20} MB";
        if (length > Limits.FileBytes)
            throw new InvalidJobException(new SourceLocation(name), cause);
    }

    /// <summary>Writers are allowed, because a spreadsheet keeps the file that it shows open for writing.</summary>
    private static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    private static string CauseOf(Exception error, string path)
    {
        if (Directory.Exists(path))
            return HoldsParquetParts(path) ? PartsCause : "is a folder, not a file";

        return File.Exists(path) ? error.Message : "there is no such file";
    }

    /// <summary>True for a folder such as Spark writes, perhaps with a subfolder for each partition.</summary>
    private static bool HoldsParquetParts(string folder)
    {
        const int MaxEntriesSeen = 1_000;
        var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 3 };
        var entries = Directory.EnumerateFileSystemEntries(folder, "*", options).Take(MaxEntriesSeen);
        return entries.Any(entry => entry.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase));
    }
}
