using System.Globalization;
using System.Text;
using CreditCluster.Jobs.Results;
using CreditCluster.Reports.LongForm;
using CsvHelper;
using CsvHelper.Configuration;

namespace CreditCluster.Reports;

/// <summary>Writes a result's <see cref="LongTable"/> as CSV, for a spreadsheet.</summary>
public static class ResultCsv
{
    private const int BufferSize = 1 << 16;

    public static void Write(ResultDocument result, Stream stream)
    {
        // Without a byte-order mark Excel misreads non-ASCII letters. With one, some scripts misread the first header.
        if (!LongTable.PartsThatMayGoBeyondAscii(result).All(IsAscii))
            stream.Write(Encoding.UTF8.Preamble);

        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            ShouldQuote = cell => ConfigurationFunctions.ShouldQuote(cell) || CsvText.HasOtherSeparator(cell.Field),
        };
        using var csv = new CsvWriter(new StreamWriter(stream, bufferSize: BufferSize, leaveOpen: true), configuration);
        foreach (var column in new LongRows().ColumnsFor(result))
            csv.WriteField(column.Name);

        csv.NextRecord();
        foreach (var part in LongTable.PartsOf(result))
            WriteRows(csv, part.ColumnsFor(result), part.Count);
    }

    private static bool IsAscii(LongRows rows) => rows.Columns.OfType<TextColumn>()
        .SelectMany(column => column.Values.ToArray())
        .All(text => Ascii.IsValid(text.Span));

    private static void WriteRows(CsvWriter csv, List<LongColumn> columns, int rowCount)
    {
        var nextValues = new int[columns.Count];
        for (var row = 0; row < rowCount; row++)
        {
            for (var i = 0; i < columns.Count; i++)
                csv.WriteField(columns[i].HasValue(row) ? FieldOf(columns[i], nextValues[i]++) : null);

            csv.NextRecord();
        }
    }

    /// <summary>Escapes every field that is not a number, so that no text reaches the file in any other way.</summary>
    private static string FieldOf(LongColumn column, int index) => column is NumberColumn numbers
        ? numbers.Values.Span[index].ToString(CultureInfo.InvariantCulture)
        : CsvText.Escape(((TextColumn)column).Values.Span[index].ToString());
}
