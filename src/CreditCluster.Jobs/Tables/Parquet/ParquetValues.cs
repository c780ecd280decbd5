using System.Numerics;
using System.Text;
using CreditCluster.Jobs.Tables.Cells;
using Physical = Parquet.Meta.Type;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>Turns the physical values of a Parquet column into what they stand for.</summary>
internal static class ParquetValues
{
    /// <summary>The digits of the longest decimal, which has 32 bytes.</summary>
    private const int MaxScale = 76;

    private static readonly byte[] True = "true"u8.ToArray();
    private static readonly byte[] False = "false"u8.ToArray();

    /// <summary>A value for each entry of the chunk.</summary>
    public static ColumnValues Of(ParquetChunk chunk, ParquetColumn column, ParquetTimes times) =>
        (column.Kind, column.Leaf.Type) switch
        {
            (ParquetKind.Text, _) => new TextValues(chunk.Read<ReadOnlyMemory<byte>>()),
            (ParquetKind.Uuid, _) => Texts<ReadOnlyMemory<byte>>(chunk, id => $"{new Guid(id.Span, bigEndian: true)}"),
            (ParquetKind.Boolean, _) => Flags(chunk),
            (ParquetKind.Signed, Physical.INT32) => Exact<int, int>(chunk, number => number),
            (ParquetKind.Signed, _) => Exact<long, long>(chunk, number => number),
            (ParquetKind.Unsigned, Physical.INT32) => Exact<int, uint>(chunk, number => (uint)number),
            (ParquetKind.Unsigned, _) => Exact<long, ulong>(chunk, number => (ulong)number),
            (ParquetKind.FloatingPoint, Physical.FLOAT) =>
                new DoubleValues(Array.ConvertAll(chunk.Read(absent: float.NaN), DoubleValues.Widen)),
            (ParquetKind.FloatingPoint, _) => new DoubleValues(chunk.Read(absent: double.NaN)),
            (ParquetKind.Decimal, _) => Decimals(chunk, column),
            (ParquetKind.Date, _) => Texts<int>(chunk, ParquetTimes.DateText),
            (ParquetKind.Timestamp, Physical.INT96) => Texts<DateTime>(chunk, times.TextOf),
            _ => Texts<long>(chunk, times.TextOf),
        };

    /// <summary>Joins the entries of a list column into a text for each row. An empty list is an empty cell.</summary>
    public static TextValues Lists(ColumnValues entries, ParquetChunk chunk, ParquetColumn column)
    {
        List<ReadOnlyMemory<byte>> lists = [];
        List<byte> text = [];
        var itemLevel = column.ItemLevel;
        for (var entry = 0; entry < chunk.Count; entry++)
        {
            if (chunk.DefinitionLevels[entry] >= itemLevel)
            {
                text.AddRange(entries.Utf8At(entry));
                text.Add((byte)Cell.ItemEnd);
            }

            if (entry == chunk.Count - 1 || chunk.RepetitionLevels[entry + 1] == 0)
            {
                lists.Add(text.ToArray());
                text.Clear();
            }
        }

        return new TextValues([.. lists]);
    }

    private static TextValues Flags(ParquetChunk chunk)
    {
        var flags = chunk.Read<bool>();
        var texts = new ReadOnlyMemory<byte>[flags.Length];
        for (var entry = 0; entry < flags.Length; entry++)
        {
            if (chunk.HasValue(entry))
                texts[entry] = flags[entry] ? True : False;
        }

        return new TextValues(texts);
    }

    private static ColumnValues Decimals(ParquetChunk chunk, ParquetColumn column)
    {
        var scale = column.Leaf.LogicalType?.DECIMAL?.Scale ?? column.Leaf.Scale ?? 0;
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)scale, (uint)MaxScale);
        return column.Leaf.Type switch
        {
            Physical.INT32 => Exact<int, int>(chunk, digits => digits, scale),
            Physical.INT64 => Exact<long, long>(chunk, digits => digits, scale),
            _ => Exact<ReadOnlyMemory<byte>, BigInteger>(chunk, DigitsIn, scale),
        };
    }

    private static BigInteger DigitsIn(ReadOnlyMemory<byte> bytes)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bytes.Length, MaxScale);
        return new BigInteger(bytes.Span, isBigEndian: true);
    }

    private static ExactValues<T> Exact<TStored, T>(ParquetChunk chunk, Func<TStored, T> convert, int scale = 0)
        where TStored : struct
        where T : struct, IFormattable
    {
        var stored = chunk.Read<TStored>();
        var digits = new T?[stored.Length];
        for (var entry = 0; entry < stored.Length; entry++)
            digits[entry] = chunk.HasValue(entry) ? convert(stored[entry]) : null;

        return new ExactValues<T>(digits, scale);
    }

    /// <summary>Writes each different value once, since a column has few different dates.</summary>
    private static TextValues Texts<T>(ParquetChunk chunk, Func<T, string> write)
        where T : struct
    {
        var stored = chunk.Read<T>();
        var texts = new ReadOnlyMemory<byte>[stored.Length];
        Dictionary<T, byte[]> written = [];
        for (var entry = 0; entry < stored.Length; entry++)
        {
            if (!chunk.HasValue(entry))
                continue;

            if (!written.TryGetValue(stored[entry], out var text))
            {
                text = Encoding.UTF8.GetBytes(write(stored[entry]));
                written.Add(stored[entry], text);
            }

            texts[entry] = text;
        }

        return new TextValues(texts);
    }
}
