using System.Text;
using CreditCluster.Jobs.Syntax;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

public sealed class TableTests : IDisposable
{
    private const string Bp = "'unit': 'bp'";
    private const string Wide = "ticker,1Y,5Y,recovery\nBP,58.5,92,0.4\nCAFÉ,,1250,0.25\n";
    private const string Trades = "id,type,issuer,maturity,coupon,side,notional\n";
    private const string Bond = "b,bond,BP,2029-04-03,4.5%,,\n";

    private readonly TableJob job = new();

    public void Dispose() => job.Dispose();

    [Theory]
    [InlineData(Wide, Bp)]
    [InlineData(Wide + "Total,58.5,1342,", Bp)]
    [InlineData("Name,CDS close,14-Mar-2024\n" + Wide + "For internal use only,,,", Bp)]
    [InlineData("CDS mid;;;\r\n;;;\r\n TICKER ;1 y;5 Years;Recovery %\r\nBP;58,5;92;40\r\n\r\nCAFÉ;#N/A N/A;1.250;25\r\n", Bp)]
    [InlineData("sep=;\nname;1Y;5Y;recovery\nBP;0,585%;92 bp;40 %\nCAFÉ;-;12,5%;0,25", "")]
    [InlineData("\t1y (bp)\t5y (bp)\tRecovery Rate\rBP\t58.5\t92\t.4\rCAFÉ\t\t1,250\t.25\r", "")]
    [InlineData("id, 1Y, 5Y, rec\nBP, 0.00585, 9.2E-3, 0.4\n\"CAFÉ\", n/a, \"0.125\",", "'unit': 'decimal', 'recovery': 0.25")]
    [InlineData("issuer,tenor,spread_bp,recovery\nBP,5y,92,40%\nCAFÉ,5Y,\"1,250\",25%\nBP,1Y,58.5,\n", "")]
    [InlineData("Tenor,BP,CAFÉ\n1Y,58.5,\n5Y,92,1250\nRecovery,0.4,0.25", Bp)]
    [InlineData("Spreads\n,,\n,BP (%),CAFÉ [bps]\nrecovery,,25%\n5Y,0.92,1250\n1Y,0.585,", "")]
    [InlineData(
        "Date,Ticker,Tier,Spread1y,Spread5y,Recovery,Rating5y\n14-MAR-24,BP,SNRFOR,0.585%,0.92%,40%,A\n14-MAR-24,BP,SUBLT2,1%,2%,20%,B\n" +
        "13-MAR-24,BP,SNRFOR,1%,1%,40%,A\n14-MAR-24,CAFÉ,SNRFOR,,12.5%,25%,C",
        "'where': { 'tier': ['snrfor'], 'Date': '2024-03-14' }")]
    public void Quotes_in_any_layout_and_spelling_give_the_clean_result(string table, string keys) =>
        Assert.Equal(TableJob.Expected, TableJob.Numbers(job.Load("issuers", table, keys)));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void The_encoding_makes_no_difference(string name)
    {
        var encoding = Encoding.GetEncoding(name);

        Assert.Equal(TableJob.Expected, TableJob.Numbers(job.Load("issuers", [.. encoding.GetPreamble(), .. encoding.GetBytes(Wide)], Bp)));
    }

    [Theory]
    [InlineData("discount", "date,zero rate\n14-MAR-25,4.95%\n4 March 2029,400bp", "")]
    [InlineData("discount", "Maturity;Rate\n14.03.2025;4,95\n04.03.2029;4", "'unit': 'percent'")]
    [InlineData("discount", "tenor,date,zeroRate\n1Y,45730,0.0495\n5Y,47181,0.04", "")]
    [InlineData("trades", Trades + "a,cds,*,2029-06-20,100,sell,1250000\nb,bond,BP,2029-04-03,0.045,buy,", Bp)]
    [InlineData("discount", "date,rate\n3/14/2025,0.0495\n3/4/2029,0.04", "")]
    [InlineData("trades", Trades + "a,cds,*,20290620,100bp,seller,1250000\n" + Bond, "")]
    [InlineData("trades", Trades + "a,CDS,*,20/06/2029,1%,Sell,\"1,250,000.00\"\nb,Bond,BP,03/04/2029,0.045", "")]
    [InlineData("trades", "Trade ID;Type;Ticker;Maturity Date;Coupon (bp);Coupon;Side;Notional\n" +
        "a;cds;*;Jun 20, 2029;100;;sell;1 250 000\nb;bond;BP;2029-04-03 00:00:00;;0,045;;", "")]
    public void Curves_and_trades_in_any_spelling_give_the_clean_result(string part, string table, string keys) =>
        Assert.Equal(TableJob.Expected, TableJob.Numbers(job.Load(part, table, keys)));

