using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads the keys of each type of trade on an index, and chooses the method that values it.</summary>
/// <param name="indices">The job's indices by id, with the invalid ones null.</param>
/// <param name="requested">The method that the job asks for; null for <c>auto</c>.</param>
internal sealed class IndexTradeReader(
    OrderedDictionary<string, CreditIndex?> indices, PricingMethod? requested, bool hasShortRate)
{
    private static readonly Dictionary<string, Func<Fields, double, IndexContract>> Readers =
        new(StringComparer.OrdinalIgnoreCase)
        {
            ["indexCds"] = (trade, notional) => new IndexCds(ReadSpotSchedule(trade), notional),
            ["indexOption"] = ReadOption,
            ["indexTranche"] = ReadTranche,
        };

    /// <summary>The values of <c>type</c> that make a trade an index's.</summary>
    public static IEnumerable<string> Types => Readers.Keys;

    public bool HasIndices => indices.Count > 0;

    public static bool IsIndexTrade(Node? type) => type is TextNode name && Readers.ContainsKey(name.Text);

    /// <summary>Reads a trade for which <see cref="IsIndexTrade"/> is true.</summary>
    /// <param name="index">Null if the index is unknown or invalid.</param>
    public static IndexContract Read(Fields trade, CreditIndex? index)
    {
        var notional = ContractReader.SignedBySide(trade, ContractReader.ReadNotional(trade));
        var contract = Readers[trade.Required("type")!.Text()!](trade, notional);

        // A blotter has a frequency and a coupon for every swap. Only a tranche can have a coupon of its own.
        if (trade.Choice("premium", PremiumFrequency.Quarterly) != PremiumFrequency.Quarterly)
            trade.Optional("premium")!.Refuse("\"quarterly\", as on every index");

        if (contract is not IndexTranche && trade.Optional("couponBp") is { } written)
        {
            var coupon = written.Number(Bounds.BasisPoints) * BasisPoints.One;
            if (index is not null && coupon != index.Inputs.Coupon && !double.IsNaN(coupon))
                written.Refuse($"that of its index, {index.Inputs.Coupon / BasisPoints.One:G10}");
        }

        return contract;
    }

    /// <summary>Reads a trade's <c>index</c>, which may be left out in a job with only one.</summary>
    /// <returns>Null if the index is unknown or invalid.</returns>
    public CreditIndex? ReadIndex(Fields trade)
    {
        var name = trade.Optional("index");
        if (indices.Count == 0)
        {
            name?.Text();
            trade.Self.Report("the job has no \"indices\" for this trade to be on");
            return null;
        }

        if (name is not null)
            return name.TryLookUp(indices, "index", out var index) ? index : null;
        if (indices.Count > 1)
            trade.MarkMissing("index", "\"index\" is missing, and the job has more than one");

        return indices.Count == 1 ? indices.GetAt(0).Value : null;
    }

    /// <summary>The method for a trade. Only an option on an intensity has more than one.</summary>
    /// <returns>Null, after a report, if the index lacks what the trade needs.</returns>
    public PricingMethod? Choose(Instrument terms, CreditIndex index, Value trade)
    {
        var isIntensityOption = terms is IndexOption && index.Model is IntensityIndexModel;
        var hasClosedForm = !isIntensityOption || IntensityIndexOption.HasClosedForm(index.Inputs);
        var name = $"index {Spelling.Quote(index.Id)}";
        var problem = terms switch
        {
            IndexTranche when index is { BaseCorrelations: null, TrancheQuotes: [] } =>
                $"a tranche needs \"trancheQuotes\" or \"baseCorrelations\", and {name} has neither",
            IndexOption when index.Model is null => $"an option needs a \"model\", and {name} has none",
            IndexOption when index is { Model: LognormalIndexModel { Volatility: null }, OptionQuotes: [] } =>
                $"an option needs a \"volatility\" or \"optionQuotes\" that have not expired, and {name} has neither",
            IndexOption when hasShortRate => "an index option needs certain rates, and the job has a \"shortRate\"",
            _ when isIntensityOption && requested is { } method && method != PricingMethod.MonteCarlo
                && (method == PricingMethod.Pde || !hasClosedForm) =>
                $"the method \"{Names.Of(method)}\" cannot value this trade; \"monteCarlo\" and \"auto\" can",
            _ => null,
        };
        if (problem is not null)
        {
            trade.Report(problem);
            return null;
        }

        var isSimulated = isIntensityOption && (requested == PricingMethod.MonteCarlo || !hasClosedForm);
        return isSimulated && !ExpiresToday(terms) ? PricingMethod.MonteCarlo : PricingMethod.Analytic;
    }

    private static bool ExpiresToday(Instrument terms) => terms is IndexOption { Schedule.Start: 0 };

    private static CdsSchedule ReadSpotSchedule(Fields trade) => QuoteReader.ReadSchedule(trade.Required("maturity"));

    private static IndexOption ReadOption(Fields trade, double notional)
    {
        var maturity = trade.Required("maturity");
        var expiry = trade.Required("expiry");
        var underlying = CdsScheduleReader.Read(maturity, expiry, OptionReader.BoundsOf(expiry), premium: null);
        var strike = IndexQuoteReader.ReadStrike(trade);
        var tradeTime = trade.Self.Calendar is { } dates ? dates.Today.YearsTo(dates.TradeDate) : 0;
        return new IndexOption(underlying, strike, trade.Choice("right", OptionRight.Payer), notional)
        {
            TradeTime = Math.Min(tradeTime, 0),
        };
    }

    private static IndexTranche ReadTranche(Fields trade, double notional)
    {
        var schedule = ReadSpotSchedule(trade);
        var (attachment, detachment) = BasketReader.ReadTranchePoints(trade);
        return new IndexTranche(schedule, attachment, detachment, ContractReader.ReadCoupon(trade), notional);
    }
}
