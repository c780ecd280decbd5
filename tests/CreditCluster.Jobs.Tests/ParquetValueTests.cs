using System.Globalization;
using CreditCluster.Jobs.Tables.Parquet;
using CsCheck;
using Parquet.Meta;
using static CreditCluster.Jobs.Tests.ParquetFiles;
using Physical = Parquet.Meta.Type;

namespace CreditCluster.Jobs.Tests;

/// <summary>The cell that each type of Parquet value becomes. The bytes are those of the format's specification.</summary>
public sealed class ParquetValueTests
{
    /// <summary>2024-03-14 at midnight, in seconds since 1970.</summary>
    private const long Midnight = 1_710_374_400;

    [Theory]
    [InlineData(Physical.INT32, ConvertedType.INT_8, "FFFFFFFF", "-1")]
    [InlineData(Physical.INT32, ConvertedType.UINT_32, "FFFFFFFF", "4294967295")]
    [InlineData(Physical.INT64, null, "0100000000002000", "9007199254740993")]
    [InlineData(Physical.INT64, ConvertedType.UINT_64, "FFFFFFFFFFFFFFFF", "18446744073709551615")]
    [InlineData(Physical.FLOAT, null, "CDCCCC3E", "0.4")]
    [InlineData(Physical.FLOAT, null, "0000C07F", "")]
    [InlineData(Physical.DOUBLE, null, "343333333333D33F", "0.30000000000000004")]
    [InlineData(Physical.DOUBLE, null, "000000000000F87F", "")]
    [InlineData(Physical.BOOLEAN, null, "01", "true")]
    [InlineData(Physical.INT32, ConvertedType.DATE, "544D0000", "2024-03-14")]
    [InlineData(Physical.INT32, ConvertedType.DATE, "FFFFFF7F", "#DATE OUT OF RANGE")]
    [InlineData(Physical.INT96, null, "0000000000000000E08A2500", "2024-03-14")]
    [InlineData(Physical.INT32, ConvertedType.DECIMAL, "E2040000", "1.25")]
    [InlineData(Physical.INT64, ConvertedType.DECIMAL, "A086010000000000", "100")]
    [InlineData(Physical.BYTE_ARRAY, ConvertedType.DECIMAL, "01000000FB", "-0.005")]
    [InlineData(Physical.BYTE_ARRAY, ConvertedType.UTF8, "03000000206120", " a ")]
    public void A_value_keeps_all_its_digits(Physical type, ConvertedType? meaning, string bytes, string text)
    {
        var leaf = new SchemaElement { Name = "x", Type = type, ConvertedType = meaning, Scale = 3 };

        Assert.Equal([text], TextsIn(Of(1, [Plain(leaf, 1, Convert.FromHexString(bytes))])));
    }

    [Theory]
    [InlineData(0, false, null, "2024-03-14")]
    [InlineData(17, false, null, "2024-03-14 17:00:00")]
    [InlineData(0, true, null, "2024-03-14")]
    [InlineData(-1, true, null, "2024-03-13 23:00:00 UTC")]
    [InlineData(-1, true, "UTC", "2024-03-13 23:00:00 UTC")]
    [InlineData(-1, true, "No/Such_Zone", "2024-03-13 23:00:00 UTC")]
    [InlineData(-9, true, "+09:00", "2024-03-14")]
    [InlineData(0, true, "-05:00", "2024-03-13 19:00:00")]
    public void A_timestamp_has_its_date_only_in_a_known_zone_or_at_midnight(int hours, bool isInstant, string zone, string text)
    {
        (TimeUnit Unit, long PerSecond)[] units =
            [(new() { MILLIS = new() }, 1_000), (new() { MICROS = new() }, 1_000_000), (new() { NANOS = new() }, 1_000_000_000)];
        var pandas = $$"""{ "columns": [ { "name": "x", "pandas_type": "datetimetz", "metadata": { "timezone": "{{zone}}" } } ] }""";
        foreach (var (unit, perSecond) in units)
        {
            var type = new LogicalType { TIMESTAMP = new() { IsAdjustedToUTC = isInstant, Unit = unit } };
            var leaf = new SchemaElement { Name = "x", Type = Physical.INT64, LogicalType = type };
            var column = Plain(leaf, 1, BitConverter.GetBytes((Midnight + 3600 * hours) * perSecond));

            Assert.Equal([text], TextsIn(Of(1, [column], zone is null ? null : WithPandas(pandas))));
        }
    }

    [Fact]
    public void Booleans_in_runs_on_a_page_of_version_2_are_read_around_their_nulls()
    {
        var leaf = new SchemaElement { Name = "x", Type = Physical.BOOLEAN, RepetitionType = FieldRepetitionType.OPTIONAL };

        // Four bytes of runs: twice true, and once false.
        var column = Version2([leaf], [], [1, 0, 1, 1], [4, 0, 0, 0, 4, 1, 2, 0], Encoding.RLE);

        Assert.Equal(["true", "", "true", "false"], TextsIn(Of(4, [column])));
    }

