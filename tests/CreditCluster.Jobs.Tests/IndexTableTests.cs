using System.Text;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

/// <summary>Tables of index quotes, and the tables of an index's other keys.</summary>
public class IndexTableTests
{
    /// <summary>The columns are those that OpenGamma Strata's MarkitIndexCreditCurveDataParser lists.</summary>
    private const string Markit = """
        Index Composites

        Date,Name,Series,Version,Term,RED Code,Index ID,Maturity,On The Run,Composite Price,Composite Spread,Model Price,Model Spread,Depth
        14-MAR-24,CDX.NA.IG,41,1,3Y,2I65BY,CDX-NAIGS41V1-3Y,20-DEC-26,Y,101.85%,0.29%,101.8%,0.3%,4
        14-MAR-24,CDX.NA.IG,41,1,5Y,2I65BY,CDX-NAIGS41V1-5Y,20-DEC-28,Y,102.12%,0.5025%,102.1%,0.51%,9
        14-MAR-24,CDX.NA.IG,41,1,7Y,2I65BY,CDX-NAIGS41V1-7Y,20-DEC-30,Y,,,101.7%,0.7%,
        14-MAR-24,CDX.NA.IG,38,1,5Y,2I65BX,CDX-NAIGS38V1-5Y,20-JUN-27,N,101.9%,0.37%,101.9%,0.37%,3
        """;

    private const string Quoted = "name,maturity,spreadBp";
    private const string Quotes = "'quotes': [{ 'maturity': '5Y', 'spreadBp': 50 }]";

    [Theory]
    [InlineData("", "'spreadBp': 29", "'spreadBp': 50.25", "'spreadBp': 37")]
    [InlineData("'quote': 'price'", "'price': 101.85", "'price': 102.12", "'price': 101.9")]
    public void Markits_composites_give_an_index_for_each_series(string keys, string first, string second, string old)
    {
        var job = InlinedJob.Of("indices", Markit, $"'couponBp': 100, {keys}");
        job.AssertIs("indices", $$"""
            [{ 'id': 'CDX.NA.IG.41', 'couponBp': 100,
               'quotes': [{ 'maturity': '2026-12-20', {{first}} }, { 'maturity': '2028-12-20', {{second}} }] },
             { 'id': 'CDX.NA.IG.38', 'couponBp': 100, 'quotes': [{ 'maturity': '2027-06-20', {{old}} }] }]
            """);
        Assert.Equal(keys == "" ? 1 : 0, job.Notes.Count(note => note.Contains("its spread is read and not its price")));
        Assert.Contains(job.Notes, note => note.Contains("no spread and no price"));
    }

    [Theory]
    [InlineData("term,spreadBp\n5Y,50", "", $"'id': 'a', {Quotes}")]
    [InlineData("id,series,term,spread,On The Run\nIG,41,5Y,0.005,Y", "'unit': 'decimal'", $"'id': 'IG', {Quotes}")]
    [InlineData("index,series,term,spreadBp\nIG S41,41,5Y,50", "'onTheRun': true", $"'id': 'IG S41', {Quotes}")]
    [InlineData($"{Quoted},version\nIG,5Y,50,2", "'columns': { 'id': ['name', 'version'] }", $"'id': 'IG.2', {Quotes}")]
    [InlineData($"{Quoted}\nIG,5Y,50\nIG,5y,50.0", "", $"'id': 'IG', {Quotes}")]
    [InlineData(
        $"{Quoted},coupon,RR,ccy,size\nIG,5Y,50,1%,30%,eur,75",
        "'recovery': 0.4",
        $"'id': 'IG', 'recovery': 0.3, 'currency': 'EUR', 'size': 75, {Quotes}")]
    [InlineData("name,term,price\nHY,5Y,1.0412", "'unit': 'decimal'", "'id': 'HY', 'quotes': [{ 'maturity': '5Y', 'price': 104.12 }]")]
    [InlineData("name;term;price\nHY;5Y;104,12", "'unit': 'decimal'", "'id': 'HY', 'quotes': [{ 'maturity': '5Y', 'price': 104.12 }]")]
    [InlineData(
        $"{Quoted},Index Factor\nHY,5Y,50,0.99",
        "'size': 100, 'defaults': [{ 'date': '2024-01-02', 'recovery': 0.1 }]",
        $"'id': 'HY', 'size': 100, 'defaults': [{{ 'date': '2024-01-02', 'recovery': 0.1 }}], {Quotes}")]
    public void A_table_of_quotes_says_what_its_JSON_does(string table, string keys, string members)
    {
        var job = InlinedJob.Of("indices", table, $"'couponBp': 100, {keys}");
        job.AssertIs("indices", $"[{{ 'couponBp': 100, {members} }}]");
        Assert.Empty(job.Faults);
    }

