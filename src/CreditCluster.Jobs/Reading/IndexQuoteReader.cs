using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads the quotes of an index, of its options and of its tranches.</summary>
internal static class IndexQuoteReader
{
    private static readonly Bounds PositiveSpread = Bounds.BasisPoints with { ExcludesMin = true };

    /// <summary>A price this low is far more likely a share of par than an index that has lost nearly all.</summary>
    private static readonly Bounds Price = QuoteReader.Price with { Min = 2 };

    /// <summary>Reads the index's quotes in order of maturity, without those that have matured.</summary>
    public static CdsQuote[] ReadQuotes(Value? list, double coupon)
    {
        List<CdsQuote> quotes = [];
        foreach (var (fields, isLive) in Live(list, "maturity", "the quote of maturity"))
        {
            var maturity = fields.Required("maturity");
            var schedule = QuoteReader.ReadSchedule(maturity);
            var quote = new CdsQuote(schedule, coupon) { Name = QuoteReader.NameOf(maturity) };
            var (isPrice, level) = ReadSpreadOrPrice(fields, "spreadBp", "price");
            fields.Finish();
            if (!isLive)
                continue;
            if (quotes.Find(other => other.Schedule.Maturity == quote.Schedule.Maturity) is { } duplicate)
                fields.Self.Report($"there is another quote for maturity {Spelling.Sanitise(duplicate.Name)}");

            quotes.Add(isPrice ? quote with { Upfront = (100 - level) / 100 } : quote with { QuotedSpread = level });
        }

        return [.. quotes.OrderBy(quote => quote.Schedule.Maturity)];
    }

    /// <summary>Reads <c>strikeBp</c> or <c>strikePrice</c>.</summary>
    public static IndexStrike ReadStrike(Fields option)
    {
        var (isPrice, level) = ReadSpreadOrPrice(option, "strikeBp", "strikePrice");
        return new IndexStrike(level, isPrice);
    }

    public static IndexOptionQuote[] ReadOptionQuotes(Value? list)
    {
        List<IndexOptionQuote> quotes = [];
        HashSet<(double, double, IndexStrike)> quoted = [];
        foreach (var (fields, isLive) in Live(list, "expiry", "the option quote of expiry", Limits.IndexOptionQuotes))
        {
            var problemsBefore = fields.Self.Problems.Count;
            var maturity = fields.Required("maturity");
            var quote = new IndexOptionQuote(
                CdsScheduleReader.Read(maturity, fields.Required("expiry"), Bounds.FutureTime, premium: null),
                ReadStrike(fields),
                fields.Number("impliedVol", Bounds.Volatility with { ExcludesMin = true }));
            fields.Finish();
            if (!isLive || fields.Self.Problems.Count > problemsBefore)
                continue;

            if (!quoted.Add((quote.Underlying.Start, quote.Underlying.Maturity, quote.Strike)))
                fields.Self.Report("there is another quote for this expiry, maturity and strike");
            else if (quotes.Count > 0 && quotes[0].Strike.IsPrice != quote.Strike.IsPrice)
                fields.Self.Report("an index's option quotes must all be struck by spread, or all by price");

            quotes.Add(quote);
        }

        return [.. quotes];
    }

    /// <summary>Reads tranche quotes of one maturity that adjoin from 0, and puts them in order.</summary>
    public static TrancheQuote[] ReadTrancheQuotes(Value? list)
    {
        var problemsBefore = list?.Problems.Count;
        var quotes = (list?.Objects(Limits.Quotes) ?? [])
            .Select(fields => (Quote: ReadTrancheQuote(fields), Source: fields))
            .OrderBy(each => each.Quote.Attachment)
            .ToList();
        var reached = 0.0;
        foreach (var (quote, source) in quotes.TakeWhile(_ => list!.Problems.Count == problemsBefore))
        {
            var fault = quote.Attachment > reached ? "leaves a gap" : "overlaps the tranche below";
            if (quote.Schedule.Maturity != quotes[0].Quote.Schedule.Maturity)
                source.Optional("maturity")!.Report("all must have one maturity, for one base correlation curve");
            else if (quote.Attachment != reached)
                source.Optional("attachment")!.Report($"{quote.Attachment:G} {fault}: it must attach at {reached:G}");

            reached = quote.Detachment;
        }

        return [.. quotes.Select(each => each.Quote)];
    }

    public static BaseCorrelations? ReadBaseCorrelations(Value? list)
    {
        var problemsBefore = list?.Problems.Count;
        SortedList<double, double> points = [];
        foreach (var item in list?.Items(Limits.Quotes) ?? [])
        {
            if (item.Pair("[detachment, correlation]") is not var (detachment, correlation))
                continue;

            var level = detachment.Number(BasketReader.TranchePoint);
            if (!points.TryAdd(level, correlation.Number(Bounds.Correlation)) && !double.IsNaN(level))
                detachment.Report($"{detachment.Display} is given twice");
        }

        return list is not null && list.Problems.Count == problemsBefore
            ? new BaseCorrelations([.. points.Select(point => (point.Key, point.Value))])
            : null;
    }

    /// <summary>The objects of a list, each with whether its date under a key is still to come.</summary>
    private static IEnumerable<(Fields Item, bool IsLive)> Live(
        Value? list, string key, string description, int maxItems = Limits.Quotes) =>
        from fields in list?.Objects(maxItems) ?? []
        select (fields, !QuoteReader.DropIfExpired(fields, key, description));

    /// <summary>Reads one of two keys: a spread, which is returned as a decimal, or a price.</summary>
    private static (bool IsPrice, double Level) ReadSpreadOrPrice(Fields fields, string spreadKey, string priceKey)
    {
        var spread = fields.Optional(spreadKey);
        var price = fields.Optional(priceKey);
        if (spread is not null)
        {
            price?.Report($"give either \"{spreadKey}\" or \"{priceKey}\", not both");
            return (false, spread.Number(PositiveSpread) * BasisPoints.One);
        }

        if (price is null)
            fields.MarkMissing(spreadKey, $"\"{spreadKey}\" is missing, or \"{priceKey}\" in its place");

        return (true, price?.Number(Price) ?? double.NaN);
    }

    private static TrancheQuote ReadTrancheQuote(Fields fields)
    {
        var schedule = QuoteReader.ReadSchedule(fields.Required("maturity"));
        var (attachment, detachment) = BasketReader.ReadTranchePoints(fields);
        var spread = fields.Optional("spreadBp");
        var coupon = fields.Optional("couponBp");
        var upfront = fields.Optional("upfrontPercent");
        if ((spread is null) != (coupon is not null) || (spread is null) != (upfront is not null))
            fields.MarkMissing("spreadBp", "give either \"spreadBp\", or \"couponBp\" with \"upfrontPercent\"");

        var premium = (spread ?? coupon)?.Number(Bounds.BasisPoints) ?? double.NaN;
        var points = upfront?.Number(QuoteReader.UpfrontPoints) ?? 0;
        fields.Finish();
        return new TrancheQuote(schedule, attachment, detachment, premium * BasisPoints.One, points / 100);
    }
}
