using CreditCluster.Jobs.Results;
using CreditCluster.Reports.Sheets;

namespace CreditCluster.Reports;

/// <summary>Writes a result as an Excel workbook, with a sheet for each of its tables.</summary>
internal static class ResultWorkbook
{
    public static void Write(ResultDocument result, Stream stream) => SynchronousStream.Run(
        stream, output => WorkbookWriter.WriteAsync(ResultSheets.Of(result), output, SheetSize.Excel));
}