    [Theory]
    [InlineData($"{Quoted},version\nHY,3Y,50,1\nHY,5Y,60,2", "", "\"version\" here, and \"1\" on line 2: choose with \"where\"")]
    [InlineData($"{Quoted},date\nHY,3Y,50,2024-03-13\nHY,5Y,60,2024-03-14", "", "choose with \"where\"")]
    [InlineData($"{Quoted},source\nHY,5Y,50,A\nHY,5Y,60,B", "", "they differ in \"source\"")]
    [InlineData($"{Quoted},series\nIG,5Y,50,38", "", "give \"onTheRun\": true")]
    [InlineData($"{Quoted},series\nIG,5Y,50,38\nIG,5Y,55,41", "'onTheRun': true", "keep only the series that is on the run")]
    [InlineData($"{Quoted},series,on the run\nIG,5Y,50,38,N", "'onTheRun': true", "counts from the launch")]
    [InlineData($"{Quoted},Index Factor\nHY,5Y,50,0.97", "", "has the factor 0.97, but no defaults")]
    [InlineData($"{Quoted},factor\nHY,5Y,50,0.97", "'size': 100, 'defaults': [{}]", "1 of its 100 names")]
    [InlineData($"{Quoted},Current Factor\nHY,5Y,50,0.97", "", "may be the factor")]
    [InlineData($"{Quoted},recovery\nHY,5Y,50,30", "", "recoveryPercent")]
    [InlineData($"{Quoted}\nHY,5Y,50", "", "has no coupon")]
    [InlineData($"{Quoted}\nHY,5Y,1,250", "", "beyond the header")]
    [InlineData("name,term,spread\nIG,5Y,0.0052", "", "has no unit")]
    [InlineData("name,term,price\nIG,5Y,1.0123", "", "is no price in points")]
    public void Quotes_that_could_be_misread_are_refused(string table, string keys, string fault) =>
        Assert.Contains(fault, InlinedJob.Of("indices", table, keys).Faults);

    [Theory]
    [InlineData($"{Quoted},version\nHY,5Y,350,3", "is a later version")]
    [InlineData($"{Quoted},price\nHY,5Y,350,106.2", "cannot both hold at the coupon")]
    [InlineData($"{Quoted},date\nHY,5Y,350,13-MAR-24", "the valuation date is 2024-03-14")]
    [InlineData($"{Quoted}\nHY,5Y,350\nIG,5Y,", "\"IG\" has no quote")]
    public void Doubtful_quotes_get_a_warning(string table, string warning) =>
        Assert.Contains(InlinedJob.Of("indices", table, "'couponBp': 100").Notes, note => note.Contains(warning));

    [Theory]
    [InlineData(
        "quotes",
        "name,series,maturity,price\nHY,41,2028-12-20,106\nIG,41,2028-12-20,102",
        "[{ 'maturity': '2028-12-20', 'price': 102 }]")]
    [InlineData("constituents", "Ticker\nBP\nBank of New York\nBP", "['BP', 'Bank of New York']")]
    [InlineData("constituents", "Constituents\nindex,name,weight\nig,A,0.833%\nHY,B,1%\nIG,C,0.834%", "['A', 'C']")]
    [InlineData(
        "defaults",
        "Default Date,Recovery\n05-Oct-23,25%\n05-Oct-23,25%",
        "[{ 'date': '2023-10-05', 'recovery': 0.25 }, { 'date': '2023-10-05', 'recovery': 0.25 }]")]
    [InlineData("defaults", "name,date,recovery\nA,2023-10-05,0.25\nA,2023-10-05,25%", "[{ 'date': '2023-10-05', 'recovery': 0.25 }]")]
    [InlineData(
        "optionQuotes",
        "name,expiry,term,strike,strike type,vol %\nIG,3M,5Y,60bp,,41.5\nIG,3M,5Y,104.5,Price,40\nIG,3M,5Y,70bp,,",
        "[{ 'expiry': '3M', 'maturity': '5Y', 'strikeBp': 60, 'impliedVol': 0.415 }, " +
        "{ 'expiry': '3M', 'maturity': '5Y', 'strikePrice': 104.5, 'impliedVol': 0.4 }]")]
    [InlineData(
        "trancheQuotes",
        "maturity,tranche,spread (bp),coupon (bp),upfront\n5,3-7%,41.59,,\n5,0%-3%,,500,10.34%",
        "[{ 'maturity': 5, 'attachment': 0, 'detachment': 0.03, 'couponBp': 500, 'upfrontPercent': 10.34 }, " +
        "{ 'maturity': 5, 'attachment': 0.03, 'detachment': 0.07, 'spreadBp': 41.59 }]")]
    [InlineData(
        "trancheQuotes",
        "term,attach %,detach,spread,upfront %\n5Y,3,0.07,1%,0",
        "[{ 'maturity': '5Y', 'attachment': 0.03, 'detachment': 0.07, 'spreadBp': 100 }]")]
    [InlineData("baseCorrelations", "Detachment,Base Correlation\n7%,55%\n3%,0.45", "[[0.03, 0.45], [0.07, 0.55]]")]
    [InlineData("baseCorrelations", "tranche (%),corr\n0-3,0.45\n3 to 7,0.55", "[[0.03, 0.45], [0.07, 0.55]]")]
    public void A_key_of_a_written_index_may_be_a_table(string key, string table, string json)
    {
        var job = Written(key, table);
        job.AssertIs("indices", $"[{{ 'id': 'IG', 'couponBp': 100, '{key}': {json} }}]");
        Assert.Empty(job.Faults);
    }

