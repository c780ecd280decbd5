using System.Text;
using System.Text.Json.Nodes;
using CreditCluster.Jobs.Schema;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Issuers;

namespace CreditCluster.Jobs.Tests;

public class IssuerTableTests
{
    private const string Par = "'spreadBp': 150";
    private const string Quoted = "'quotedSpreadBp': 150, 'couponBp': 500";
    private const string Price = "'price': 97.5, 'couponBp': 500";
    private const string Coupon = "'couponBp': 500";
    private const string Tenor = "'tenor': '5Y'";
    private const string Quotes = "'quotes': [{ 'maturity': '5Y', 'spreadBp': 150 }]";

    [Theory]
    [InlineData("ticker,tenor,quoted spread\na,5Y,150", Coupon, Quoted)]
    [InlineData("ticker,tenor,ConvSpread,coupon\na,5Y,150,500", "", Quoted)]
    [InlineData("ticker,tenor,ParSpread,ConvSpread,coupon\na,5Y,150,151,500", "", Par)]
    [InlineData("ticker,tenor,spread,price\na,5Y,150,97.5", "", Par)]
    [InlineData("ticker,tenor,quote,quote type,coupon\na,5Y,97.5,Price,500", "", Price)]
    [InlineData("ticker,5Y Quoted Spread,coupon\na,150,500", "", Quoted)]
    [InlineData("ticker,Price5Y\na,97.5", Coupon, Price)]
    [InlineData("ticker,5Y\na,150", Coupon, Quoted)]
    [InlineData("tenor,a\n5Y,97.5", Coupon + ", 'quoteType': 'price'", Price)]
    [InlineData("tenor,a (quoted spread)\n5Y,150\ncoupon,500", "", Quoted)]
    [InlineData("tenor,spread\n5Y,150", "", Par)]
    [InlineData("a,tenor\n150,5Y", "", Par)]
    [InlineData("1Y,5Y\n,150", "", Par)]
    [InlineData("Date,a\n2024-03-13,140\n14/03/2024,150", Tenor, Par)]
    [InlineData("date,ticker,spread\n2024-03-13,a,140\n2024-03-14,a,150", Tenor, Par)]
    [InlineData("ticker,2024-03-13,2024-03-14\na,140,150", Tenor, Par)]
    [InlineData("Credit,Pillar,Level\na,5Y,150", "'columns': { 'id': 'Credit', 'tenor': 'Pillar', 'spread': 'Level' }", Par)]
    [InlineData("ticker,tenor,spread\na,5Y,150\nTotal,,150", "", Par)]
    [InlineData("ticker,5Y\na,150\na Total,150\nAverage,150", "", Par)]
    [InlineData("Spreads quoted in bp\nticker,5Y\na,150", "", Par)]
    [InlineData("Par spreads\nticker,5Y\na,150", Coupon, Par)]
    [InlineData("Upfronts\nticker,5Y\na,2%", Coupon, "'upfrontPercent': 2, " + Coupon)]
    public void Each_layout_gives_the_quote_that_it_holds(string table, string keys, string quote) =>
        InlinedJob.Of("issuers", table, $"'unit': 'bp', {keys}")
            .AssertIs("issuers", $"[{{ 'id': 'a', 'quotes': [{{ 'maturity': '5Y', {quote} }}] }}]");

    [Theory]
    [InlineData("ticker,tenor,quoted spread\na,5Y,150", "", "give \"couponBp\"")]
    [InlineData("Quoted spreads\nticker,5Y\na,150", "", "give \"couponBp\"")]
    [InlineData("Price,a\n5Y,97", "", "give \"couponBp\"")]
    [InlineData("Date,a,b\n2024-03-13,140,1\n2024-03-14,150,1", "", "a history, and no curve: give its \"tenor\"")]
    [InlineData("Date,a\n2024-03-13,140", Tenor, "no quote is of the valuation date")]
    [InlineData("ticker,5Y\na,150", Tenor, "has its own")]
    [InlineData("Credit,tenor,spread\nBP,5Y,150", "", "\"Credit\" may be the id")]
    [InlineData("ticker,5Y,LGD\na,150,0.6", "", "\"LGD\" may be the recovery")]
    [InlineData("ticker,5Y,Assumption\na,150,25%", "", "\"Assumption\" may be the recovery")]
    [InlineData("ticker,5Y,Status\na,150,Defaulted", "", "\"Status\" may be the defaulted")]
    [InlineData("ticker,5Y,Denomination\na,150,EUR", "'currency': 'USD'", "\"Denomination\" may be the currency")]
    [InlineData("ticker,5Y,Vol\na,150,0.5", "'model': { 'type': 'black' }", "\"Vol\" may be the volatility")]
    [InlineData("ticker,5Y price,Std Coupon\na,97,100", Coupon, "\"Std Coupon\" may be the coupon")]
    [InlineData("ticker,Term,Unit,spread\na,6,M,150", "", "\"Unit\" may be the unit of \"Term\"")]
    public void What_is_not_plain_is_refused(string table, string keys, string message) =>
        Assert.Contains(message, InlinedJob.Of("issuers", table, $"'unit': 'bp', {keys}").Refusal);

