using System.Text;
using CreditCluster.Jobs.Results;

namespace CreditCluster.Reports;

/// <summary>A kind of file in which a result can be had, besides its JSON.</summary>
/// <param name="Extension">In lower case, with its dot.</param>
/// <param name="Write">Writes a result to a stream, and leaves that open. Only this loads the format's library.</param>
public sealed record ResultFormat(
    string Extension, string MediaType, string Description, Action<ResultDocument, Stream> Write)
{
    /// <summary>A result with text, numbers and empty cells, so writing it calls most of a writer's code.</summary>
    private const string SampleResult = """
        {"status":"succeeded","issuers":{"X":{"parameters":{},"hazard":[[1,0.1]]}},
        "trades":{"a":{"method":"analytic","pv":{"value":0.5},"cs01":{"value":0.1}},
        "b":{"method":"analytic","pv":{"value":1.5},"cs01":{"value":0.2}},
        "c":{"method":"analytic","pv":{"value":2.5},"cs01":{"value":0.3}}},
        "warnings":[],"errors":[],"fingerprint":""}
        """;

    public static IReadOnlyList<ResultFormat> All { get; } =
    [
        new(".csv", "text/csv; charset=utf-8", "one long table for a spreadsheet", ResultCsv.Write),
        new(
            ".xlsx",
            "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            "a workbook with a sheet for each table",
            ResultWorkbook.Write),
        new(".parquet", "application/vnd.apache.parquet", "one long table for a database", ResultParquet.Write),
    ];

    /// <summary>Loads and compiles the writer, which can be done while a job still runs.</summary>
    public void WarmUp() => Write(ResultDocument.Parse(Encoding.UTF8.GetBytes(SampleResult)), Stream.Null);
}
