using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Cluster.Storage;

/// <summary>A job, a checkpoint or a result as the store keeps it. It is decompressed only as it is read.</summary>
public sealed class CompressedBlob
{
    /// <summary>JSON shrinks by more than this factor, so a buffer sized by it seldom has to grow.</summary>
    private const int LeastRatio = 2;

    internal CompressedBlob(Compressed row) => Row = row;

    /// <summary>The number of bytes once decompressed. An old row has it only in the last field of its gzip.</summary>
    public long Length =>
        Row.HasLength ? Row.Length : BinaryPrimitives.ReadUInt32LittleEndian(Row.Gzip.Span[^4..]);

    internal Compressed Row { get; }

    /// <summary>Opens a stream of the decompressed bytes.</summary>
    public Stream OpenRead()
    {
        var gzip = MemoryMarshal.TryGetArray(Row.Gzip.Memory, out var array) ? array : Row.Gzip.ToByteArray();
        return new GZipStream(new MemoryStream(gzip.Array!, gzip.Offset, gzip.Count), CompressionMode.Decompress);
    }

    /// <summary>Decompresses the blob into one array of its exact size.</summary>
    public byte[] ToArray()
    {
        var bytes = GC.AllocateUninitializedArray<byte>(checked((int)Length));
        using var stream = OpenRead();
        stream.ReadExactly(bytes);

        // Reading to the end makes the stream compare its checksum.
        return stream.ReadByte() < 0 ? bytes : throw new InvalidDataException("A stored blob is longer than it says.");
    }

    /// <summary>Compresses consecutive pieces as one blob, without joining them.</summary>
    internal static CompressedBlob Of(IReadOnlyList<ReadOnlyMemory<byte>> parts)
    {
        var length = parts.TotalLength();
        using var buffer = new MemoryStream((int)Math.Min(length / LeastRatio, Array.MaxLength));
        using (var gzip = new GZipStream(buffer, CompressionLevel.Fastest, leaveOpen: true))
        {
            foreach (var part in parts)
                gzip.Write(part.Span);
        }

        var written = buffer.GetBuffer().AsMemory(0, (int)buffer.Length);
        return new CompressedBlob(new Compressed { Gzip = UnsafeByteOperations.UnsafeWrap(written), Length = length });
    }
}
