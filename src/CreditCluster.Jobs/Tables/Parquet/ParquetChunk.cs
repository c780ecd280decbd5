using System.Buffers.Binary;
using CreditCluster.Jobs.Tables.Formats;
using Parquet;
using Parquet.Meta;
using Physical = Parquet.Meta.Type;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>One column of one row group, which Parquet.Net decodes.</summary>
/// <remarks>
/// The library is given a file of this column alone, with its physical type only. A column that it does not know then
/// cannot keep it from reading the others, and any thread can decode a chunk.
/// </remarks>
internal sealed class ParquetChunk
{
    /// <summary>Room for the footer and for what rewriting adds, so that the buffer seldom grows.</summary>
    private const int SpareBytes = 4 << 10;

    private readonly StrictStream file;
    private readonly int valueLevel;

    /// <param name="stored">The chunk's bytes in the file.</param>
    public ParquetChunk(ParquetColumn column, ColumnMetaData chunk, byte[] stored)
    {
        valueLevel = column.ValueLevel;
        Count = (int)chunk.NumValues;
        DefinitionLevels = new int[valueLevel > 0 ? Count : 0];
        RepetitionLevels = new int[column.IsList ? Count : 0];

        using var output = new MemoryStream((int)chunk.TotalUncompressedSize + SpareBytes);
        output.Write(TableFormats.ParquetMagic);
        new ParquetPages(column, chunk, output).Rewrite(stored);
        var footerStart = output.Length;
        ParquetThrift.Write(FooterFor(column, Count), output);
        Span<byte> footerLength = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(footerLength, (int)(output.Length - footerStart));
        output.Write(footerLength);
        output.Write(TableFormats.ParquetMagic);
        file = new StrictStream(output.GetBuffer(), (int)output.Length);
    }

    /// <summary>The number of entries: one for each row, or in a list for each item and each row without any.</summary>
    public int Count { get; }

    /// <summary>Filled by <see cref="Read"/>. Empty if every entry must have a value.</summary>
    public int[] DefinitionLevels { get; }

    /// <summary>Filled by <see cref="Read"/>. Empty unless the column is a list.</summary>
    public int[] RepetitionLevels { get; }

    public bool HasValue(int entry) => valueLevel == 0 || DefinitionLevels[entry] == valueLevel;

    /// <summary>Decodes a value for each entry.</summary>
    /// <typeparam name="T">The library's type for the column's physical type.</typeparam>
    /// <param name="absent">What an entry without a value gets.</param>
    public T[] Read<T>(T absent = default)
        where T : struct
    {
        // The file is in memory, so nothing is waited for.
        var reader = ParquetReader.CreateAsync(file).GetAwaiter().GetResult();
        var field = reader.Schema.GetDataFields()[0];
        var values = new T[Count];
        var definitions = DefinitionLevels.Length == 0 ? default(Memory<int>?) : DefinitionLevels.AsMemory();
        var repetitions = RepetitionLevels.Length == 0 ? default(Memory<int>?) : RepetitionLevels.AsMemory();
        var reading = reader.OpenRowGroupReader(0).ReadRawAsync<T>(field, values, definitions, repetitions);
        reading.AsTask().GetAwaiter().GetResult();

        // The values come without gaps, and are moved to their entries from the last one down.
        var valuesLeft = valueLevel == 0 ? Count : DefinitionLevels.AsSpan().Count(valueLevel);
        for (var entry = Count - 1; entry >= valuesLeft; entry--)
        {
            valuesLeft -= HasValue(entry) ? 1 : 0;
            values[entry] = HasValue(entry) ? values[valuesLeft] : absent;
        }

        return values;
    }

    /// <summary>The footer of a file whose one leaf has the column's type and highest levels.</summary>
    private static FileMetaData FooterFor(ParquetColumn column, int count)
    {
        List<SchemaElement> schema = [new() { Name = "root", NumChildren = 1 }];
        for (var level = 1; level < column.ValueLevel; level++)
            schema.Add(new() { Name = "group", NumChildren = 1, RepetitionType = FieldRepetitionType.OPTIONAL });

        var type = column.Leaf.Type!.Value;
        var presence = column.ValueLevel == 0 ? FieldRepetitionType.REQUIRED : FieldRepetitionType.OPTIONAL;
        schema.Add(new()
        {
            Name = "leaf",
            Type = type,
            RepetitionType = column.IsList ? FieldRepetitionType.REPEATED : presence,

            // For booleans in runs, the library takes this for the number of bits.
            TypeLength = type == Physical.BOOLEAN ? 1 : column.Leaf.TypeLength,
        });
        var chunk = new ColumnMetaData
        {
            Type = type,
            PathInSchema = [.. schema.Skip(1).Select(element => element.Name)],
            NumValues = count,
            DataPageOffset = TableFormats.ParquetMagic.Length,
        };
        return new FileMetaData { Schema = schema, RowGroups = [new() { Columns = [new() { MetaData = chunk }] }] };
    }
}
