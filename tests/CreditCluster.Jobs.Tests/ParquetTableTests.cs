using System.Text.Json.Nodes;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Syntax;
using CsCheck;
using Parquet;
using Parquet.Meta;
using static CreditCluster.Jobs.Tests.ParquetFiles;
using Physical = Parquet.Meta.Type;

namespace CreditCluster.Jobs.Tests;

public sealed class ParquetTableTests : IDisposable
{
    private const string Bp = "'unit': 'bp'";
    private const string Quotes = "ticker,1Y,5Y,recovery\nBP,58.5,92,0.4\nCAFÉ,,1250,0.25\n";

    private readonly TableJob job = new();

    public static TheoryData<string> Examples => ["cva", "index-options", "index-tranches", "tranches", "value-at-risk"];

    public void Dispose() => job.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_with_its_tables_in_Parquet_is_the_same_job(string example)
    {
        static string WithoutNotes(Job read)
        {
            var json = JsonNode.Parse(read.Blob.Bytes.Span).AsObject();
            json.Remove("inputNotices");
            return json.ToJsonString();
        }

        var text = ExampleTables.Rewrite(
            example, (reference, csv) => File.WriteAllBytes(job.Folder[(string)reference["file"]], FromCsv(csv, rowsPerGroup: 100)));

        Assert.Equal(WithoutNotes(JobFile.Load(ExampleTables.PathOf(example))), WithoutNotes(JobFile.Load(job.Folder.Write("job", text))));
    }

    [Theory]
    [InlineData(CompressionMethod.None)]
    [InlineData(CompressionMethod.Snappy)]
    [InlineData(CompressionMethod.Gzip)]
    [InlineData(CompressionMethod.Zstd)]
    [InlineData(CompressionMethod.Brotli)]
    [InlineData(CompressionMethod.Lz4Raw)]
    public void The_compression_makes_no_difference(CompressionMethod compression) =>
        Assert.Equal(TableJob.Expected, TableJob.Numbers(job.Load("issuers", FromCsv(Quotes, compression, rowsPerGroup: 1), Bp)));

    [Fact]
    public void Every_string_is_an_id_as_it_stands()
    {
        string[] ids = ["007", "=1+1", "NA", "null", "#1", "1e5", " a ", "a", "ticker", "Total"];
        var file = Of(ids.Length, [Strings("ticker", ids), Strings("5Y", [.. ids.Select(_ => "100bp")])]);

        Assert.Equal(ids, Nodes.Ids(Inlined("issuers", file).Part("issuers")));
    }

    [Fact]
    public void A_history_in_percent_has_the_bits_of_its_CSV_file()
    {
        var spread = Gen.OneOf(Gen.Int[0, 99_999].Select(digits => digits / 1e4), Gen.Double[1e-7, 50]);
        spread.Array[12].ForAll(20, spreads =>
        {
            var rows = spreads.Select((each, day) => FormattableString.Invariant($"2024-03-{day + 1:00},A,{each}\n"));
            var csv = "date,ticker,5Y (%)\n2024-02-29,A,1\n" + string.Concat(rows);
            string HistoryIn(byte[] file) =>
                new InlinedJob("'issuers': [ { 'id': 'A' } ], 'history': { 'file': 'a.csv' }", file).Json("history");

            Assert.Equal(HistoryIn(System.Text.Encoding.UTF8.GetBytes(csv)), HistoryIn(FromCsv(csv, rowsPerGroup: 5)));
        });
    }

    [Theory]
    [InlineData("issuers", Quotes, "", "table, row 1, column \"1Y\": \"58.5\" has no unit")]
    [InlineData(
        "issuers", "ticker,5Y\nBP,1\nCAFÉ,2\nBP,3", Bp, "row 3, column \"ticker\": issuer \"BP\" has two curves, here and on row 1")]
    [InlineData("issuers", "ticker,5Y,recovry\nBP,1,0.2", Bp, "table, column \"recovry\": unknown column")]
    [InlineData("issuers", "a,b\n1,2", Bp, "table: a column is missing: it needs \"ticker\"")]
    [InlineData(
        "discount", "date,df\n2025-03-13 23:00:00 UTC,0.9", "", "row 1, column \"date\": \"2025-03-13 23:00:00 UTC\" is an instant")]
    public void A_fault_is_reported_by_row_and_column(string part, string table, string keys, string message) =>
        Assert.Contains(message, Refusal(FromCsv(table, rowsPerGroup: 2), part, keys));

    [Theory]
    [InlineData("extra", "", "these columns are not used: \"extra\"")]
    [InlineData("recovery", "", "column \"recovery\": this column is nested")]
    [InlineData("extra", "'columns': { 'id': ['ticker', 'extra'] }", "column \"extra\": this column is nested")]
    [InlineData("extra", "'where': { 'extra': 'x' }", "column \"extra\": this column is nested")]
    public void A_nested_column_is_refused_only_if_it_is_read(string name, string keys, string message)
    {
        var inner = Strings("inner", "x");
        var group = new SchemaElement { Name = name, NumChildren = 1, RepetitionType = FieldRepetitionType.REQUIRED };
        var file = Of(1, [inner with { Path = [group, .. inner.Path] }, Strings("ticker", "BP"), Strings("5Y", "1bp")]);

        var read = Inlined("issuers", file, keys);

        Assert.Contains(message, read.Faults + string.Concat(read.Notes));
    }

