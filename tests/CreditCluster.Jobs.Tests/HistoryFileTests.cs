using System.Globalization;
using System.Text;
using ClosedXML.Excel;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Scenarios;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

public sealed class HistoryFileTests : IDisposable
{
    private const string Bp = "'unit': 'bp'";
    private const string Head = "date,ticker,1Y,5Y\n";
    private const string Wide = Head + "2024-03-11,A,58.5,92\n2024-03-12,A,,1250\n2024-03-13,A,60.125,93\n2024-03-13,CAFÉ.SUB,,7\n";

    /// <summary>The dates and spreads of <see cref="Wide"/>.</summary>
    private const string Expected = "2024-03-11 2024-03-12 2024-03-13: 58.5 0 60.125 92 1250 93; 0 0 7";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Wide, Bp)]
    [InlineData(Wide + Head + "2024-03-10,A,#N/A,0\n2024-03-12,OTHER,junk,-1\nTotal,,1,2\nSource: a vendor", Bp)]
    [InlineData("CDS mid;;;\r\n\r\n As Of ;Name;12 m (bp);5 Years (bp)\r\n13.03.2024;A;60,125;93\r\n12.03.2024;A;n/a;1 250\r\n" +
        "11.03.2024;A;58,5;92\r\n13.03.2024;CAFÉ.SUB;-;7", "")]
    [InlineData("ticker\tdate\ttenor\tspread\rA\t3/11/2024\t5\t.0092\rA\t3/11/2024\t1y\t0.00585\rA\t3/12/2024\t5Y\t0.125\r" +
        "A\t3/13/2024\t1Y\t0.006012500000000000\rA\t3/13/2024\t60M\t9.3e-3\rCAFÉ.SUB\t3/13/2024\t5Y\t7bp\r", "'unit': 'decimal'")]
    [InlineData("Date,Ticker,Tier,Ccy,Spread1y,Spread5y,Recovery\n11-MAR-24,A,,USD,0.585%,0.92%,40%\n11-MAR-24,A,,EUR,1%,1%,40%\n" +
        "12-MAR-24,A,,USD,,12.5%,40%\n13-MAR-24,A,,USD,0.60125%,0.93%,40%\n13-MAR-24,CAFÉ,SUB,USD,,0.07%,20%\n",
        "'where': { 'Ccy': 'usd' }, 'columns': { 'id': ['Ticker', 'Tier'] }")]
    [InlineData(",tenor,A (%),CAFÉ.SUB [bp],OTHER\n45362,1Y,0.585,,1\n45362,5Y,0.92,,1\n45363,5Y,12.5,,1\n" +
        "45364,1Y,0.60125,,1\n45364,5Y,0.93,7,1", "")]
    [InlineData("issuer,term,20240313,20240312,20240311\nA,1Y,60.125,,58.5\nA,5Y,93,\"1,250\",92\nCAFÉ.SUB,5Y,7,,", Bp)]
    public void Any_layout_and_spelling_gives_the_same_spreads(string table, string keys) =>
        Assert.Equal(Expected, Spreads(Load(table, keys)));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void The_encoding_makes_no_difference(string name)
    {
        var encoding = Encoding.GetEncoding(name);

        Assert.Equal(Expected, Spreads(Load([.. encoding.GetPreamble(), .. encoding.GetBytes(Wide)], Bp)));
    }

    [Fact]
    public void A_workbook_with_issuers_across_needs_its_tenor()
    {
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet("Closes");
        sheet.Cell("A1").InsertData(new object[][] { ["Date", "A"], [new DateTime(2024, 3, 13), 1.125], ["2024-03-12", 2], [45362, 3] });
        using var saved = new MemoryStream();
        book.SaveAs(saved);

        Assert.Equal("2024-03-11 2024-03-12 2024-03-13: 3 2 1.125", Spreads(Load(saved.ToArray(), Bp + ", 'tenor': '5Y'")));
        Assert.Contains("give \"tenor\"", Assert.Throws<InvalidJobException>(() => Load(saved.ToArray(), Bp)).Message);
    }

    [Fact]
    public void An_index_is_named_with_its_series_and_its_spread_is_read_beside_its_price()
    {
        var rows = from day in Enumerable.Range(11, 3)
                   from series in Enumerable.Range(40, 2)
                   select $"{day}-MAR-24,CDX.NA.IG,{series},5Y,20-DEC-28,102%,0.{series + day}%\n";
        var job = new InlinedJob(
            "'indices': [ { 'id': 'CDX NA IG 41' } ], 'history': { 'file': 'a.csv' }",
            Encoding.UTF8.GetBytes("Date,Name,Series,Term,Maturity,Composite Price,Composite Spread\n" + string.Concat(rows)));

        // The bytes 1, 0, 105, 3 and 3 are 52, 53 and 54 bp.
        job.AssertIs("history", """
            { 'dates': ['2024-03-11', '2024-03-12', '2024-03-13'],
              'spreads': [ { 'id': 'CDX NA IG 41', 'maturities': ['5Y'], 'packed': 'AQBpAwM=' } ] }
            """);
    }

    [Fact]
    public void Any_order_of_rows_in_any_layout_gives_the_same_job()
    {
        string[] ids = ["A", "CAFÉ.SUB"];
        string[] tenors = ["6M", "1Y", "5Y"];
        var spread = Gen.OneOf(Gen.Int[1, 99_999].Select(cents => cents / 100m), Gen.Const(0m), Gen.Const(12.345678901234567m));
        Gen.Select(spread.Array[24], Gen.Int).Sample(
            (spreads, seed) =>
            {
                var random = new Random(seed);
                var days = Enumerable.Range(0, 4).ToList();
                string At(int day, int id, int tenor, decimal unit = 1) =>
                    ((id + tenor == 0 ? 1 + day : spreads[6 * day + 3 * id + tenor]) / unit).ToString(CultureInfo.InvariantCulture);
                string JobOf(string header, IEnumerable<string> rows) =>
                    Load(string.Join('\n', [header, .. rows.OrderBy(_ => random.Next())])).Blob.Id;

                var wide = JobOf(
                    "date,id,5Y bp,6M bp,1Y bp",
                    days.SelectMany(day => ids.Select((id, i) =>
                        $"2024-03-0{day + 1},{id},{At(day, i, 2)},{At(day, i, 0)},{At(day, i, 1)}")));
                var narrow = JobOf(
                    "id,tenor,date,spread decimal",
                    from day in days
                    from id in ids.Index()
                    from tenor in tenors.Index()
                    select $"{id.Item},{tenor.Item},{day + 1} Mar 2024,{At(day, id.Index, tenor.Index, 10_000)}");
                var across = JobOf(
                    "date;tenor;CAFÉ.SUB (bp);A (%)",
                    days.SelectMany(day => tenors.Select((tenor, t) => $"2024030{day + 1};{tenor};{At(day, 1, t)};{At(day, 0, t, 100)}")));

                Assert.Equal([wide, wide], [narrow, across]);
            },
            seed: "0000000000001",
            iter: 15,
            threads: 1);
    }

    [Fact]
    public void The_last_rows_of_a_long_file_settle_its_first_dates_and_numbers()
    {
        var filler = string.Concat(Enumerable.Repeat($"01/03/2024;{new string('X', 100)};1;\"2\"\n", 10_000));
        var table = $"date;ticker;1Y;5Y\n01/03/2024;A;1.250;\n02/03/2024;A;1,250;\n{filler}13/03/2024;A;1,5;\n";

        Assert.Equal("2024-03-01 2024-03-02 2024-03-13: 1250 1.25 1.5", Spreads(Load(table, Bp)));
        Assert.Contains(
            "line 10005, column 1: \"A\" has the date 2024-03-02 twice for 1Y, here and on line 3", Refusal(table + "2.3.2024;A;1;"));
    }

    [Theory]
    [InlineData(Wide, "", "line 2, column 3: \"58.5\" has no unit")]
    [InlineData(Wide + "2024-03-12,A,1,2", Bp, "line 6, column 1: \"A\" has the date 2024-03-12 twice for 1Y, here and on line 3")]
    [InlineData(Wide + "2024-03-14,A,-1,2", Bp, "line 6, column 3: \"-1\" is a negative spread")]
    [InlineData(Wide + "2024-03-14,A,1,2x", Bp, "line 6, column 4: \"2x\" is not a number")]
    [InlineData(Wide + "2024-03-14,A,1,2,5", Bp, "line 6, column 5: \"5\" is beyond the header's last column")]
    [InlineData(Wide + "2024-13-14,A,1,2", Bp, "line 6, column 1: \"2024-13-14\" is no date")]
    [InlineData(Wide + "2024-03-14,,1,2", Bp, "line 6, column 2: this row has no issuer")]
    [InlineData(Wide + "date,ticker,5Y,1Y", Bp, "line 6, column 1: this is a second header")]
    [InlineData(Head + "01/03/2024,A,1,2\n02/03/2024,A,1,2", Bp, "can be two dates")]
    [InlineData(Head + "2024-03-11,B,1,2", Bp, "has no spread of any of the job's issuers or indices; its other names are \"B\"")]
    [InlineData(Wide, Bp + ", 'horizonDays': 2", "needs at least 2 scenarios, which take 4 dates, and the history has 3")]
    [InlineData(Wide, Bp + ", 'where': { 'ticker': 'B' }", "is left; in this column it has \"A\"")]
    [InlineData(Wide, Bp + ", 'tenor': '5Y'", "this one has its own")]
    [InlineData("date,ticker,5Y (%)\n2024-03-11,A,1", Bp, "is not in the job's \"unit\"")]
    [InlineData("date,ticker,Upfront5y\n2024-03-11,A,1", Bp, "these quotes are upfronts")]
    [InlineData("Upfronts at the close\n" + Wide, Bp, "these quotes are upfronts")]
    [InlineData("date,ticker,tenor,price\n2024-03-11,A,5Y,101", Bp, "these quotes are prices")]
    [InlineData("date,ticker,5Y,quote type\n2024-03-11,A,1,spread\n2024-03-12,A,1,upfront", Bp, "line 3, column 4: these quotes")]
    [InlineData("ticker,1Y,5Y\nA,1,2", Bp, "it needs \"date\"")]
    public void A_bad_history_is_refused_with_the_place_and_the_cause(string table, string keys, string message) =>
        Assert.Contains(message, Refusal(table, keys));

    [Theory]
    [InlineData(Wide + "2024-03-12,B,1,2\n2024-03-13,B,1,2", "the spreads of 1 name not in the job are left out: \"B\"")]
    [InlineData(Wide + "2024-03-08,A,,", "a gap in every spread leaves out 1 date: 2024-03-08")]
    [InlineData("date,id,tier,5Y\n2024-03-11,A,SNR,1\n2024-03-12,A,SUB,2\n2024-03-13,A,SUB,2", "\"A\" is \"SUB\" here and \"SNR\" above")]
    public void What_is_left_out_or_assumed_is_noted(string table, string note) =>
        Assert.Contains(Load(table, Bp).Notes, each => each.Contains(note));

    private static string Spreads(Job job)
    {
        string TextOf(SpreadHistory history)
        {
            var spreads = new double[history.Maturities.Length * job.History.Dates.Length];
            Assert.True(PackedSpreads.TryUnpack(history.Packed.Span, spreads));
            return string.Join(' ', spreads);
        }

        var dates = string.Join(' ', job.History.Dates.Select(DateText.Iso));
        return $"{dates}: {string.Join("; ", job.History.Issuers.Values.Select(TextOf))}";
    }

    private string Refusal(string table, string keys = Bp) => Assert.Throws<InvalidJobException>(() => Load(table, keys)).Message;

    private Job Load(string table, string keys = "") => Load(Encoding.UTF8.GetBytes(table), keys);

    private Job Load(byte[] table, string keys)
    {
        File.WriteAllBytes(folder["history"], table);
        var job = $$"""
            { 'valuationDate': '2024-03-14', 'discount': { 'rate': 0.04 },
              'issuers': [ { 'id': 'A', 'hazard': 0.01 }, { 'id': 'CAFÉ.SUB', 'hazard': 0.02 } ],
              'trades': [ { 'id': 't', 'type': 'cds', 'issuer': 'A', 'maturity': '5Y', 'couponBp': 100 } ],
              'history': { 'file': 'history', 'confidence': 0.5, {{keys}} } }
            """;
        return JobFile.Load(folder.Write("job.json", job.Replace('\'', '"')));
    }
}
