using System.Buffers.Binary;
using CommunityToolkit.HighPerformance;
using CommunityToolkit.HighPerformance.Buffers;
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
internal sealed class ParquetChunk : IDisposable
{
    /// <summary>Room for the footer and for what rewriting adds, so that the buffer seldom grows.</summary>
    private const int SpareBytes = 4 << 10;

    private readonly ArrayPoolBufferWriter<byte> file;
    private readonly MemoryOwner<int> definitions;
    private readonly MemoryOwner<int> repetitions;
    private readonly int valueLevel;

    /// <param name="stored">The chunk's bytes in the file.</param>
    public ParquetChunk(ParquetColumn column, ColumnMetaData chunk, ArraySegment<byte> stored)
    {
        valueLevel = column.ValueLevel;
        Count = (int)chunk.NumValues;
        file = new ArrayPoolBufferWriter<byte>((int)chunk.TotalUncompressedSize + SpareBytes);
        using var output = file.AsStream();
        output.Write(TableFormats.ParquetMagic);
        new ParquetPages(column, chunk, file).Rewrite(stored);
        var footerStart = file.WrittenCount;
        ParquetThrift.Write(FooterFor(column, Count), output);
        BinaryPrimitives.WriteInt32LittleEndian(file.GetSpan(sizeof(int)), file.WrittenCount - footerStart);
        file.Advance(sizeof(int));
        output.Write(TableFormats.ParquetMagic);
        definitions = MemoryOwner<int>.Allocate(valueLevel > 0 ? Count : 0, AllocationMode.Clear);
        repetitions = MemoryOwner<int>.Allocate(column.IsList ? Count : 0, AllocationMode.Clear);
    }

    /// <summary>The number of entries: one for each row, or in a list for each item and each row without any.</summary>
    public int Count { get; }

    /// <summary>Filled by <see cref="Read"/>. Empty if every entry must have a value.</summary>
    public ReadOnlySpan<int> DefinitionLevels => definitions.Span;

    /// <summary>Filled by <see cref="Read"/>. Empty unless the column is a list.</summary>
    public ReadOnlySpan<int> RepetitionLevels => repetitions.Span;

    public bool HasValue(int entry) => valueLevel == 0 || DefinitionLevels[entry] == valueLevel;

    /// <summary>Decodes a value for each entry.</summary>
    /// <typeparam name="T">The library's type for the column's physical type.</typeparam>
    /// <param name="absent">What an entry without a value gets.</param>
    public T[] Read<T>(T absent = default)
        where T : struct
    {
        // The file is in memory, so nothing is waited for.
        using var input = new StrictStream(file.DangerousGetArray());
        var reader = ParquetReader.CreateAsync(input).GetAwaiter().GetResult();
        var field = reader.Schema.GetDataFields()[0];
        var values = new T[Count];
        var group = reader.OpenRowGroupReader(0);
        group.ReadRawAsync<T>(field, values, IfAny(definitions), IfAny(repetitions)).AsTask().GetAwaiter().GetResult();

        // The values come without gaps, and are moved to their entries from the last one down.
        var valuesLeft = valueLevel == 0 ? Count : System.MemoryExtensions.Count(DefinitionLevels, valueLevel);
        for (var entry = Count - 1; entry >= valuesLeft; entry--)
        {
            valuesLeft -= HasValue(entry) ? 1 : 0;
            values[entry] = HasValue(entry) ? values[valuesLeft] : absent;
        }

        return values;
    }

    public void Dispose()
    {
        file.Dispose();
        definitions.Dispose();
        repetitions.Dispose();
    }

    private static Memory<int>? IfAny(MemoryOwner<int> levels) =>
        levels.Length == 0 ? default(Memory<int>?) : levels.Memory;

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
