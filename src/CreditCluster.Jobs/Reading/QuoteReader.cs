using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Jobs.Reading;

internal static class QuoteReader
{
    private static readonly Bounds Points = new(-100, 100, Hint: "it is in points: 2.5 for 2.5% of the notional");

    /// <returns>In order of maturity, and without those whose spread is <c>null</c>.</returns>
    public static CdsQuote[] Read(Value? list)
    {
        List<CdsQuote> quotes = [];
        foreach (var fields in list?.Objects(Limits.Quotes) ?? [])
        {
            var quote = Read(fields);
            fields.Finish();
            if (quote is null)
                continue;

            if (quotes.Find(other => other.Terms.Maturity == quote.Terms.Maturity) is { } same)
                fields.Self.Report($"there is another quote for maturity {Spelling.Plain(same.Name)}");

            quotes.Add(quote);
        }

        return [.. quotes.OrderBy(quote => quote.Terms.Maturity)];
    }

    private static CdsQuote? Read(Fields quote)
    {
        var maturity = quote.Required("maturity");
        var terms = TermsReader.Read(maturity, start: null, Bounds.Time, premium: null);
        var name = maturity?.Node switch
        {
            TextNode text => text.Text,
            NumberNode number => number.Text,
            _ => "",
        };

        var spread = quote.Optional("spreadBp");
        if ((quote.Optional("couponBp") ?? quote.Optional("upfrontPercent")) is null)
        {
            return spread?.Node is WordNode { Word: "null" }
                ? null
                : new CdsQuote(terms, quote.Number("spreadBp", Bounds.BasisPoints) * BasisPoints.One) { Name = name };
        }

        spread?.Report("give either \"spreadBp\", or \"couponBp\" with \"upfrontPercent\"");
        var coupon = quote.Number("couponBp", Bounds.BasisPoints) * BasisPoints.One;
        return new CdsQuote(terms, coupon, quote.Number("upfrontPercent", Points) / 100) { Name = name };
    }
}
