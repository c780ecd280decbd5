namespace CreditCluster.Jobs.Tests;

public class IndexTradeTableTests
{
    private const string Indices = "'indices': [{ 'id': 'IG' }, { 'id': 'HY.41' }]";

    [Fact]
    public void A_blotter_names_indices_where_it_names_issuers()
    {
        const string Blotter = """
            ID,Type,Underlying,Series,Maturity,Trade Date,B/S,Notional (mm),Fixed Rate,Expiry,Option Type,Strike,Strike Price,Tranche
            a,CDS,BP,,2028-12-20,2024-01-15,B,5,1%,,,,,
            b,Index CDS,IG,,2028-12-20,2024-01-15,B,10,,,,,,
            c,Index Option,IG,41,2028-12-20,2024-01-15,Long,20,1%,2024-06-19,Payer,60bp,,
            d,Index Option,HY,41,2028-12-20,2024-01-15,S,20,,2024-06-19,Rec,,104.5,
            e,Index Tranche,HY,41,2028-12-20,2024-01-15,S,2,5%,,,,,15-25%
            """;
        const string Ends = "'maturity': '2028-12-20'";
        const string Option = $"'type': 'indexoption', {Ends}, 'tradeDate': '2024-01-15', 'expiry': '2024-06-19', 'notional': 20000000";
        var job = InlinedJob.Of("trades", Blotter, rest: Indices);
        job.AssertIs("trades", $$"""
            [{ 'id': 'a', 'type': 'cds', 'issuer': 'BP', {{Ends}}, 'side': 'buyer', 'notional': 5000000, 'couponBp': 100 },
             { 'id': 'b', 'type': 'indexcds', 'index': 'IG', {{Ends}}, 'side': 'buyer', 'notional': 10000000 },
             { 'id': 'c', {{Option}}, 'index': 'IG', 'couponBp': 100, 'right': 'payer', 'strikeBp': 60 },
             { 'id': 'd', {{Option}}, 'index': 'HY.41', 'side': 'seller', 'right': 'receiver', 'strikePrice': 104.5 },
             { 'id': 'e', 'type': 'indextranche', 'index': 'HY.41', {{Ends}}, 'side': 'seller', 'notional': 2000000, 'couponBp': 500,
               'attachment': 0.15, 'detachment': 0.25 }]
            """);
        Assert.Empty(job.Notes);
    }

    [Theory]
    [InlineData("indexcds", "ticker,spread", "IG,52", "", "")]
    [InlineData("indexcds", "issuer,index,frequency", ",IG,Annual", "", "'premium': 'annual'")]
    [InlineData("indexoption", "index,strike", "IG,60", "'columns': { 'strikeBp': 'strike' }", "'strikeBp': 60")]
    [InlineData("indexoption", "index,strike", "IG,104", "'columns': { 'strikePrice': 'strike' }", "'strikePrice': 104")]
    [InlineData("indexoption", "index,strike spread", "IG,60", "'unit': 'bp'", "'strikeBp': 60")]
    [InlineData("indexoption", "index,strike,strike type", "IG,104,price", "'unit': 'bp'", "'strikePrice': 104")]
    [InlineData("indextranche", "index,attach,detach (%)", "IG,0.03,7", "", "'attachment': 0.03, 'detachment': 0.07")]
    public void A_trade_on_an_index_says_what_its_JSON_does(string type, string headers, string cells, string keys, string members) =>
        Trade(type, headers, cells, keys)
            .AssertIs("trades", $"[{{ 'id': 'a', 'type': '{type}', 'index': 'IG', 'maturity': '2028-12-20', {members} }}]");

    [Theory]
    [InlineData("indexOption", "index,strike", "IG,104", "'unit': 'bp'", "can be a spread or a price")]
    [InlineData("indexOption", "index,strike", "IG,104%", "", "can be a spread or a price")]
    [InlineData("indexOption", "index,strikePrice", "IG,60bp", "", "is no price")]
    [InlineData("indexOption", "index,strikeBp,booked", "IG,60,2024-01-15", "", "may be the tradeDate")]
    [InlineData("indexCds", "name,series", "HY,41", "", "may be the index")]
    [InlineData("indexCds", "index,side", "IG,long", "", "of protection or of credit risk")]
    [InlineData("indexTranche", "index,tranche,spread", "IG,3-7%,120", "", "may be the coupon")]
    [InlineData("indexCds", "index,recovery", "IG,30%", "", "belongs to the issuer or index")]
    public void An_index_trade_that_could_be_misread_is_refused(string type, string headers, string cells, string keys, string fault) =>
        Assert.Contains(fault, Trade(type, headers, cells, keys).Faults);

    [Fact]
    public void A_trade_on_another_series_than_the_one_in_the_index_s_name_is_not_taken_for_it() =>
        Trade("indexcds", "index,series", "HY.41,40", "")
            .AssertIs("trades", "[{ 'id': 'a', 'type': 'indexcds', 'index': 'HY.41.40', 'maturity': '2028-12-20' }]");

    [Fact]
    public void A_trade_on_another_series_than_the_quoted_one_is_refused()
    {
        using var folder = new ScratchFolder();
        folder.Write("quotes.csv", "index,series,maturity,spreadBp\nIG,42,2029-06-20,55\n");
        folder.Write("trades.csv", "id,type,index,series,maturity\nold,indexCds,IG,35,2025-12-20\n");
        folder.Write("job.json", """
            { "valuationDate": "2024-04-10", "discount": { "rate": 0.04 }, "trades": { "file": "trades.csv" },
              "indices": [ { "id": "IG", "couponBp": 100, "quotes": { "file": "quotes.csv" } } ] }
            """);

        var refusal = Assert.Throws<Syntax.InvalidJobException>(() => Reading.JobFile.Load(folder["job.json"]));

        Assert.Contains("unknown index \"IG.35\"", refusal.Message);
    }

    [Theory]
    [InlineData("", "", "")]
    [InlineData("", Indices, "")]
    [InlineData("'columns': { 'index': 'index' }", "", "'tags': { 'index': '0' }")]
    public void A_column_called_index_is_no_key_of_other_trades(string keys, string rest, string members) =>
        InlinedJob.Of("trades", "index,id,type,issuer,maturity\n0,a,cds,BP,5Y", keys, rest)
            .AssertIs("trades", $"[{{ 'id': 'a', 'type': 'cds', 'issuer': 'BP', 'maturity': '5Y', {members} }}]");

    private static InlinedJob Trade(string type, string headers, string cells, string keys) =>
        InlinedJob.Of("trades", $"id,type,maturity,{headers}\na,{type},2028-12-20,{cells}", keys, Indices);
}
