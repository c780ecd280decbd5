using Parquet.Meta;
using Physical = Parquet.Meta.Type;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>What the values of a Parquet column stand for.</summary>
internal enum ParquetKind
{
    /// <summary>Something that no key of a job is, such as bytes or a time of day.</summary>
    Other,
    Text,
    Uuid,
    Boolean,
    Signed,
    Unsigned,
    FloatingPoint,
    Decimal,
    Date,
    Timestamp,
}

/// <summary>One top-level column of a Parquet file.</summary>
/// <remarks>
/// A column is a path through the schema's tree to a leaf. With each entry a file stores a definition level: how many
/// of the path's optional and repeated elements are present. In a list, a repetition level of 0 starts a row.
/// </remarks>
/// <param name="Path">Its elements of the schema, from the top down.</param>
/// <param name="Position">The position of its first leaf among all leaves, and so of its chunk in a row group.</param>
internal sealed record ParquetColumn(List<SchemaElement> Path, int Position)
{
    public string Name => Path[0].Name;

    /// <summary>Its name in the table, which differs from the stored one only for an unnamed index.</summary>
    public string Header { get; init; } = Path[0].Name;

    public SchemaElement Leaf => Path[^1];

    public bool IsList => Path.Exists(IsRepeated);

    /// <summary>The definition level of an entry that has a value.</summary>
    public int ValueLevel => Path.Count(CanBeAbsent);

    /// <summary>The lowest definition level of an entry that is an item of a list, and not an empty list.</summary>
    public int ItemLevel => Path.Take(Path.FindIndex(IsRepeated) + 1).Count(CanBeAbsent);

    /// <summary>Why no cell can hold the column's values; null if one can.</summary>
    public string? Fault { get; init; }

    /// <summary>A file may state a type in the logical form, in the older converted form, or in both.</summary>
    public ParquetKind Kind => Leaf switch
    {
        { LogicalType.DECIMAL: not null } or { ConvertedType: ConvertedType.DECIMAL } => ParquetKind.Decimal,
        { LogicalType.DATE: not null } or { ConvertedType: ConvertedType.DATE } => ParquetKind.Date,
        { LogicalType.TIMESTAMP: not null } or { Type: Physical.INT96 } => ParquetKind.Timestamp,
        { ConvertedType: ConvertedType.TIMESTAMP_MILLIS or ConvertedType.TIMESTAMP_MICROS } => ParquetKind.Timestamp,
        { LogicalType.STRING: not null } or { LogicalType.ENUM: not null } => ParquetKind.Text,
        { ConvertedType: ConvertedType.UTF8 or ConvertedType.ENUM } => ParquetKind.Text,
        { LogicalType.UUID: not null } => ParquetKind.Uuid,
        { LogicalType.TIME: not null } => ParquetKind.Other,
        { ConvertedType: ConvertedType.TIME_MILLIS or ConvertedType.TIME_MICROS } => ParquetKind.Other,
        { LogicalType.INTEGER.IsSigned: false } => ParquetKind.Unsigned,
        { ConvertedType: >= ConvertedType.UINT_8 and <= ConvertedType.UINT_64 } => ParquetKind.Unsigned,
        { Type: Physical.INT32 or Physical.INT64 } => ParquetKind.Signed,
        { Type: Physical.FLOAT or Physical.DOUBLE } => ParquetKind.FloatingPoint,
        { Type: Physical.BOOLEAN } => ParquetKind.Boolean,
        _ => ParquetKind.Other,
    };

    /// <summary>The columns of a schema, which lists its tree depth first.</summary>
    public static List<ParquetColumn> AllIn(List<SchemaElement> schema)
    {
        List<ParquetColumn> columns = [];
        var leafCount = 0;
        var next = 1;
        while (next < schema.Count)
        {
            var first = next;
            for (var pending = 1L; pending > 0; next++)
                pending += Math.Max(schema[next].NumChildren ?? 0, 0) - 1;

            var column = new ParquetColumn(schema[first..next], leafCount);
            columns.Add(column with { Fault = column.FindFault() });
            leafCount += column.Path.Count(IsLeaf);
        }

        return columns.Count == (schema[0].NumChildren ?? 0) ? columns : throw new InvalidDataException("No tree.");
    }

    public ColumnMetaData ChunkIn(RowGroup group) =>
        group.Columns[Position] is { FilePath: null or "", MetaData: { } chunk } && chunk.Type == Leaf.Type
            ? chunk
            : throw new InvalidDataException("A chunk is not of its column.");

    private static bool IsLeaf(SchemaElement element) => element is { NumChildren: null or <= 0, Type: not null };

    private static bool IsRepeated(SchemaElement element) => element.RepetitionType == FieldRepetitionType.REPEATED;

    private static bool CanBeAbsent(SchemaElement element) => element.RepetitionType != FieldRepetitionType.REQUIRED;

    private string? FindFault()
    {
        // A list is a repeated leaf, or a marked group around a repeated leaf or around a repeated group of one leaf.
        var isMarkedList = Path[0] is { ConvertedType: ConvertedType.LIST } or { LogicalType.LIST: not null };
        var isPlainList = isMarkedList && Path.Count <= 3 && Path.Count(IsRepeated) == 1 && Path.Count(IsLeaf) == 1;
        if (!IsLeaf(Leaf) || !(Path.Count == 1 || isPlainList))
            return "this column is nested, and only a plain value or a list of them can be read: flatten it";

        return Kind == ParquetKind.Other
            ? "this column's type cannot be read: store it as a string, a number, a boolean or a date"
            : null;
    }
}
