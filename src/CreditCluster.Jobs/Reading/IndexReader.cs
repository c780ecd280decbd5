using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a job's <c>indices</c>.</summary>
/// <param name="issuers">The job's issuers by id, with the invalid ones last and null.</param>
/// <param name="calibration">The job's calibration; null if it has none.</param>
internal sealed class IndexReader(
    OrderedDictionary<string, Issuer?> issuers, DiscountCurves curves, CalibrationSettings? calibration)
{
    private static readonly Bounds ConventionalRecovery = Bounds.Recovery with { Max = 0.999 };

    private readonly IssuerSets issuerSets = new(issuers);
    private readonly IdRegistry ids = new("index");

    private enum ModelType
    {
        Pedersen,
        BlackPrice,
        Jcir,
    }

    /// <summary>The indices by id. An invalid one is null, so that its trades are not refused as well.</summary>
    public OrderedDictionary<string, CreditIndex?> Read(Value? list)
    {
        OrderedDictionary<string, CreditIndex?> byId = [];
        foreach (var item in list?.Items(Limits.Indices) ?? [])
        {
            var problemsBefore = item.Problems.Count;
            item.Entry = new Entry("index") { IsSkippable = false };
            if (item.Fields() is not { } fields)
                continue;

            var id = ids.Read(fields);
            var index = ReadIndex(id ?? "", byId.Count, fields);
            fields.Finish();
            if (id is not null)
                byId.Add(id, item.Problems.Count == problemsBefore ? index : null);
        }

        return byId;
    }

    /// <summary>Reads the past defaults. Without a valuation date, each counts as older than every trade.</summary>
    private static IndexDefault[] ReadDefaults(Value? list)
    {
        List<IndexDefault> defaults = [];
        foreach (var fields in list?.ObjectsOrEmpty(Limits.IndexNames) ?? [])
        {
            var written = fields.Required("date");
            var date = written?.Date();
            var today = fields.Self.Today;
            if (date > today)
                written!.Refuse($"no later than the valuation date, {DateText.Iso(today.Value)}");

            var time = date is { } past && today is { } now ? now.YearsTo(past) : double.NegativeInfinity;
            defaults.Add(new IndexDefault(time, fields.Number("recovery", Bounds.Recovery)));
            fields.Finish();
        }

        return [.. defaults];
    }

    /// <summary>Reads <c>size</c>, which must agree with the constituents and the defaults.</summary>
    private static int? ReadSize(Fields index, int constituents, int defaults)
    {
        var given = index.Optional("size");
        var size = (int?)given?.Whole(1, Limits.IndexNames);
        var counted = constituents + defaults;
        if (constituents > 0 && size is not null && size != counted)
            given!.Refuse($"{counted:N0}, for {constituents:N0} constituents and {defaults:N0} defaults");
        else if (size <= defaults)
            given!.Refuse($"more than the {defaults:N0} that have defaulted");
        else if (given is null && defaults > 0 && !index.Has("constituents"))
            index.MarkMissing("size", "\"size\" is missing: the factor after \"defaults\" needs the number of names");

        return constituents > 0 ? counted : size;
    }

    /// <summary>A price's volatility is a few percent, so one in percent would pass for a decimal.</summary>
    private static void WarnOfHighPriceVolatility(Value index, IndexModel? model, IndexOptionQuote[] quotes)
    {
        const double HighestUsual = 0.5;
        if (model is not LognormalIndexModel { IsOfPrice: true, Volatility: var given })
            return;

        var highest = quotes.Select(quote => quote.ImpliedVol).Append(given ?? 0).Max();
        if (highest > HighestUsual)
            index.Warn("highVolatility", $"its price's volatility of {highest:G} is read as {highest:0%}");
    }

    private CreditIndex ReadIndex(string id, int position, Fields fields)
    {
        var (currency, discount, holidays) = curves.ReadFor(fields);
        if (fields.Self.Calendar is { } calendar)
            fields.Self.Calendar = calendar with { Holidays = holidays };

        var coupon = fields.Number("couponBp", Bounds.BasisPoints) * BasisPoints.One;
        var recovery = fields.Number("recovery", ConventionalRecovery, otherwise: IssuerReader.DefaultRecovery);
        var quotes = IndexQuoteReader.ReadQuotes(fields.Optional("quotes"), coupon);
        var names = ReadConstituents(fields.Optional("constituents"), currency);
        if (!fields.Has("quotes") && !fields.Has("constituents"))
            fields.MarkMissing("quotes", "needs \"quotes\", \"constituents\" or both");

        var defaults = ReadDefaults(fields.Optional("defaults"));
        var size = ReadSize(fields, names.Length, defaults.Length);
        var optionQuotes = IndexQuoteReader.ReadOptionQuotes(fields.Optional("optionQuotes"));
        var trancheQuotes = fields.Optional("trancheQuotes");
        var correlations = fields.Optional("baseCorrelations");
        if (trancheQuotes is not null)
            correlations?.Report("give either \"trancheQuotes\" or \"baseCorrelations\", not both");
        if (!fields.Has("size") && !fields.Has("constituents"))
            (trancheQuotes ?? correlations)?.Report("tranches need the index's \"size\" or its \"constituents\"");

        var inputs = new IndexInputs(discount, coupon, recovery, quotes) { Size = size, Defaults = defaults };
        var model = ReadModel(fields, hasQuotes: optionQuotes.Length > 0);
        WarnOfHighPriceVolatility(fields.Self, model, optionQuotes);
        return new CreditIndex(id, position, inputs, [.. names.Select(name => name.Value).OfType<Issuer>()])
        {
            Currency = currency ?? names.Select(name => name.Value?.Currency).FirstOrDefault(code => code is not null),
            Holidays = holidays,
            Model = model,
            OptionQuotes = optionQuotes,
            TrancheQuotes = IndexQuoteReader.ReadTrancheQuotes(trancheQuotes),
            BaseCorrelations = IndexQuoteReader.ReadBaseCorrelations(correlations),
            SkippedConstituent = Array.Find(names, name => name.Value is null).Key,
        };
    }

    /// <summary>The live names by id. One that is invalid is null.</summary>
    private KeyValuePair<string, Issuer?>[] ReadConstituents(Value? list, string? currency)
    {
        if (list is null)
            return [];

        var isAll = list.Accept("string") is TextNode { Text: IssuerReader.Wildcard };
        var names = Array.ConvertAll(issuerSets.ReadBasket(isAll ? null : list), issuers.GetAt);
        if (issuers.Count == 0)
            list.Report("the job has no \"issuers\" for these to be");
        if (names.Length > Limits.IndexNames)
            list.Report($"{names.Length:N0} names are more than the limit of {Limits.IndexNames:N0}");

        var valid = names.Select(name => name.Value).OfType<Issuer>().ToList();
        var expected = currency ?? valid.Select(name => name.Currency).FirstOrDefault(code => code is not null);
        void Refuse(Predicate<Issuer> isUnfit, string cause)
        {
            if (valid.Find(isUnfit) is { } unfit)
                list.Report($"issuer {Spelling.Quote(unfit.Id)} {cause}");
        }

        Refuse(name => name.HasDefaulted, "has defaulted: list it under \"defaults\", with its date and recovery");
        Refuse(name => !name.IsQuoted && name.Inputs.Hazard is null, "has no \"quotes\" or \"hazard\"");
        Refuse(name => name.Currency is not null && name.Currency != expected, $"is not in the index's {expected}");
        return names;
    }

    private IndexModel? ReadModel(Fields index, bool hasQuotes)
    {
        if (index.Optional("model")?.Fields() is not { } model)
        {
            if (hasQuotes && !index.Has("model"))
                index.MarkMissing("model", "\"model\" is missing: it says which volatility \"optionQuotes\" are of");

            return null;
        }

        if (model.Required("type")?.Choice<ModelType>() is not { } type)
        {
            model.FinishWithUnknownType();
            return null;
        }

        IndexModel read = type == ModelType.Jcir
            ? ReadIntensity(model, index, hasQuotes ? calibration : null)
            : new LognormalIndexModel(ReadVolatility(model, hasQuotes), IsOfPrice: type == ModelType.BlackPrice);
        model.Finish();
        return read;
    }

    private static double? ReadVolatility(Fields model, bool hasQuotes)
    {
        var given = model.Optional("volatility");
        var volatility = given?.Number(Bounds.Volatility);
        if (hasQuotes)
            given?.WarnNoEffect("the index's \"optionQuotes\" replace it");

        return hasQuotes ? null : volatility;
    }

    private static IntensityIndexModel ReadIntensity(Fields model, Fields index, CalibrationSettings? settings)
    {
        var keys = new ModelKeys(model, own: null, index, CurveSource.Hazard, settings?.Fixed);
        var intensity = ModelTypes.Readers["jcir"](keys);
        if (keys.Choices.Length > 0)
            model.Optional("shift")!.Refuse("\"curve\", since an index's intensity is shifted onto its curve");

        return new IntensityIndexModel(intensity, settings);
    }
}
