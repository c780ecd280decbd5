using System.Text;
using CreditCluster.Jobs.Results;
using Parquet;
using Parquet.Schema;
using static System.FormattableString;

namespace CreditCluster.Reports.Tests;

/// <summary>The long table, as CSV and as Parquet.</summary>
public sealed class LongTableTests
{
    private const string Header =
        "trade,measure,value,stdError,issuer,code,message,method,gridError,totalBy,totalGroup,totalCurrency,totalMissing,nettingSet";

    private static readonly string[] FullRows = """
        007,pv,1.5,,,,,analytic,,,,,,
        007,pnl[up],-2,,,,,analytic,,,,,,
        007,cs01,3,,,,,analytic,,,,,,
        '=1+1,pv,4,0.1,,,,monteCarlo,,,,,,
        '=1+1,pnl[down],5,0.2,,,,monteCarlo,,,,,,
        grid,pv,6,,,,,pde,1E-07,,,,,
        loss,distribution.loss[1],0,,,,,analytic,,,,,,
        loss,distribution.probability[1],0.75,,,,,analytic,,,,,,
        loss,distribution.loss[2],0.6,,,,,analytic,,,,,,
        loss,distribution.probability[2],0.25,,,,,analytic,,,,,,
        ,nettingSet.cva,9,0.9,,,,,,,,,,S
        ,nettingSet.epe[0.25],1,0.1,,,,,,,,,,S
        ,nettingSet.epe[2025-03-14],2,0.2,,,,,,,,,,S
        ,nettingSet.ene[0.25],3,0.3,,,,,,,,,,S
        ,nettingSet.ene[2025-03-14],4,0.4,,,,,,,,,,S
        ,nettingSet.pfe[0.25],5,0.5,,,,,,,,,,S
        ,nettingSet.pfe[2025-03-14],6,0.6,,,,,,,,,,S
        ,nettingSet.allocatedCva[007],9,0.9,,,,,,,,,,S
        ,nettingSet.cs01[NA],7,0.7,,,,,,,,,,S
        ,nettingSet.pnl[up],8,0.8,,,,,,,,,,S
        ,total.pv,11.5,0.1,,,,,,,all,USD,,
        ,total.pnl[up],-2,,,,,,,,all,USD,2,
        ,total.shortfallContribution[NA],12,,,,,,,,all,USD,,
        ,total.trades,3,,,,,,,,all,USD,,
        ,total.missing,1,,,,,,,,all,USD,,
        ,total.history.pnl[2024-03-13],-13,,,,,,,,all,USD,1,
        ,total.pv,1.5,,,,,,,book,'@desk,USD,,
        ,total.trades,1,,,,,,,book,'@desk,USD,,
        ,total.missing,0,,,,,,,book,'@desk,USD,,
        ,shortRate.volatility,0.01,,,,,,,,,,,
        ,shortRate.maxError,0.5,,,,,,,,,,,
        bad,error,,,,invalid,'-1 is no maturity,,,,,,,
        ,warning,,,NA,feller,it can reach zero,,,,,,,
        """.ReplaceLineEndings("\n").Split('\n');

    [Fact]
    public void The_CSV_has_a_row_for_each_number_and_notice() => Assert.Equal([Header, .. FullRows], CsvOf(Results.Full));

    [Fact]
    public async Task Parquet_has_the_same_rows_without_apostrophes() =>
        Assert.Equal(FullRows.Select(row => row.Replace("'", "")), await ParquetRowsAsync(Results.Full));

    [Fact]
    public async Task A_result_without_rows_has_all_the_columns_in_Parquet()
    {
        await using var reader = await ParquetReader.CreateAsync(Results.OfValues([]).As(".parquet"));

        var fields = reader.Schema.DataFields;
        Assert.Equal(Header.Split(','), fields.Select(field => field.Name));
        Assert.Equal(["value", "stdError", "gridError", "totalMissing"], fields.Where(IsNumber).Select(field => field.Name));
        Assert.All(fields, field => Assert.True(field.IsNullable));
    }

    [Fact]
    public async Task Parquets_metadata_identifies_the_result()
    {
        await using var reader = await ParquetReader.CreateAsync(Results.Full.As(".parquet"));

        var metadata = reader.CustomMetadata;
        Assert.Equal(("partial", "sha256:abc", "0.1.0+x"), (metadata["status"], metadata["fingerprint"], metadata["release"]));
    }

    [Fact]
    public async Task A_failed_job_has_only_its_error() =>
        Assert.Equal([",error,,,,unitFailed,it threw,,,,,,,"], await ParquetRowsAsync(Results.Failed));

    [Fact]
    public async Task A_table_of_many_parts_keeps_its_order_and_no_cell_of_an_earlier_part()
    {
        // Long ids make for many parts with few rows. Only the first trades have an error.
        var ids = Enumerable.Range(0, 12_000).Select(index => $"é{index}".PadRight(1000, '.')).ToList();
        var trades = ids.Select((id, index) => $$$"""
            "{{{id}}}":{"pv":{"value":{{{index}}}{{{(index < 10 ? ",\"stdError\":1" : "")}}}}}
            """);
        var result = ResultDocument.Parse(Encoding.UTF8.GetBytes($$"""
            {"status":"succeeded","trades":{ {{string.Join(',', trades)}} },"warnings":[],"errors":[],"fingerprint":""}
            """));

        var expected = ids.Select((id, index) => $"{id},pv,{index},{(index < 10 ? "1" : "")},,,,,").ToList();
        Assert.Equal(expected, CsvOf(result).Skip(1));
        Assert.Equal(expected.Select(row => row + ",,,,,"), await ParquetRowsAsync(result));
    }

    private static bool IsNumber(DataField field) => field.ClrType == typeof(double);

    private static string[] CsvOf(ResultDocument result) =>
        new StreamReader(result.As(".csv")).ReadToEnd().Split("\r\n", StringSplitOptions.RemoveEmptyEntries);

    private static async Task<List<string>> ParquetRowsAsync(ResultDocument result)
    {
        await using var reader = await ParquetReader.CreateAsync(result.As(".parquet"));
        List<string> rows = [];
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            List<string[]> columns = [];
            foreach (var field in reader.Schema.DataFields)
                columns.Add(await ReadColumnAsync(group, field));

            rows.AddRange(columns[0].Select((_, row) => string.Join(',', columns.Select(column => column[row]))));
        }

        return rows;
    }

    private static async Task<string[]> ReadColumnAsync(ParquetRowGroupReader group, DataField field)
    {
        if (IsNumber(field))
        {
            var numbers = new double?[group.RowCount];
            await group.ReadAsync<double>(field, numbers);
            return Array.ConvertAll(numbers, number => Invariant($"{number}"));
        }

        var texts = new string[group.RowCount];
        await group.ReadAsync(field, texts);
        Assert.DoesNotContain("", texts);
        return texts;
    }
}