    [Theory]
    [InlineData("issuers", Wide, "", "line 2, column 2: \"58.5\" has no unit: give \"unit\"")]
    [InlineData("issuers", "ticker,5Y\nBP,9Z\nCAFÉ,1", Bp, "line 2, column 2: \"9Z\" is not a number")]
    [InlineData("issuers", "ticker,5Y\nBP,#REF!\nCAFÉ,1", Bp, "\"#REF!\" is not a number")]
    [InlineData("issuers", "ticker;5Y\nBP;1,250", Bp, "line 2, column 2: \"1,250\" can be two numbers: give \"decimalMark\"")]
    [InlineData("issuers", "ticker,5Y\nX,1\nBP,1\nY,58,5", Bp, "line 4, column 3: \"5\" is beyond the header")]
    [InlineData("issuers", "ticker,5Y (%)\nBP,1", Bp, "is not in the job's \"unit\"")]
    [InlineData("issuers", "ticker,5Y,recovery\nBP,1,40", Bp, "\"40\" has no unit: write 40% or 0.4")]
    [InlineData("issuers", "ticker,5Y,recovry\nBP,1,0.2", Bp, "did you mean \"recovery\"?")]
    [InlineData("issuers", "ticker,5Y,5y\nBP,1,2", Bp, "two quotes for 5Y")]
    [InlineData("issuers", "ticker,tier,5Y\nBP,SNR,1\nBP,SUB,2", Bp, "line 3, column 1: issuer \"BP\" has two curves, here and on line 2")]
    [InlineData("issuers", "ticker,ccy,tenor,spread\nBP,USD,1Y,1\nBP,EUR,5Y,2", Bp, "differ in \"ccy\", so choose with \"where\"")]
    [InlineData("issuers", "ticker,tenor,spread,recovery\nBP,1Y,1,0.4\nBP,5Y,2,0.3", Bp, "two recoveries")]
    [InlineData("issuers", "ticker,tenor,coupon,upfront\nBP,5Y,100,2.5", Bp, "\"2.5\" has no unit: write 2.5%")]
    [InlineData("issuers", "ticker,5Y\nBP,-4", Bp, "line 2, column 2: issuers[0].quotes[0].spreadBp (issuer \"BP\"): must be from 0")]
    [InlineData("issuers", "ticker,note,5Y\nBP,\"open,1\nCAFÉ,x,2\n", Bp, "line 2, column 1: a quotation mark in this row is never closed")]
    [InlineData("issuers", "ticker,tier,5Y\nBP,SNR,1", "'where': { 'tier': 'SUB' }", "in this column it has \"SNR\"")]
    [InlineData("issuers", "ticker,tier,5Y\nBP,SNR,1bp", "'where': { 'teir': 'SNR' }", "did you mean \"tier\"?")]
    [InlineData("issuers", "a,b\n1,2", Bp, "no header was found")]
    [InlineData("issuers", "a,b\n1,2", Bp, "as in { \"id\": \"<its header>\" }")]
    [InlineData("issuers", "ticker,5Y\n", Bp, "no rows below this header")]
    [InlineData("issuers", "PK\u0003\u0004 broken", Bp, "is no workbook that can be read")]
    [InlineData("issuers", Wide, "'units': 'bp'", "did you mean \"unit\"?")]
    [InlineData("issuers", "id,ccy,tenor,spread\nBP,USD,1Y,1bp\nBP,EUR,5Y,2bp", "'where': { 'ccy': ['USD', 'EUR'] }", "differ in \"ccy\"")]
    [InlineData("issuers", "ticker,1Y\nBP,1\nticker,5Y\nX,2", Bp, "line 3, column 1: this is a second header")]
    [InlineData("trades", "id;type;issuer;maturity;notional\n1.1;cds;BP;5Y;250.000", "", "\"250.000\" can be two numbers")]
    [InlineData("trades", "id,type,issuer,maturity,Notional (old)\na,cds,BP,5Y,5", "", "did you mean \"notional\"?")]
    [InlineData("trades", "id,type,issuer,start,maturity\na,cds,BP,2021-03-01,5Y", "", "start (trade \"a\"): must be after the valuation")]
    [InlineData("discount", "tenor,rate\n1Y,4.95", "", "\"4.95\" has no unit")]
    [InlineData("discount", "date,df\n03/04/2025,0.95", "", "line 2, column 1: \"03/04/2025\" can be two dates: give \"dateOrder\"")]
    [InlineData("trades", Trades + "a,cds,BP,5Y,100,,", "", "line 2, column 5: \"100\" has no unit")]
    [InlineData("trades", Trades + "a,cds,BP,5Y,100bp,,#N/A", "", "\"#N/A\" is not a number")]
    [InlineData("trades", Trades + Bond + Bond, "", "another trade has the id \"b\", on line 2")]
    [InlineData("trades", "id,type,issuer,maturity,notinal\na,cds,BP,5Y,5", "", "did you mean \"notional\"?")]
    public void What_is_ambiguous_or_wrong_is_refused_once_with_its_place(string part, string table, string keys, string message) =>
        Assert.Contains(message, Assert.Single(Assert.Throws<InvalidJobException>(() => job.Load(part, table, keys)).Problems));