    [Fact]
    public void A_file_that_is_cut_short_encrypted_or_in_parts_is_refused_with_the_cause()
    {
        var file = FromCsv(Quotes);
        Directory.CreateDirectory(job.Folder["parts"]);
        File.WriteAllBytes(job.Folder["parts/part-0.parquet"], file);
        job.Folder.Write("text.parquet", Quotes);
        string RefusalOf(string name) => Assert.Throws<InvalidJobException>(
            () => JobFile.Load(job.Folder.Write("job", Sample.With("\"rate\": 0.03", $"\"file\": \"{name}\"")))).Message;

        Assert.Contains("it was cut short", Refusal(file[..^5]));
        Assert.Contains("is an encrypted Parquet file", Refusal([.. "PARE"u8, .. file[4..^4], .. "PARE"u8]));
        Assert.Contains("is an encrypted", Refusal(Of(1, [Strings("x", "y")], footer => footer.EncryptionAlgorithm = new())));
        Assert.Contains("is a folder of Parquet files", RefusalOf("parts"));
        Assert.Contains("is named as a Parquet file, but is none", RefusalOf("text.parquet"));
    }

    [Fact]
    public void A_text_that_starts_with_the_magic_word_is_no_Parquet_file() =>
        Assert.Contains("'id':'A'", InlinedJob.Of("issuers", "PARENT,ticker,5Y\nx,A,1bp").Json("issuers"));

    [Fact]
    public void A_bomb_is_refused_before_it_is_unpacked()
    {
        static void Inflate(FileMetaData footer, long rows, long bytes)
        {
            footer.NumRows = rows;
            footer.RowGroups[0].NumRows = rows;
            footer.RowGroups[0].Columns[0].MetaData.NumValues = rows;
            footer.RowGroups[0].Columns[0].MetaData.TotalUncompressedSize = bytes;
        }

        var lyingPage = Strings("x", "y");
        lyingPage.Header.UncompressedPageSize = int.MaxValue;

        // The stream starts with its length, here 1 GB, which the page's header does not own up to.
        var lyingStream = Strings("x", "y") with { Body = [0x80, 0x80, 0x80, 0x80, 4, 0, 0] };
        var compressed = Of(1, [lyingStream], footer => footer.RowGroups[0].Columns[0].MetaData.Codec = CompressionCodec.SNAPPY);

        Assert.Contains("limit of 40,000,000 rows", Refusal(Of(1, [Strings("x", "y")], footer => Inflate(footer, 1L << 40, 99))));
        Assert.Contains("limit of 512 MB", Refusal(Of(1, [Strings("x", "y")], footer => Inflate(footer, 1, long.MaxValue))));
        Assert.Contains("column \"x\": this column is damaged in rows 1 to 1", Refusal(Of(1, [lyingPage])));
        Assert.Contains("column \"x\": this column is damaged in rows 1 to 1", Refusal(compressed));
    }

    [Fact]
    public void Periods_are_refused_because_their_counts_look_like_serial_dates()
    {
        var days = Plain(new SchemaElement { Name = "date", Type = Physical.INT64 }, 1, BitConverter.GetBytes(47_181L));
        var pandas = new KeyValue { Key = "pandas", Value = """{ "columns": [ { "name": "date", "numpy_type": "period[D]" } ] }""" };
        var file = Of(1, [days, Strings("df", "0.9")], footer => footer.KeyValueMetadata = [pandas]);

        Assert.Contains("column \"date\": this column holds periods", Refusal(file, "discount", keys: ""));
    }

    [Theory]
    [InlineData(CompressionMethod.None)]
    [InlineData(CompressionMethod.Snappy)]
    public void A_damaged_file_is_read_or_refused_and_never_hangs_or_crashes_the_reader(CompressionMethod compression)
    {
        var file = FromCsv(Quotes, compression);
        var damage = Gen.Select(Gen.Int[4, file.Length - 1], Gen.OneOf(Gen.Byte, Gen.Const(byte.MaxValue)));
        damage.Array[1, 3].ForAll(300, changes =>
        {
            var damaged = file.ToArray();
            foreach (var (position, value) in changes)
                damaged[position] = value;

            var error = Record.Exception(() => job.Load("issuers", damaged, Bp));
            Assert.True(error is null or InvalidJobException { Problems.Count: > 0 }, $"{error}");
        });
    }

    private static InlinedJob Inlined(string part, byte[] file, string keys = "") => new($"'{part}': {{ 'file': 'a.csv', {keys} }}", file);

    private string Refusal(byte[] file, string part = "issuers", string keys = Bp) =>
        Assert.Throws<InvalidJobException>(() => job.Load(part, file, keys)).Message;
}