    [Fact]
    public void A_list_keeps_its_items_apart_whatever_they_hold()
    {
        var leaf = StringLeaf("element");
        leaf.RepetitionType = FieldRepetitionType.OPTIONAL;
        SchemaElement[] path =
        [
            new() { Name = "issuers", NumChildren = 1, ConvertedType = ConvertedType.LIST, RepetitionType = FieldRepetitionType.OPTIONAL },
            new() { Name = "list", NumChildren = 1, RepetitionType = FieldRepetitionType.REPEATED },
            leaf,
        ];

        // The rows are ["A|B", "C D"], null, [] and ["E", null].
        var lists = Version2(path, [0, 1, 0, 0, 0, 1], [3, 3, 0, 1, 3, 2], Bytes("A|B", "C D", "E"));
        var file = Of(4, [Strings("id", "a", "b", "c", "d"), Repeated("type", "tranche"), Repeated("maturity", "5Y"), lists]);

        new InlinedJob("'trades': { 'file': 'a.csv' }", file).AssertIs("trades", """
            [ { 'id': 'a', 'type': 'tranche', 'maturity': '5Y', 'issuers': ['A|B', 'C D'] },
              { 'id': 'b', 'type': 'tranche', 'maturity': '5Y' },
              { 'id': 'c', 'type': 'tranche', 'maturity': '5Y' },
              { 'id': 'd', 'type': 'tranche', 'maturity': '5Y', 'issuers': ['E', ''] } ]
            """);

        static RawColumn Repeated(string name, string text) => Strings(name, text, text, text, text);
    }

    [Fact]
    public void An_index_comes_first()
    {
        RawColumn[] columns = [Strings("5Y", "1", "2"), Strings("__index_level_0__", "x", "y"), Strings("name", "A", "B")];
        const string Stored = """{ "index_columns": ["__index_level_0__", "name"], "attributes": { "a": NaN } }""";
        const string Range = """{ "index_columns": [ { "kind": "range", "name": "id", "start": 7, "stop": 11, "step": 2 } ] }""";

        Assert.Equal(["id name 5Y", "x A 1", "y B 2"], LinesIn(Of(2, columns, WithPandas(Stored))));
        Assert.Equal(["id 5Y", "7 1", "9 2"], LinesIn(Of(2, columns[..1], WithPandas(Range))));
    }

    [Theory]
    [InlineData("ACME", "5Y", "id 5Y")]
    [InlineData("2024-03-14", "ACME", "date ACME")]
    [InlineData("6m", "rate", "tenor rate")]
    [InlineData("ACME", "ID", "ID")]
    public void An_unnamed_index_of_texts_is_named_by_its_first_label_unless_a_column_has_that_name(string label, string column, string header) =>
        Assert.Equal(header, LinesIn(Of(2, [Strings(column, "1", "2"), Strings("__index_level_0__", label, "x")]))[0]);

    [Theory]
    [InlineData(Physical.INT32, ConvertedType.DATE, "date a")]
    [InlineData(Physical.FLOAT, null, "tenor a")]
    [InlineData(Physical.INT32, null, "a")]
    public void An_unnamed_index_of_another_type_is_named_by_that_and_whole_numbers_are_left_out(Physical type, ConvertedType? meaning, string header)
    {
        var index = Plain(new() { Name = "__index_level_0__", Type = type, ConvertedType = meaning }, 1, new byte[4]);

        Assert.Equal(header, LinesIn(Of(1, [Strings("a", "1"), index]))[0]);
    }

    [Fact]
    public void Decimals_in_split_byte_streams_are_refused_as_not_supported()
    {
        const Parquet.Meta.Encoding Split = Parquet.Meta.Encoding.BYTE_STREAM_SPLIT;
        var leaf = new SchemaElement { Name = "a", Type = Physical.FIXED_LEN_BYTE_ARRAY, TypeLength = 2, ConvertedType = ConvertedType.DECIMAL };
        var column = Plain(leaf, 1, [0, 1]);
        column.Header.DataPageHeader.Encoding = Split;
        var file = Of(1, [column], footer => footer.RowGroups[0].Columns[0].MetaData.Encodings = [Split]);

        Assert.Contains("BYTE_STREAM_SPLIT is not supported", Assert.Throws<Syntax.InvalidJobException>(() => LinesIn(file)).Message);
    }

    [Fact]
    public void A_float_stands_for_the_shortest_decimal_that_dotnet_writes_for_it()
    {
        var quotes = Gen.Select(Gen.Int[-9_999_999, 9_999_999], Gen.Int[0, 9], (digits, scale) => (float)(digits / Math.Pow(10, scale)));
        Gen.OneOf(quotes, Gen.Float[0, 2000], Gen.Float).Array[50].ForAll(400, numbers => Assert.Equal(
            numbers.Select(number => double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)),
            numbers.Select(DoubleValues.Widen)));
    }

    [Fact]
    public void A_double_in_another_unit_is_rounded_once_as_its_decimal_is()
    {
        var quotes = Gen.Select(Gen.Long[1, 999_999_999_999], Gen.Int[0, 14], (digits, scale) => digits / Math.Pow(10, scale));
        Gen.Select(Gen.OneOf(quotes, Gen.Double[1e-4, 100]).Where(number => number >= 1e-4), Gen.Int[0, 4]).ForAll(2000, each =>
        {
            var (number, exponent) = each;
            var product = decimal.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                * (decimal)Math.Pow(10, exponent);

            var expected = double.Parse(product.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            Assert.Equal(expected, new DoubleValues([number]).ScaledAt(0, exponent));
        });
    }

    private static Action<FileMetaData> WithPandas(string json) =>
        footer => footer.KeyValueMetadata = [new KeyValue { Key = "pandas", Value = json }];

    private static string[] TextsIn(byte[] file) => LinesIn(file)[1..];

    private static string[] LinesIn(byte[] file)
    {
        var sheet = ParquetRows.Read(() => new MemoryStream(file), "file", ParquetLimits.OfTable);
        return [.. sheet.Rows.Select(row => string.Join(' ', row.Select(cell => cell.Text)))];
    }
}
