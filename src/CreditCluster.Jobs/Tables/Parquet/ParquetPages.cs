using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using CommunityToolkit.HighPerformance;
using K4os.Compression.LZ4;
using Parquet.Meta;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>Checks the pages of one column in one row group, and writes them uncompressed, in version 1.</summary>
/// <remarks>
/// Parquet.Net 6.1 believes every size that a page states. It cannot read lists in pages of version 2, and it
/// misreads booleans in runs. So it is given only pages that have passed through here.
/// </remarks>
internal sealed class ParquetPages(ParquetColumn column, ColumnMetaData chunk, IBufferWriter<byte> output)
{
    /// <summary>A chunk's stated size includes its headers, but not every writer counts them exactly.</summary>
    private const int SlackBytes = 64 << 10;

    private long bytesLeft = Math.Max(chunk.TotalUncompressedSize, chunk.TotalCompressedSize) + SlackBytes;
    private bool hasDictionary;

    /// <param name="stored">The chunk's bytes in the file.</param>
    /// <exception cref="InvalidDataException">The pages are not what the footer says.</exception>
    public void Rewrite(ArraySegment<byte> stored)
    {
        using var input = new StrictStream(stored);
        var valuesLeft = chunk.NumValues;
        while (valuesLeft > 0)
        {
            var header = ParquetThrift.ReadPageHeader(input);
            bytesLeft -= header.UncompressedPageSize;
            Check(header.UncompressedPageSize >= 0 && bytesLeft >= 0);
            var body = stored.Slice((int)input.Position, header.CompressedPageSize);
            input.Position += body.Count;
            valuesLeft -= Rewrite(header, body);
        }

        Check(valuesLeft == 0);
    }

    private static void Check(bool isConsistent)
    {
        if (!isConsistent)
            throw new InvalidDataException("A page contradicts its header or the footer.");
    }

    /// <summary>Fills the target, and returns the length that the source unpacks to if that is no more.</summary>
    private static int Decompress(CompressionCodec codec, ArraySegment<byte> source, Span<byte> target)
    {
        switch (codec)
        {
            case CompressionCodec.SNAPPY:
                Check(Snappier.Snappy.GetUncompressedLength(source) == target.Length);
                return Snappier.Snappy.Decompress(source, target);
            case CompressionCodec.ZSTD:
                using (var zstd = new ZstdSharp.Decompressor())
                    return zstd.Unwrap(source, target);
            case CompressionCodec.GZIP:
                var packed = new MemoryStream(source.Array!, source.Offset, source.Count);
                using (var gzip = new GZipStream(packed, CompressionMode.Decompress))
                    return gzip.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);
            case CompressionCodec.BROTLI:
                return BrotliDecoder.TryDecompress(source, target, out var length) ? length : -1;
            case CompressionCodec.LZ4 or CompressionCodec.LZ4_RAW:
                return LZ4Codec.Decode(source, target);
            case CompressionCodec.UNCOMPRESSED:
                source.AsSpan().CopyTo(target);
                return source.Count;
            default:
                return -1;
        }
    }

    /// <returns>The number of entries in the page.</returns>
    private int Rewrite(PageHeader header, ArraySegment<byte> body)
    {
        var size = header.UncompressedPageSize;
        switch (header)
        {
            case { Type: PageType.DICTIONARY_PAGE, DictionaryPageHeader: { } dictionary }:
                Check(dictionary.NumValues >= 0 && dictionary.NumValues <= size);
                hasDictionary = true;
                WriteHeader(new PageHeader { Type = header.Type, DictionaryPageHeader = dictionary }, size);
                WriteUnpacked(chunk.Codec, body, size);
                return 0;
            case { Type: PageType.DATA_PAGE, DataPageHeader: { } page }:
                RewriteVersion1(page, body, size);
                return page.NumValues;
            case { Type: PageType.DATA_PAGE_V2, DataPageHeaderV2: { } page }:
                RewriteVersion2(page, body, size);
                return page.NumValues;
            default:
                throw new InvalidDataException("A page is of no known type.");
        }
    }

    /// <summary>
    /// Booleans in runs start with their length, which the library reads as runs too. Zeros are runs of no values.
    /// </summary>
    private static void HideLengthOfRuns(Encoding encoding, Span<byte> values)
    {
        if (encoding == Encoding.RLE && !values.IsEmpty)
            values[..sizeof(int)].Clear();
    }

    private void RewriteVersion1(DataPageHeader page, ArraySegment<byte> body, int size)
    {
        WriteDataHeader(page.NumValues, page.Encoding, size);
        var rest = WriteUnpacked(chunk.Codec, body, size);
        var levelCount = (column.IsList ? 1 : 0) + (column.ValueLevel > 0 ? 1 : 0);
        for (var level = 0; level < levelCount; level++)
            rest = rest[(sizeof(int) + BinaryPrimitives.ReadInt32LittleEndian(rest))..];

        HideLengthOfRuns(page.Encoding, rest);
    }

    /// <summary>Version 2 has its levels uncompressed, and their lengths in the header and not before them.</summary>
    private void RewriteVersion2(DataPageHeaderV2 page, ArraySegment<byte> body, int size)
    {
        var levelBytes = page.RepetitionLevelsByteLength + page.DefinitionLevelsByteLength;
        List<ArraySegment<byte>> levels = [];
        if (column.IsList)
            levels.Add(body[..page.RepetitionLevelsByteLength]);
        if (column.ValueLevel > 0)
            levels.Add(body[page.RepetitionLevelsByteLength..levelBytes]);

        var valueBytes = size - levelBytes;
        WriteDataHeader(page.NumValues, page.Encoding, valueBytes + levels.Sum(each => sizeof(int) + each.Count));
        foreach (var each in levels)
        {
            BinaryPrimitives.WriteInt32LittleEndian(Extend(sizeof(int)), each.Count);
            each.AsSpan().CopyTo(Extend(each.Count));
        }

        var codec = page.IsCompressed == false ? CompressionCodec.UNCOMPRESSED : chunk.Codec;
        HideLengthOfRuns(page.Encoding, WriteUnpacked(codec, body[levelBytes..], valueBytes));
    }

    private void WriteDataHeader(int count, Encoding encoding, int size)
    {
        var needsDictionary = encoding is Encoding.PLAIN_DICTIONARY or Encoding.RLE_DICTIONARY;
        Check(count >= 0 && (hasDictionary || !needsDictionary));
        var page = new DataPageHeader { NumValues = count, Encoding = encoding };
        WriteHeader(new PageHeader { Type = PageType.DATA_PAGE, DataPageHeader = page }, size);
    }

    private void WriteHeader(PageHeader header, int size)
    {
        header.CompressedPageSize = size;
        header.UncompressedPageSize = size;
        ParquetThrift.Write(header, output.AsStream());
    }

    private Span<byte> WriteUnpacked(CompressionCodec codec, ArraySegment<byte> source, int size)
    {
        var unpacked = Extend(size);
        Check(size == 0 || Decompress(codec, source, unpacked) == size);
        return unpacked;
    }

    /// <summary>Adds bytes to the output, for the caller to fill before it adds more.</summary>
    private Span<byte> Extend(int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        var added = output.GetSpan(size)[..size];
        output.Advance(size);
        return added;
    }
}
