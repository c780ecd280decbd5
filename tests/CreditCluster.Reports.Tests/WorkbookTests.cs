using System.Text.RegularExpressions;
using ClosedXML.Excel;
using CreditCluster.Reports.Sheets;
using CsCheck;
using static System.FormattableString;

namespace CreditCluster.Reports.Tests;

/// <summary>Workbooks, as ClosedXML reads them. In an expected row, text is in quotes and a date follows #.</summary>
public sealed class WorkbookTests
{
    private static readonly Lazy<XLWorkbook> Full = new(() => new XLWorkbook(Results.Full.As(".xlsx")));

    [Fact]
    public void The_trades_come_first_and_a_table_without_rows_has_no_sheet() => Assert.Equal(
        [
            "trades", "stdErrors", "gridErrors", "trades.distribution", "totals", "totals.stdErrors", "totals.missing", "totals.history",
            "totals.contributions", "nettingSets", "nettingSets.stdErrors", "nettingSets.profiles", "nettingSets.allocatedCva",
            "nettingSets.cs01", "nettingSets.pnl", "issuers", "issuers.hazard", "issuers.volatility", "issuers.quotes", "indices",
            "indices.smile", "shortRate", "convergence", "warnings", "errors", "summary",
        ],
        Full.Value.Worksheets.Select(sheet => sheet.Name));

    [Theory]
    [InlineData(
        "trades",
        "trade,method,pv,cs01,pnl[up],pnl[down]",
        "'007','analytic',1.5,3,-2,",
        "'=1+1','monteCarlo',4,,,5",
        "'grid','pde',6,,,",
        "'loss','analytic',,,,")]
    [InlineData("stdErrors", "trade,method,pv,pnl[down]", "'=1+1','monteCarlo',0.1,0.2")]
    [InlineData("gridErrors", "trade,method,pv", "'grid','pde',1E-07")]
    [InlineData("trades.distribution", "trade,loss,probability", "'loss',0,0.75", "'loss',0.6,0.25")]
    [InlineData("totals", "by,group,currency,pv,trades,missing,pnl[up]", ",'all','USD',11.5,3,1,-2", "'book','@desk','USD',1.5,1,0,")]
    [InlineData("totals.missing", "by,group,currency,pnl[up]", ",'all','USD',2")]
    [InlineData("totals.history", "by,group,date,pnl,stdError,missing", ",'all',#2024-03-13,-13,,1")]
    [InlineData("totals.contributions", "issuer,shortfallContribution,stdError,missing", "'NA',12,,0")]
    [InlineData("nettingSets", "nettingSet,cva", "'S',9")]
    [InlineData(
        "nettingSets.profiles",
        "nettingSet,date,epe,ene,pfe,epeStdError,eneStdError,pfeStdError",
        "'S',0.25,1,3,5,0.1,0.3,0.5",
        "'S',#2025-03-14,2,4,6,0.2,0.4,0.6")]
    [InlineData("nettingSets.allocatedCva", "nettingSet,trade,allocatedCva,stdError", "'S','007',9,0.9")]
    [InlineData("issuers", "issuer,shift,initial,maxErrorBp", "'NA','none',0.02,7", "'B',,,")]
    [InlineData("issuers.hazard", "issuer,until,hazard", "'NA',1,0.06", "'NA',3,0.04", "'B',,0.03")]
    [InlineData("issuers.volatility", "issuer,until,volatility", "'NA',1,0.3", "'NA',5,0.4")]
    [InlineData("issuers.quotes", "issuer,maturity,marketBp,shift", "'NA',5,120,", "'B',3,80,0.25")]
    [InlineData("shortRate", "model,volatility,starts,maxError", "'shortRate',0.01,4,0.5")]
    [InlineData("convergence", "trade,paths,pv", "'=1+1',512,4.1")]
    [InlineData("errors", "code,trade,issuer,message", "'invalid','bad',,'-1 is no maturity'")]
    public void A_sheet_has_its_part_of_the_result(string name, params string[] lines) =>
        Assert.Equal(lines, LinesOf(Full.Value.Worksheet(name)));

    [Fact]
    public void The_summary_identifies_the_result() => Assert.Equal(
        ["key,value", "'status','partial'", "'fingerprint','sha256:abc'", "'release','0.1.0+x'", "'reportingCurrency','USD'"],
        LinesOf(Full.Value.Worksheet("summary")).Take(5));

    [Fact]
    public void Each_header_is_bold_and_frozen_and_no_cell_is_a_formula() => Assert.All(Full.Value.Worksheets, sheet =>
    {
        Assert.Equal(1, sheet.SheetView.SplitRow);
        Assert.All(sheet.Row(1).CellsUsed(), cell => Assert.True(cell.Style.Font.Bold));
        Assert.DoesNotContain(sheet.CellsUsed(), cell => cell.HasFormula);
    });

    [Fact]
    public void A_header_stands_left_over_text_and_right_over_numbers() => Assert.Equal(
        [XLAlignmentHorizontalValues.Left, XLAlignmentHorizontalValues.Right],
        Full.Value.Worksheet("trades").Cells("B1:C1").Select(cell => cell.Style.Alignment.Horizontal));

