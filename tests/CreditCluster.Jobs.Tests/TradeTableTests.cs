using CreditCluster.Jobs.Syntax;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

public class TradeTableTests
{
    private const string Head = "id,type,issuer,maturity,";
    private const string Swap = "a,cds,BP,5Y,";

    [Theory]
    [InlineData("Protection", "Sold", "", "'side': 'seller'")]
    [InlineData("B/S", "B", "", "'side': 'buyer'")]
    [InlineData("Pay/Rec Fixed", "Rec", "", "'side': 'seller'")]
    [InlineData("Direction", "Long risk", "", "'side': 'seller'")]
    [InlineData("Protection", "Short", "", "'side': 'seller'")]
    [InlineData("L/S", "S", "'columns': { 'side': 'l/s' }, 'long': 'risk'", "'side': 'buyer'")]
    [InlineData("Long/Short Risk", "S", "", "'side': 'buyer'")]
    [InlineData("Notional USDmm", "7", "", "'notional': 7000000, 'currency': 'USD'")]
    [InlineData("Valuation Date,Next Coupon", "2024-03-13,2024-03-20", "", "")]
    [InlineData("Fixed Rate", "5%", "", "'couponBp': 500")]
    [InlineData("Deal Spread (bp)", "100", "", "'couponBp': 100")]
    [InlineData("Pays", "100", "'columns': { 'couponBp': 'Pays' }", "'couponBp': 100")]
    [InlineData("Face Amount", "2500000", "", "'notional': 2500000")]
    [InlineData("Notional (mm)", "2.5", "", "'notional': 2500000")]
    [InlineData("NotionalUSD", "7", "", "'notional': 7, 'currency': 'USD'")]
    [InlineData("Size ('000)", "7", "'columns': { 'notional': 'Size (000)' }", "'notional': 7000")]
    [InlineData("Trade Date,Ccy", "11-Apr-23,eur", "", "'tradeDate': '2023-04-11', 'currency': 'EUR'")]
    [InlineData("Frequency", "6M", "", "'premium': 'semiannual'")]
    [InlineData("Cpty Side,Protection Type,Market Spread", "Buy,Senior,100", "'columns': { 'side': null }", "")]
    [InlineData("As Of,MTM,Trader", "2024-03-14,250000,Ann", "", "")]
    [InlineData("Desk,Region", "Flow,EU", "'columns': { 'book': ['Desk', 'Region'] }", "'tags': { 'book': 'Flow.EU' }")]
    public void A_column_is_read_where_its_meaning_is_plain_or_given(string headers, string cells, string keys, string members) =>
        InlinedJob.Of("trades", $"{Head}{headers}\n{Swap}{cells}", keys)
            .AssertIs("trades", $"[{{ 'id': 'a', 'type': 'cds', 'issuer': 'BP', 'maturity': '5Y', {members} }}]");

    [Fact]
    public void A_basket_swap_s_coupon_is_read_under_a_blotter_s_header()
    {
        using var folder = new ScratchFolder();
        folder.Write("trades.csv", "id,type,maturity,n,Fixed Rate\nfirst,nthToDefault,5,1,5%\n");
        folder.Write("job.json", """
            { "discount": { "rate": 0.03 }, "issuers": [ { "id": "A", "hazard": 0.02, "copies": 2 } ],
              "model": { "type": "gaussianCopula", "correlation": 0.3 }, "trades": { "file": "trades.csv" } }
            """);

        var job = Reading.JobFile.Load(folder["job.json"]);

        Assert.Contains("\"couponBp\":500", System.Text.Encoding.UTF8.GetString(job.Blob.Bytes.Span));
    }

    [Theory]
    [InlineData("Long/Short", "Long", "side")]
    [InlineData("Pay/Rec", "Pay", "side")]
    [InlineData("Way", "Sell", "side")]
    [InlineData("Position", "Sell CDS", "side")]
    [InlineData("K/V", "Verkauf", "side")]
    [InlineData("Spread", "92", "coupon")]
    [InlineData("Pays", "5%", "coupon")]
    [InlineData("Terms", "500", "coupon")]
    [InlineData("Quantity", "10", "notional")]
    [InlineData("Size", "10mm", "notional")]
    [InlineData("Betrag", "5000000", "notional")]
    [InlineData("Face,Notional Amount", "5,6", "notional")]
    [InlineData("Booked", "2023-04-11", "tradeDate")]
    [InlineData("Eff Dt", "2025-03-20", "start")]
    public void A_column_that_may_be_a_key_is_refused_with_its_name(string headers, string cells, string key)
    {
        var dated = key == "start" ? "a,cds,BP,2029-06-20," : Swap;
        var table = $"{Head}{headers}\n{dated}{cells}";

        var refusal = InlinedJob.Of("trades", table).Refusal;

        Assert.Contains($"\"columns\": {{ \"{key}\": \"{headers.Split(',')[0]}\" }}", refusal);
        Assert.DoesNotContain(key, InlinedJob.Of("trades", table, $"'columns': {{ '{key}': null }}").Json("trades"));
    }

