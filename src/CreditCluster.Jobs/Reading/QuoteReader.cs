using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads an issuer's CDS quotes and CDS option quotes.</summary>
internal static class QuoteReader
{
    public static readonly Bounds UpfrontPoints =
        new(-100, 100, Hint: "it is in points: 2.5 for 2.5% of the notional");

    public static readonly Bounds Price = new(0, 200, Hint: "it is 100 less the upfront in points");

    /// <summary>
    /// Reads CDS quotes in order of maturity. Those that have matured, or whose spread is <c>null</c>, are left out.
    /// </summary>
    public static CdsQuote[] ReadCdsQuotes(Value? list)
    {
        List<CdsQuote> quotes = [];
        foreach (var fields in list?.Objects(Limits.Quotes) ?? [])
        {
            var hasExpired = DropIfExpired(fields, "maturity", "the quote of maturity");
            var quote = ReadCdsQuote(fields);
            fields.Finish();
            if (quote is null || hasExpired)
                continue;

            if (quotes.Find(other => other.Schedule.Maturity == quote.Schedule.Maturity) is { } duplicate)
                fields.Self.Report($"there is another quote for maturity {Spelling.Sanitise(duplicate.Name)}");

            quotes.Add(quote);
        }

        return [.. quotes.OrderBy(quote => quote.Schedule.Maturity)];
    }

    public static OptionQuote[] ReadOptionQuotes(Value? list)
    {
        List<OptionQuote> quotes = [];
        foreach (var fields in list?.ObjectsOrEmpty(Limits.Quotes) ?? [])
        {
            var hasExpired = DropIfExpired(fields, "expiry", "the option quote of expiry");
            var quote = ReadOptionQuote(fields);
            if (!hasExpired)
                quotes.Add(quote);
        }

        return [.. quotes];
    }

    /// <summary>Reads the schedule of a quoted CDS, which starts today and pays quarterly.</summary>
    public static CdsSchedule ReadSchedule(Value? maturity) =>
        CdsScheduleReader.Read(maturity, start: null, Bounds.Time, premium: null);

    /// <summary>The name of a quote: its maturity as it is written.</summary>
    public static string NameOf(Value? maturity) => maturity?.Node switch
    {
        TextNode text => text.Text,
        NumberNode number => number.Text,
        _ => "",
    };

    private static OptionQuote ReadOptionQuote(Fields fields)
    {
        var maturity = fields.Required("maturity");
        var expiry = fields.Required("expiry");
        var quote = new OptionQuote(
            CdsScheduleReader.Read(maturity, expiry, Bounds.FutureTime, premium: null),
            OptionReader.ReadStrike(fields, Bounds.BasisPoints with { ExcludesMin = true }),
            fields.Number("impliedVol", Bounds.Volatility with { ExcludesMin = true }));
        fields.Finish();
        return quote;
    }

    /// <summary>True, after a warning, if the quote's date under <paramref name="key"/> is today or earlier.</summary>
    public static bool DropIfExpired(Fields quote, string key, string description)
    {
        if (quote.Optional(key) is not { } value || value.AsTenor() is not null)
            return false;
        if (value.AsDate() is not { } end || !(end <= value.Today))
            return false;

        value.Warn(ExpiredTrade.WarningCode, $"{description} {DateText.Iso(end)} has run out, and is dropped");
        Expiry.ReadAsOfDayBefore(quote, end);
        return true;
    }

    /// <summary>
    /// Reads a par spread, or a coupon with an upfront, a price or a quoted spread. Null if the spread is <c>null</c>.
    /// </summary>
    private static CdsQuote? ReadCdsQuote(Fields fields)
    {
        var maturity = fields.Required("maturity");
        var schedule = ReadSchedule(maturity);
        var name = NameOf(maturity);
        var parSpread = fields.Optional("spreadBp");
        var coupon = fields.Optional("couponBp");
        var upfront = fields.Optional("upfrontPercent");
        var price = fields.Optional("price");
        var quotedSpread = fields.Optional("quotedSpreadBp");
        if ((coupon ?? upfront ?? price ?? quotedSpread) is null)
        {
            return IsNull(parSpread)
                ? null
                : new CdsQuote(schedule, ReadSpread(fields, "spreadBp")) { Name = name };
        }

        var surplus = parSpread ?? new[] { upfront, price, quotedSpread }.OfType<Value>().ElementAtOrDefault(1);
        surplus?.Report(
            "give either \"spreadBp\", or \"couponBp\" with \"upfrontPercent\", \"price\" or \"quotedSpreadBp\"");

        var quote = new CdsQuote(schedule, ReadSpread(fields, "couponBp")) { Name = name };
        if (quotedSpread is not null)
            return IsNull(quotedSpread) ? null : quote with { QuotedSpread = ReadSpread(fields, "quotedSpreadBp") };

        var points = price is null ? fields.Number("upfrontPercent", UpfrontPoints) : 100 - price.Number(Price);
        return quote with { Upfront = points / 100 };
    }

    private static bool IsNull(Value? spread) => spread?.Accept("null") is LiteralNode { Text: "null" };

    private static double ReadSpread(Fields fields, string key) =>
        fields.Number(key, Bounds.BasisPoints) * BasisPoints.One;
}
