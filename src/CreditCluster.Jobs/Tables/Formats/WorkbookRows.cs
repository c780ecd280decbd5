using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Work;
using static System.Globalization.CultureInfo;

namespace CreditCluster.Jobs.Tables.Formats;

/// <summary>Reads an Excel workbook's cells as the text that they show, but at their full precision.</summary>
internal static partial class WorkbookRows
{
    /// <summary>The serial number of the year 10000. A larger number is no date, even with a date's format.</summary>
    private const double SerialDateLimit = 2_958_466;

    /// <summary>Reads all the sheets of an .xlsx workbook.</summary>
    /// <exception cref="InvalidJobException">The workbook is an .xls file, encrypted, damaged or too large.</exception>
    public static List<InputSheet> Sheets(byte[] content, string file, bool isVerbatim)
    {
        InvalidJobException FileError(string cause) => new(new SourceLocation(file), cause);

        if (content[0] != 'P')
            throw FileError("is an .xls or encrypted workbook: save it as .xlsx without a password, or as CSV");

        try
        {
            using var archive = new ZipArchive(new MemoryStream(content));
            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.WorkbookBytes)
                throw FileError($"unpacks to more than the limit of {Limits.WorkbookBytes >> 20} MB");

            using var workbook = new XLWorkbook(new MemoryStream(content));
            var cellsLeft = Limits.Values;
            List<InputSheet> sheets = [];
            foreach (var sheet in workbook.Worksheets)
                sheets.Add(ReadSheet(sheet, $"{file}, sheet {Spelling.Quote(sheet.Name)}", isVerbatim, ref cellsLeft));

            return sheets;
        }
        catch (Exception error) when (error is not (InvalidJobException or OutOfMemoryException))
        {
            // A damaged workbook can make ClosedXML throw any exception.
            throw FileError($"is no workbook that can be read: {error.Message}");
        }
    }

    private static InputSheet ReadSheet(IXLWorksheet sheet, string name, bool isVerbatim, ref int cellsLeft)
    {
        List<Cell[]> rows = [];
        var width = sheet.LastColumnUsed()?.ColumnNumber() ?? 0;
        foreach (var usedCells in sheet.CellsUsed().GroupBy(cell => cell.Address.RowNumber))
        {
            cellsLeft -= width;
            if (cellsLeft < 0)
            {
                var cause = $"the workbook has more than the limit of {Limits.Values:N0} cells";
                throw new InvalidJobException(new SourceLocation(name), cause);
            }

            SourceLocation LocationOf(int column) => new(name, usedCells.Key, column);

            Cell[] row = [.. Enumerable.Range(1, width).Select(column => new Cell("", LocationOf(column)))];
            foreach (var cell in usedCells)
            {
                var column = cell.Address.ColumnNumber;
                row[column - 1] = ReadCell(cell, LocationOf(column), isVerbatim);
            }

            rows.Add(row);
        }

        FillMergedCells(sheet, rows, width);
        return new InputSheet(rows.ConvertAll(cells => Row.Of(cells)), isVerbatim) { Name = sheet.Name };
    }

    /// <summary>Copies the value of a cell that is merged down over several rows into each of those rows.</summary>
    private static void FillMergedCells(IXLWorksheet sheet, List<Cell[]> rows, int width)
    {
        var rowsByLine = rows.ToDictionary(row => row[0].Location.Line);
        foreach (var range in sheet.MergedRanges)
        {
            var top = range.RangeAddress.FirstAddress;
            var bottom = range.RangeAddress.LastAddress;
            if (top.ColumnNumber > width || !rowsByLine.TryGetValue(top.RowNumber, out var topRow))
                continue;

            var index = top.ColumnNumber - 1;
            var merged = topRow[index];
            for (var line = top.RowNumber + 1; line <= bottom.RowNumber; line++)
            {
                if (!rowsByLine.TryGetValue(line, out var row))
                    break;

                row[index] = merged with { Location = merged.Location with { Line = line } };
            }
        }
    }

    /// <summary>
    /// Reads one cell. A formula gives the value that was saved with it, because the formula may call the functions
    /// of a market-data terminal.
    /// </summary>
    private static Cell ReadCell(IXLCell cell, SourceLocation location, bool isVerbatim)
    {
        var value = cell.CachedValue;
        if (value.IsBlank && cell.HasFormula)
            return new Cell($"#NO SAVED VALUE for ={cell.FormulaA1}", location);

        if (value.IsDateTime && value.GetUnifiedNumber() is >= 0 and < SerialDateLimit)
            return new Cell(DateText.Iso(DateOnly.FromDateTime(value.GetDateTime())), location);

        if (value.IsNumber || value.IsDateTime)
        {
            var text = TextWithUnit(value.GetUnifiedNumber(), cell.Style.NumberFormat);
            var countsFrom1904 = cell.Worksheet.Workbook.Use1904DateSystem;
            return new Cell(text, location, IsStoredNumber: true) { CountsFrom1904 = countsFrom1904 };
        }

        var written = value.ToString(InvariantCulture);
        return isVerbatim ? Cell.Verbatim(written, location) : Cell.FromText(written, location);
    }

    /// <summary>Writes a number with the unit that its format shows: 0.0028 as 0.28%, 28 as 28bp, or 5 as 5Y.</summary>
    private static string TextWithUnit(double number, IXLNumberFormat format)
    {
        var text = number.ToString(InvariantCulture);
        if (IsPercentFormat(format) && Math.Abs(number) < 1e20)
        {
            var percent = 100 * decimal.Parse(text, NumberStyles.Float, InvariantCulture);
            return string.Create(InvariantCulture, $"{percent}%");
        }

        var unpadded = EscapesAndPadding().Replace(format.Format, "");
        return text + UnitInFormat().Match(unpadded).Value;
    }

    /// <summary>True if the format multiplies by 100. A percent sign that is only literal text does not.</summary>
    private static bool IsPercentFormat(IXLNumberFormat format) =>
        Literals().Replace(format.Format, "").Contains('%', StringComparison.Ordinal)
        || format.NumberFormatId is (int)XLPredefinedFormat.Number.PercentInteger
            or (int)XLPredefinedFormat.Number.PercentPrecision2;

    /// <summary>Matches the quoted text, escaped characters and padding of a number format.</summary>
    [GeneratedRegex(@"""[^""]*""|[\\_].")]
    private static partial Regex Literals();

    [GeneratedRegex(@"\\|_.")]
    private static partial Regex EscapesAndPadding();

    [GeneratedRegex(
        @"%|(?<![a-z])bps?(?![a-z])|(?<=[0#][""\s]*)(?:y|yrs?|years?|m|months?)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex UnitInFormat();
}