    [Theory]
    [InlineData("date;df\n03/04/2025;0,950", "'dateOrder': 'dayFirst'", "[\"2025-04-03\",0.95]")]
    [InlineData("date,rate,df\n2025-03-04,4,0.96", "'unit': 'percent'", "[\"2025-03-04\",0.96]")]
    [InlineData("date;df\n03/04/2025;1.005", "'dateOrder': 'monthFirst', 'decimalMark': 'point'", "[\"2025-03-04\",1.005]")]
    public void The_key_that_a_refusal_names_settles_it(string table, string keys, string written) =>
        Assert.Contains(written, Encoding.UTF8.GetString(job.Load("discount", table, keys).Blob.Bytes.Span));

    [Fact]
    public void Upfront_quotes_are_repriced()
    {
        var table = "ticker,maturity,coupon_bp,upfront %\nBP,2029-06-20,100,-1.5\nCAFÉ,2029-06-20,100,31.25";

        var result = System.Text.Json.Nodes.JsonNode.Parse(Sample.Run(job.Load("issuers", table)).Json);

        Assert.Equal(0.015 * 1_250_000, result.Measure("a/BP", "upfront"), 1e-5);
        Assert.Equal(-0.3125 * 1_250_000, result.Measure("a/CAFÉ", "upfront"), 1e-5);
    }

    [Fact]
    public void Nothing_is_dropped_silently()
    {
        var read = job.Load(
            "issuers", "date,ticker,5Y,sector\n13-MAR-24,BP,92,oil\n13-MAR-24,BP,92,oil\n13-MAR-24,EMPTY,#N/A,x\nSource: us", Bp);

        Assert.All(
            ["is taken for a remark", "is a repeat", "the valuation date is 2024-03-14", "not used: \"date\", \"sector\""],
            text => Assert.Contains(read.Notes, note => note.Contains(text)));
        Assert.Contains("noQuotes", Encoding.UTF8.GetString(Sample.Run(read).Json));
    }

    [Fact]
    public void An_assumed_code_page_or_notional_is_warned_of()
    {
        Assert.Contains("Windows-1252", Assert.Single(job.Load("issuers", Encoding.Latin1.GetBytes(Wide), Bp).Notes));
        Assert.Contains("line 2, column 7: this notional is empty", job.Load("trades", Trades + Bond).Notes[0]);
    }

    [Fact]
    public void Ditto_marks_that_take_in_a_row_are_warned_of() => Assert.Contains(
        job.Load("issuers", "ticker,5Y,note\nBP,92,\"\nCAFÉ,1250,\"\n", Bp).Notes,
        note => note.Contains("line 2, column 3: this cell runs over several lines"));

    [Fact]
    public void A_job_that_is_only_parsed_opens_no_file()
    {
        var path = job.Folder.Write("rates.csv", "time,df\n1,0.9").Replace('\\', '/');

        var problems = Sample.Problems(Sample.With("\"rate\": 0.03", $"\"file\": \"{path}\""));

        Assert.Contains("the server opens no files: put the contents in \"text\"", Assert.Single(problems));
    }

    [Fact]
    public void A_bare_file_name_is_refused_with_the_way_to_name_a_table()
    {
        var problems = Sample.Problems("""{ "discount": { "rate": 0 }, "issuers": [ { "id": "X", "hazard": 0.1 } ], "trades": "trades.csv" }""");

        Assert.EndsWith("trades: must be a list in square brackets, or a table as { \"file\": ... }, not \"trades.csv\"", Assert.Single(problems));
    }

    [Theory]
    [InlineData("issuers", Wide)]
    [InlineData("issuers", "tenor,BP,CAFÉ\n1Y,58.5,\n5Y,92,1250\nrecovery,0.4,0.25")]
    [InlineData("issuers", "id,tenor,spread,coupon,upfront\nBP,5Y,92,,\nBP,1Y,,100,2%")]
    [InlineData("discount", "date,rate\n2025-03-14,4%\n5Y,3%")]
    [InlineData("trades", Trades + Bond)]
    public void A_damaged_table_is_read_or_refused_and_never_crashes_the_reader(string part, string table)
    {
        string[] scraps =
            ["", ",", ",,", "\n", "\"", ";", "9999999999999999999999", "1e99", "99999Y", "0Y", "%", "-", "31/12/2299", "\0", "5Y"];
        Gen.Select(Gen.Int[0, table.Length - 1], Gen.Int[0, 8], Gen.OneOfConst(scraps)).ForAll(400, damage =>
        {
            var (at, length, scrap) = damage;
            var damaged = table.Remove(at, Math.Min(length, table.Length - at)).Insert(at, scrap);
            var error = Record.Exception(() => job.Load(part, damaged, Bp));
            Assert.True(error is null or InvalidJobException { Problems.Count: > 0 }, $"{damaged}\n{error}");
        });
    }
}
