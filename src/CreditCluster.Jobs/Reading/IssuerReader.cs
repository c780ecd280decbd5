using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Jobs.Reading;

internal static class IssuerReader
{
    private const double DefaultRecovery = 0.4;

    private static readonly Bounds Hazard = new(0, 1e4);

    /// <returns>Every issuer that has an id, for trades to refer to. One whose model could not be read is null.</returns>
    public static OrderedDictionary<string, Issuer?> Read(Value? list, ModelReader models)
    {
        var ids = new Ids("issuer");
        OrderedDictionary<string, Issuer?> issuers = [];
        foreach (var fields in (list?.Items(Limits.Issuers) ?? []).Select(item => item.Fields()).OfType<Fields>())
        {
            var id = ids.Read(fields);
            var issuer = Read(id ?? "", fields, models);
            fields.Finish();
            if (id is not null)
                issuers.Add(id, issuer);
        }

        return issuers;
    }

    private static Issuer? Read(string id, Fields fields, ModelReader models)
    {
        var recovery = fields.Number("recovery", Bounds.Recovery, DefaultRecovery);
        var quotes = fields.Optional("quotes");
        var hazard = fields.Optional("hazard");
        if (quotes is not null && hazard is not null)
            hazard.Report("give either \"quotes\" or \"hazard\", not both");

        if (quotes is not null && recovery == 1)
            fields.Optional("recovery")!.Report("must be below 1 with quotes: where nothing is lost, spreads say nothing about default");

        var swaps = ReadQuotes(quotes);
        var steps = hazard?.Steps(Hazard);
        return models.For(fields, hasCurve: quotes is not null || hazard is not null) is var (model, parameters)
            ? new Issuer(id, recovery, swaps, steps, model, parameters)
            : null;
    }

    private static CdsQuote[] ReadQuotes(Value? list)
    {
        List<CdsQuote> quotes = [];
        foreach (var fields in (list?.Items(Limits.Quotes) ?? []).Select(item => item.Fields()).OfType<Fields>())
        {
            var maturity = fields.Required("maturity")?.Years(Bounds.FutureTime) ?? double.NaN;
            var spread = fields.Number("spreadBp", Bounds.BasisPoints) * BasisPoints.One;
            fields.Finish();
            if (quotes.Exists(quote => quote.Terms.Maturity == maturity))
                fields.Self.Report($"there is another quote for maturity {maturity:G}");

            quotes.Add(new CdsQuote(new TextbookTerms(0, maturity), spread));
        }

        return [.. quotes];
    }
}
