using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs;

/// <summary>Reads and checks jobs. Each method throws <see cref="InvalidJobException"/> with every problem that it found.</summary>
public static class JobFile
{
    public const int MostBytes = Limits.FileBytes;

    public static Job Load(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            return Read(stream, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" })
        {
            var cause = Directory.Exists(path) ? "is a folder, not a file" : File.Exists(path) ? error.Message : "there is no such file";
            throw new InvalidJobException(new Place(path), cause);
        }
    }

    /// <param name="name">What messages call it.</param>
    public static Job Read(Stream stream, string name)
    {
        using var content = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int count; content.Length <= MostBytes && (count = stream.Read(buffer)) > 0;)
            content.Write(buffer, 0, count);

        return Parse(content.GetBuffer().AsMemory(0, (int)content.Length), name);
    }

    /// <param name="name">What messages call it.</param>
    public static Job Parse(ReadOnlyMemory<byte> content, string name) => content.Length <= MostBytes
        ? JobReader.Read(JsonParser.Parse(content, name))
        : throw new InvalidJobException(new Place(name), $"is larger than the limit of {MostBytes >> 20} MB");
}