    [Fact]
    public void A_failed_job_has_an_empty_sheet_of_trades_and_its_error()
    {
        using var workbook = new XLWorkbook(Results.Failed.As(".xlsx"));

        Assert.Equal(["trades", "errors", "summary"], workbook.Worksheets.Select(sheet => sheet.Name));
        Assert.Equal(["trade,method"], LinesOf(workbook.Worksheet("trades")));
        Assert.Equal("it threw", workbook.Worksheet("errors").Cell("D2").GetText());
    }

    [Fact]
    public void Any_text_and_any_number_come_back_as_they_were()
    {
        var piece = Gen.OneOfConst(
            "007", "=", "+", "'", "NA", " ", "\t", "\r", "\n", "\u0001", "\uFFFF", "_x000D_", "_x005F", "_", "<", "&", "é", "😀");
        var text = piece.Array[1, 4].Select(pieces => string.Concat(pieces));
        var number = Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(double.IsFinite);
        Gen.Select(text, number).Array[300].ForAll(3, drawn =>
        {
            var trades = drawn.DistinctBy(trade => trade.Item1).ToList();
            using var workbook = new XLWorkbook(Results.OfValues(trades).As(".xlsx"));

            var rows = workbook.Worksheet("trades").RowsUsed().Skip(1);
            Assert.Equal(trades, rows.Select(row => (Unescape(row.Cell(1).GetText()), row.Cell(3).GetDouble())));
        });
    }

    [Fact]
    public void A_message_that_is_too_long_for_a_cell_is_cut_between_characters()
    {
        var start = new string('a', 32_765);
        using var workbook = new XLWorkbook(Results.OfValues([], start + "bc", start + "😀😀").As(".xlsx"));

        Assert.Equal(start + "bc", workbook.Worksheet("warnings").Cell("D2").GetText());
        Assert.Equal(start + "…", workbook.Worksheet("warnings").Cell("D3").GetText());
    }

    [Theory]
    [InlineData(3, 4, new[] { 3 })]
    [InlineData(4, 4, new[] { 3, 1 })]
    [InlineData(240, 121, new[] { 120, 120 })]
    public async Task Rows_that_a_sheet_cannot_hold_continue_under_the_same_header(int count, int limit, int[] expected)
    {
        var rows = Enumerable.Range(0, count).Select(row => new object[] { (double)row });
        using var workbook = await WriteAsync(new Sheet("t", ["n"], KeyCount: 1, rows), new SheetSize(limit, Columns: 5));

        var sheets = workbook.Worksheets.Select(LinesOf).ToList();
        Assert.Equal(expected, sheets.Select(lines => lines.Length - 1));
        Assert.All(sheets, lines => Assert.Equal("n", lines[0]));
        Assert.Equal(Enumerable.Range(0, count).Select(row => $"{row}"), sheets.SelectMany(lines => lines.Skip(1)));
    }

    [Fact]
    public async Task Columns_that_a_sheet_cannot_hold_continue_beside_the_same_ids()
    {
        object[][] rows = [["x", 1.0, 2.0, 3.0], ["y"], ["z", null, null, 4.0]];
        var name = new string('t', 31);
        using var workbook = await WriteAsync(new Sheet(name, ["id", "a", "b", "c"], KeyCount: 1, rows), new SheetSize(3, 3));

        Assert.Equal([name, name[2..] + " 2", name[2..] + " 3"], workbook.Worksheets.Select(sheet => sheet.Name));
        Assert.Equal(
            [["id,a,b", "'x',1,2", "'y',,"], ["id,a,b", "'z',,"], ["id,c", "'x',3", "'z',4"]], workbook.Worksheets.Select(LinesOf));
    }

    private static async Task<XLWorkbook> WriteAsync(Sheet table, SheetSize size)
    {
        using var file = new MemoryStream();
        await WorkbookWriter.WriteAsync([table], file, size);
        return new XLWorkbook(new MemoryStream(file.ToArray()));
    }

    /// <summary>Reads the escapes of ECMA-376's ST_Xstring, which ClosedXML does only in shared strings.</summary>
    private static string Unescape(string text) =>
        Regex.Replace(text, "_x([0-9A-Fa-f]{4})_", escape => $"{(char)Convert.ToInt32(escape.Groups[1].Value, 16)}");

    private static string[] LinesOf(IXLWorksheet sheet)
    {
        var header = sheet.Row(1).CellsUsed().Select(cell => cell.GetText()).ToList();
        var rows = sheet.RowsUsed().Skip(1).Select(row => string.Join(',', row.Cells(1, header.Count).Select(TextOf)));
        return [string.Join(',', header), .. rows];
    }

    private static string TextOf(IXLCell cell) => cell.DataType switch
    {
        XLDataType.Blank => "",
        XLDataType.Text => $"'{cell.GetText()}'",
        XLDataType.DateTime => Invariant($"#{cell.GetDateTime():yyyy-MM-dd}"),
        _ => Invariant($"{cell.GetDouble()}"),
    };
}
