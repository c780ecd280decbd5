using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace CreditCluster.Reports.Sheets;

/// <summary>Streams tables into a workbook. One that is too long or wide for a sheet continues on the next.</summary>
internal sealed class WorkbookWriter(Spreadsheet workbook, SheetSize size)
{
    private const int MaxNameLength = 31;

    /// <summary>The widths of a sheet's columns are chosen from so many of its first rows.</summary>
    private const int SampleRows = 100;

    private const int CellsPerBatch = 20_000;

    private readonly StyleId textHeader = workbook.AddStyle(HeaderStyle(HorizontalAlignment.Left));
    private readonly StyleId numberHeader = workbook.AddStyle(HeaderStyle(HorizontalAlignment.Right));
    private readonly List<DataCell> cells = [];

    /// <summary>Writes the tables that have rows, and the first in any case, since a workbook needs a sheet.</summary>
    public static async Task WriteAsync(IEnumerable<Sheet> sheets, Stream stream, SheetSize size)
    {
        var options = new SpreadCheetahOptions
        {
            PreserveStringWhitespace = true,
            DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd"),
        };
        await using var workbook = await Spreadsheet.CreateNewAsync(stream, options);
        var writer = new WorkbookWriter(workbook, size);
        foreach (var (index, sheet) in sheets.Index())
            await writer.WriteAsync(sheet, isNeeded: index == 0);

        await workbook.FinishAsync();
    }

    private static Style HeaderStyle(HorizontalAlignment alignment) =>
        new() { Font = { Bold = true }, Alignment = { Horizontal = alignment } };

    /// <param name="number">Which of the table's sheets it is, from 1.</param>
    private static string NameOf(Sheet table, int number)
    {
        var suffix = number == 1 ? "" : $" {number}";
        return table.Name[..Math.Min(table.Name.Length, MaxNameLength - suffix.Length)] + suffix;
    }

    /// <summary>A table's rows. Another thread makes the next batch of them while this one writes a batch.</summary>
    private static IEnumerable<object?[]> ReadAhead(Sheet table)
    {
        var batches = table.Rows.Chunk(Math.Max(CellsPerBatch / table.Header.Length, 1)).GetEnumerator();
        for (var hasBatch = batches.MoveNext(); hasBatch;)
        {
            var batch = batches.Current;
            var reading = Task.Run(batches.MoveNext);
            foreach (var row in batch)
                yield return row;

            hasBatch = reading.GetAwaiter().GetResult();
        }
    }

    private static WorksheetOptions OptionsOf(Sheet table, List<object?[]> sample)
    {
        var options = new WorksheetOptions { FrozenRows = 1, FrozenColumns = 1 };
        foreach (var (column, header) in table.Header.Index())
        {
            var width = sample.Select(row => row.ElementAtOrDefault(column)).Append(header).Max(SheetCell.WidthOf);
            options.Column(column + 1).Width = width;
        }

        return options;
    }

    private async Task WriteAsync(Sheet table, bool isNeeded)
    {
        var sheetCount = 0;
        foreach (var columns in table.DivideColumns(size.Columns))
        {
            using var rows = ReadAhead(columns).GetEnumerator();
            var hasRow = rows.MoveNext();
            while (hasRow || (isNeeded && sheetCount == 0))
            {
                sheetCount++;
                hasRow = await WriteSheetAsync(NameOf(table, sheetCount), columns, rows, hasRow);
            }
        }
    }

    /// <summary>Writes one sheet from the current row on, and returns whether a row is left.</summary>
    private async Task<bool> WriteSheetAsync(string name, Sheet table, IEnumerator<object?[]> rows, bool hasRow)
    {
        var capacity = size.Rows - 1;
        List<object?[]> sample = [];
        for (; hasRow && sample.Count < Math.Min(SampleRows, capacity); hasRow = rows.MoveNext())
            sample.Add(rows.Current);

        await workbook.StartWorksheetAsync(name, OptionsOf(table, sample));
        await workbook.AddRowAsync(HeaderOf(table, sample));
        foreach (var row in sample)
            await AddRowAsync(row);

        for (var count = sample.Count; hasRow && count < capacity; count++)
        {
            await AddRowAsync(rows.Current);
            hasRow = rows.MoveNext();
        }

        return hasRow;
    }

    /// <summary>Each header is aligned as its column is: text to the left, numbers and dates to the right.</summary>
    private StyledCell[] HeaderOf(Sheet table, List<object?[]> sample)
    {
        StyledCell CellOf(string header, int column)
        {
            var isText = sample.Exists(row => row.ElementAtOrDefault(column) is string);
            return new StyledCell(SheetCell.Escape(header), isText ? textHeader : numberHeader);
        }

        return [.. table.Header.Select(CellOf)];
    }

    private ValueTask AddRowAsync(object?[] row)
    {
        cells.Clear();
        foreach (var cell in row)
            cells.Add(SheetCell.Of(cell));

        return workbook.AddRowAsync(cells);
    }
}
