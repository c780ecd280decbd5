using System.Runtime.CompilerServices;
using Parquet.Meta;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>Reads and writes a Parquet file's footer and page headers, which are in Thrift's compact format.</summary>
/// <remarks>
/// Parquet.Net makes these structures public, but not their reading and writing. The accessors name its internal
/// methods, so an upgrade that renames one fails every test of Parquet.
/// </remarks>
internal static class ParquetThrift
{
    private const string Reader = "Parquet.Meta.Proto.ThriftCompactProtocolReader, Parquet";
    private const string Writer = "Parquet.Meta.Proto.ThriftCompactProtocolWriter, Parquet";

    public static FileMetaData ReadFooter(StrictStream stream) => ReadFooter(null, NewReader(stream));

    public static PageHeader ReadPageHeader(StrictStream stream) => ReadPageHeader(null, NewReader(stream));

    public static void Write(FileMetaData footer, Stream stream) => WriteFooter(footer, NewWriter(stream));

    public static void Write(PageHeader header, Stream stream) => WritePageHeader(header, NewWriter(stream));

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(Reader)]
    private static extern object NewReader(Stream stream);

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(Writer)]
    private static extern object NewWriter(Stream stream);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Read")]
    private static extern FileMetaData ReadFooter(FileMetaData? owner, [UnsafeAccessorType(Reader)] object reader);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Read")]
    private static extern PageHeader ReadPageHeader(PageHeader? owner, [UnsafeAccessorType(Reader)] object reader);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "Write")]
    private static extern void WriteFooter(FileMetaData footer, [UnsafeAccessorType(Writer)] object writer);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "Write")]
    private static extern void WritePageHeader(PageHeader header, [UnsafeAccessorType(Writer)] object writer);
}

/// <summary>
/// Bytes whose end is an error. Parquet.Net takes the end of a stream for the byte 255, and reads on for ever.
/// </summary>
internal sealed class StrictStream(ArraySegment<byte> bytes) : MemoryStream(bytes.Array!, bytes.Offset, bytes.Count)
{
    public override int ReadByte() => base.ReadByte() is >= 0 and var next ? next : throw new EndOfStreamException();
}
