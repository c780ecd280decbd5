namespace CreditCluster.Jobs.Tables.Formats;

/// <summary>The kinds of file that hold a table.</summary>
internal enum TableFormat
{
    Csv,
    Workbook,
    Parquet,
}

/// <summary>Tells a file's format from its first bytes, so that no library is loaded for another format.</summary>
internal static class TableFormats
{
    /// <summary>A text may start with Parquet's magic word too, but then has no control character this soon.</summary>
    private const int TellingBytes = 16;

    /// <summary>The word with which a Parquet file starts and ends.</summary>
    public static ReadOnlySpan<byte> ParquetMagic => "PAR1"u8;

    /// <summary>The same, if its footer is encrypted.</summary>
    public static ReadOnlySpan<byte> EncryptedParquetMagic => "PARE"u8;

    /// <param name="start">The source's first bytes.</param>
    public static TableFormat Of(TableSource source, ReadOnlySpan<byte> start)
    {
        if (!source.IsFile)
            return TableFormat.Csv;

        // A zip archive is an .xlsx file. A compound file is an .xls file, or an encrypted workbook.
        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            return TableFormat.Workbook;

        var hasMagic = start.StartsWith(ParquetMagic) || start.StartsWith(EncryptedParquetMagic);
        var first = start[..Math.Min(start.Length, TellingBytes)];
        var isBinary = first.ContainsAnyInRange((byte)0, (byte)8) || first.ContainsAnyInRange((byte)14, (byte)31);
        var isNamed = source.Name.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase);
        return (hasMagic && isBinary) || isNamed ? TableFormat.Parquet : TableFormat.Csv;
    }
}