    [Fact]
    public void Further_columns_give_the_issuers_other_keys() => InlinedJob
        .Of(
            "issuers",
            "Ticker,Tier,5Y,Ccy,Defaulted,Volatility %\nA,SNR,150bp,EUR,no,55\nA,SUB,,,yes,",
            "'columns': { 'id': ['Ticker', 'Tier'] }, 'currency': 'USD'",
            "'model': { 'type': 'black' }")
        .AssertIs("issuers", $$"""
            [{ 'id': 'A.SNR', {{Quotes}}, 'currency': 'EUR', 'parameters': { 'volatility': 0.55 } },
             { 'id': 'A.SUB', 'currency': 'USD', 'defaulted': true }]
            """);

    [Fact]
    public void A_company_called_Total_is_an_issuer() =>
        Assert.Contains("TOTAL", InlinedJob.Of("issuers", "ticker,5Y,rr\nBP,9bp,0.4\nENI,8bp,0.4\nTOTAL,7bp,0.4").Json("issuers"));

    [Theory]
    [InlineData("{ 'file': 'a.csv', 'parameters': { 'file': 'b.csv' }, 'optionQuotes': { 'file': 'c.csv' } }")]
    [InlineData("[{ 'id': 'A', " + Quotes + ", 'parameters': { 'file': 'b.csv' }, 'optionQuotes': { 'file': 'c.csv' } }]")]
    public void Parameters_and_option_quotes_come_from_tables_of_their_own(string issuers)
    {
        string[] files =
        [
            "ticker,5Y\nA,150bp",
            "issuer,Mean Reversion,volatility\nB,1,1\nA,0.4,14%",
            "issuer,expiry,maturity,strike (bp),implied vol\nA,1Y,5Y,120,55%",
        ];

        new InlinedJob($"'model': {{ 'type': 'jcir' }}, 'issuers': {issuers}", [.. files.Select(Encoding.UTF8.GetBytes)])
            .AssertIs("issuers", $$"""
                [{ 'id': 'A', {{Quotes}}, 'parameters': { 'meanReversion': 0.4, 'volatility': 0.14 },
                   'optionQuotes': [{ 'expiry': '1Y', 'maturity': '5Y', 'strikeBp': 120, 'impliedVol': 0.55 }] }]
                """);
    }

    [Fact]
    public void A_fault_of_one_row_stays_with_its_issuer()
    {
        var job = InlinedJob.Of("issuers", "ticker,5Y,weight\nA,1,1\nA,2,1\nB,1,\nC,1,1,1\nD,1,1", "'unit': 'bp'");

        Assert.Equal([1, 1, 1, 0], ((ListNode)job.Part("issuers")).Items.Select(issuer => ((ObjectNode)issuer).Defects.Length));
    }

    [Fact]
    public void Every_parameter_of_every_model_has_a_column()
    {
        var rules = JsonNode.Parse(JobSchema.Text())["allOf"].AsArray();

        Assert.All(rules, rule =>
        {
            var type = rule["if"]["properties"]["model"]["properties"]["type"]["const"].ToString();
            var keys = rule["then"]["properties"]["issuers"]["items"]["else"]["properties"]["parameters"]["else"]["properties"].AsObject();
            var model = new ObjectNode(default, [Nodes.MemberOf("type", new TextNode(default, type))]);
            Assert.Equal(
                keys.Select(key => key.Key).Except(["jumpSizes"]).Order(), ModelColumns.Of(model).Select(column => column.Key).Order());
        });
    }
}