    [Theory]
    [InlineData("quotes", $"{Quoted}\nHY,5Y,350", "has no row for index \"IG\"; it has \"HY\"")]
    [InlineData("quotes", "name,series,maturity,price\nIG,40,2028-06-20,102\nIG,41,2028-12-20,102", "it has \"IG.40\", \"IG.41\"")]
    [InlineData("quotes", $"{Quoted},couponBp\nIG,5Y,50,500", "is not the \"couponBp\" that the job gives")]
    [InlineData("quotes", $"{Quoted},factor\nIG,5Y,50,0.992", "but no defaults")]
    [InlineData("constituents", "ticker,weight\nA,1%\nB,1%\nC,0", "equally weighted")]
    [InlineData("constituents", "ticker,portfolio\nA,IG\nB,HY\nC,HY", "may be the index")]
    [InlineData("constituents", "ticker,series\nA,40\nB,41", "choose with \"where\"")]
    [InlineData("defaults", "date,recovery\n2023-10-05,", "this row has no recovery")]
    [InlineData("optionQuotes", "expiry,maturity,strike,vol\n3M,5Y,104,0.4", "can be a spread or a price")]
    [InlineData("optionQuotes", "expiry,maturity,strikeBp,vol\n3M,5Y,60,41", "impliedVolPercent")]
    [InlineData("trancheQuotes", "maturity,tranche,spreadBp\n5Y,3-7,100", "tranchePercent")]
    [InlineData("trancheQuotes", "maturity,tranche,spreadBp\n5Y,Equity,100\n5Y,Senior,10", "this row has no attachment")]
    [InlineData("trancheQuotes", "maturity,tranche,spreadBp,upfront\n5Y,0-3%,500,30%", "without its coupon")]
    [InlineData("trancheQuotes", "maturity,tranche,couponBp,upfront\n5Y,0-3%,500,30", "has no unit")]
    [InlineData("trancheQuotes", "maturity,tranche,couponBp,upfront\n5Y,0-3%,500,", "has no upfront")]
    [InlineData("baseCorrelations", "term,detachment,correlation\n3Y,3%,0.4\n5Y,7%,0.5", "choose with \"where\"")]
    public void A_table_of_one_key_that_could_be_misread_is_refused(string key, string table, string fault) =>
        Assert.Contains(fault, Written(key, table).Faults);

    [Fact]
    public void Tables_beside_the_file_of_all_indices_are_split_by_index()
    {
        const string Indices = "'indices': { 'file': 'a.csv', 'couponBp': 100, 'constituents': '*', 'defaults': { 'file': 'b.csv' } }";
        const string Both = $"{Quoted}\nIG,5Y,50\nHY,5Y,50";
        var job = Job(Indices, Both, "index,date,recovery\nHY,2023-10-05,0.25\nXO,2023-10-05,0.5");
        job.AssertIs("indices", $$"""
            [{ 'id': 'IG', 'couponBp': 100, 'constituents': '*', {{Quotes}} },
             { 'id': 'HY', 'couponBp': 100, 'constituents': '*', {{Quotes}}, 'defaults': [{ 'date': '2023-10-05', 'recovery': 0.25 }] }]
            """);
        Assert.Contains(job.Notes, note => note.Contains("left out: \"XO\""));
        Assert.Contains("needs a column \"index\"", Job(Indices, Both, "date,recovery\n2023-10-05,0.25").Refusal);
    }

    [Fact]
    public void A_spread_is_the_same_in_every_unit() => Gen.Int[1, 99_999].Sample(
        hundredths =>
        {
            var bp = hundredths / 100m;
            var table = FormattableString.Invariant($"name,term,spread\nA,5Y,{bp}bp\nB,5Y,{bp / 100}%\nC,5Y,{bp / 10_000}");
            var quotes = FormattableString.Invariant($"'couponBp': 100, 'quotes': [{{ 'maturity': '5Y', 'spreadBp': {bp:0.##} }}]");
            InlinedJob.Of("indices", table, "'unit': 'decimal', 'couponBp': 100, 'decimalMark': 'point'")
                .AssertIs("indices", $"[{{ 'id': 'A', {quotes} }}, {{ 'id': 'B', {quotes} }}, {{ 'id': 'C', {quotes} }}]");
        },
        seed: "0N0XIzNsQ0O2",
        iter: 30,
        threads: 1);

    private static InlinedJob Written(string key, string table) =>
        Job($"'indices': [{{ 'id': 'IG', 'couponBp': 100, '{key}': {{ 'file': 'a.csv' }} }}]", table);

    private static InlinedJob Job(string members, params string[] tables) => new(members, [.. tables.Select(Encoding.UTF8.GetBytes)]);
}
