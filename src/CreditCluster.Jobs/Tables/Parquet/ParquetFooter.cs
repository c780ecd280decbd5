using System.Buffers.Binary;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Formats;
using Parquet.Meta;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>Reads the footer of a Parquet file, which describes its columns and row groups, and checks it.</summary>
internal sealed class ParquetFooter(string file, ParquetLimits limits)
{
    private const int MagicBytes = 4;

    /// <summary>The footer's length and the magic word, with which a file ends.</summary>
    private const int TailBytes = sizeof(int) + MagicBytes;

    private const int MaxFooterBytes = 64 << 20;

    /// <exception cref="InvalidJobException">The file is no Parquet file, is cut short, or is encrypted.</exception>
    public FileMetaData Read(Stream stream)
    {
        const string Encrypted = "is an encrypted Parquet file: write it again without encryption";
        Span<byte> head = stackalloc byte[MagicBytes];
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        if (head.SequenceEqual(TableFormats.EncryptedParquetMagic))
            throw Refuse(Encrypted);
        if (!head.SequenceEqual(TableFormats.ParquetMagic))
            throw Refuse(stream.Length == 0 ? "is empty" : "is named as a Parquet file, but is none");

        Span<byte> tail = stackalloc byte[TailBytes];
        stream.Position = Math.Max(MagicBytes, stream.Length - TailBytes);
        stream.ReadAtLeast(tail, tail.Length, throwOnEndOfStream: false);
        if (!tail.EndsWith(TableFormats.ParquetMagic))
            throw Refuse("is a Parquet file without its end: it was cut short, or is still being written");

        var length = BinaryPrimitives.ReadInt32LittleEndian(tail);
        if (length <= 0 || length > stream.Length - MagicBytes - TailBytes)
            throw new InvalidDataException("The footer does not fit in the file.");
        if (length > MaxFooterBytes)
            throw Refuse($"has a footer larger than the limit of {MaxFooterBytes >> 20} MB: write larger row groups");

        var bytes = new byte[length];
        stream.Position = stream.Length - TailBytes - length;
        stream.ReadExactly(bytes);
        var footer = ParquetThrift.ReadFooter(new StrictStream(bytes));
        return footer.EncryptionAlgorithm is null ? footer : throw Refuse(Encrypted);
    }

    /// <summary>Refuses a file that would unpack to more than the limits, before any of it is unpacked.</summary>
    /// <param name="columns">The columns that are read.</param>
    public void CheckSize(FileMetaData footer, List<ParquetColumn> columns)
    {
        const string Smaller = "write it with smaller row groups";
        if (columns.Count > Limits.Issuers + 1)
            throw Refuse($"has more than the limit of {Limits.Issuers:N0} columns");
        if (footer.RowGroups.Exists(group => group.NumRows < 0) || RowsIn(footer) != footer.NumRows)
            throw new InvalidDataException("The row groups do not add up to the file.");
        if (footer.NumRows > limits.Rows)
            throw Refuse($"has more than the limit of {limits.Rows:N0} rows");

        var sizes = footer.RowGroups.ConvertAll(group => SizeOf(group, columns));
        if (sizes.Sum(size => size.Cells) > limits.Cells)
            throw Refuse($"has more than the limit of {limits.Cells:N0} cells");
        if (sizes.Sum(size => size.Bytes) > limits.Bytes)
            throw UnpacksTooFar();
        if (sizes.Exists(size => size.Cells > Limits.RowGroupCells))
            throw Refuse($"has a row group of more than the limit of {Limits.RowGroupCells:N0} cells: {Smaller}");
        if (sizes.Exists(size => size.Bytes > Limits.RowGroupBytes))
            throw Refuse($"has a row group of more than the limit of {Limits.RowGroupBytes >> 20:N0} MB: {Smaller}");
    }

    public InvalidJobException UnpacksTooFar() =>
        Refuse($"unpacks to more than the limit of {limits.Bytes >> 20:N0} MB");

    private static decimal RowsIn(FileMetaData footer) => footer.RowGroups.Sum(group => (decimal)group.NumRows);

    /// <summary>The sums are doubles, which no stated size can make overflow.</summary>
    private static (double Cells, double Bytes) SizeOf(RowGroup group, List<ParquetColumn> columns)
    {
        var chunks = columns.Where(column => column.Fault is null).Select(column => column.ChunkIn(group)).ToList();
        if (chunks.Exists(chunk => chunk.NumValues < group.NumRows || chunk.TotalUncompressedSize < 0))
            throw new InvalidDataException("A column is shorter than its row group.");

        var unreadCells = (double)group.NumRows * (columns.Count - chunks.Count);
        return (
            unreadCells + chunks.Sum(chunk => (double)chunk.NumValues),
            chunks.Sum(chunk => (double)Math.Max(chunk.TotalUncompressedSize, chunk.TotalCompressedSize)));
    }

    private InvalidJobException Refuse(string cause) => new(new SourceLocation(file), cause);
}