    [Theory]
    [InlineData(Head + "side\n" + Swap + "Long", "", "give \"long\" beside \"file\"")]
    [InlineData(Head + "Notional (M)\n" + Swap + "5", "'columns': { 'notional': 'Notional (M)' }", "thousands or in millions")]
    [InlineData(Head + "Size\n" + Swap + "5", "'columns': { 'notinal': 'Size' }", "did you mean \"notional\"?")]
    [InlineData(Head + "Size\n" + Swap + "5", "'columns': { 'notional': 'Sise' }", "has no such column; it has \"id\"")]
    [InlineData(Head + "expiry,Put/Call\na,cdsOption,BP,5Y,1Y,Put", "", "\"Put/Call\" may be the right")]
    [InlineData("Blotter\nRef;Kind;Ends\na;cds;5Y", "", "This row has \"Ref\", \"Kind\", \"Ends\"; \"columns\"")]
    [InlineData(Head + "Risk\n" + Swap + "Buy", "'columns': { 'side': 'Risk' }", "can be either side")]
    [InlineData(Head + "Protection\n" + Swap + "Receive", "", "can be either side")]
    [InlineData(Head + "MEUR\n" + Swap + "5", "'columns': { 'notional': 'MEUR' }", "thousands or in millions")]
    public void What_is_not_plain_is_refused(string table, string keys, string message) =>
        Assert.Contains(message, InlinedJob.Of("trades", table, keys).Refusal);

    [Fact]
    public void A_tag_is_spelt_as_totals_spells_it_and_built_in_groups_are_no_tags() => InlinedJob
        .Of("trades", Head + "BOOK\n" + Swap + "Flow", rest: "'totals': { 'by': ['book', 'type', 'issuer'] }")
        .AssertIs("trades", "[{ 'id': 'a', 'type': 'cds', 'issuer': 'BP', 'maturity': '5Y', 'tags': { 'book': 'Flow' } }]");

    [Fact]
    public void Totals_and_empty_cells_are_warned_of_with_their_lines()
    {
        var job = InlinedJob.Of("trades", Head + "side,coupon,notional\nTotal,cds,Total,5Y,,,5\n,,BP Total,,,,5\n,,,,,,5");

        job.AssertIs("trades", "[{ 'id': 'Total', 'type': 'cds', 'issuer': 'Total', 'maturity': '5Y', 'notional': 5 }]");
        Assert.All(
            ["line 3, column 3: the row", "line 4, column 7: the row", "line 2, column 5: this side", "line 2, column 6: this coupon"],
            text => Assert.Contains(job.Notes, note => note.Contains(text)));
    }

    [Theory]
    [InlineData("side,notional\n" + Swap + "Sell,-5", "negative and the trade is sold")]
    [InlineData("coupon\na,bond,BP,5Y,0.875", "is read as a decimal")]
    [InlineData("Trade Date\na,bond,BP,5Y,2022-01-10", "counts from the valuation date")]
    public void A_reading_that_may_surprise_is_warned_of(string rest, string text) =>
        Assert.Contains(text, Assert.Single(InlinedJob.Of("trades", Head + rest).Notes));

    [Theory]
    [InlineData("Recovery")]
    [InlineData("RR")]
    public void A_column_of_recoveries_is_refused_where_the_default_would_replace_it(string header)
    {
        InlinedJob Job(string keys, string issuer) =>
            InlinedJob.Of("trades", $"{Head}{header}\n{Swap}0.3", keys, $"'issuers': [{{ 'id': 'BP', {issuer} }}]");

        Assert.Contains($"\"{header}\" is not read", Job("", "").Refusal);
        Assert.DoesNotContain("recovery", Job("", "'recovery': 0.3").Json("trades"));
        Assert.DoesNotContain("recovery", Job("'columns': { 'recovery': null }", "").Json("trades"));
    }

    [Fact]
    public void A_fault_of_one_row_stays_with_its_trade()
    {
        var job = InlinedJob.Of("trades", Head + "notional,coupon\n" + Swap + "#REF!,1%\nb,cds,BP,5Y,1,000,1%");

        var trades = ((ListNode)job.Part("trades")).Items;

        Assert.Equal("\"#REF!\" is not a number", Assert.IsType<UnreadableNode>(trades[0].At("notional")).Cause);
        Assert.Contains("beyond the header", Assert.Single(((ObjectNode)trades[1]).Defects).Cause);
    }

    [Fact]
    public void The_order_of_columns_changes_no_value()
    {
        string[] headers = ["Trade ID", "Product", "Obligor", "Tenor", "Fixed Rate", "Protection", "Face", "Deal Date", "Ccy", "Note"];
        string[] cells = ["a", "CDS", "BP", "5Y", "1%", "Bought", "9", "2023-04-11", "USD", "x"];
        const string Expected = """
            [{ 'id': 'a', 'type': 'cds', 'issuer': 'BP', 'maturity': '5Y', 'couponBp': 100, 'side': 'buyer', 'notional': 9,
               'tradeDate': '2023-04-11', 'currency': 'USD' }]
            """;

        Gen.Int[0, 1000].Array[headers.Length].ForAll(50, ranks =>
        {
            string Line(string[] row) => string.Join(',', row.Index().OrderBy(each => ranks[each.Index]).Select(each => each.Item));

            InlinedJob.Of("trades", $"{Line(headers)}\n{Line(cells)}").AssertIs("trades", Expected);
        });
    }
}
