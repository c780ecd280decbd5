using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Jobs.Planning;

/// <summary>An index after the bootstrap stage. Its curves are built again only where they are used.</summary>
internal sealed class CalibratedIndex
{
    private readonly RetryingLazy<IndexMarketBuilder> builder;
    private readonly RetryingLazy<BumpedIndexMarkets> bumped;

    public CalibratedIndex(CreditIndex terms, FittedIndex fit, RiskMeasure[] risk)
    {
        Terms = terms;
        Fit = fit;
        builder = new(() => IndexFitting.CurvesOf(terms));
        bumped = new(() => new BumpedIndexMarkets(terms, builder.Value, risk));
        var given = (terms.Model as IntensityIndexModel)?.Intensity;
        Intensity = fit.Parameters.Count == 0
            ? given
            : given!.WithParameters([.. fit.Parameters.Select(Messages.ToPiecewiseConstant)]);
        Volatility = terms.Model switch
        {
            LognormalIndexModel { Volatility: { } flat } => IndexVolatility.Flat(flat),
            LognormalIndexModel when terms.OptionQuotes.Length > 0 => IndexVolatility.Of(terms.OptionQuotes),
            _ => IndexVolatility.Flat(0),
        };
        Correlations = fit.Detachments.Count == 0 ? null : new([.. fit.Detachments.Zip(fit.Correlations)]);
    }

    public CreditIndex Terms { get; }

    /// <summary>The bootstrap stage's output for this index, with any warnings and errors.</summary>
    public FittedIndex Fit { get; }

    /// <summary>The model of the index's intensity, with any calibrated parameters; null if it has another.</summary>
    public CreditModel? Intensity { get; }

    /// <summary>A lognormal model's volatility. Under another it is 0, for the options that expire today.</summary>
    public IndexVolatility Volatility { get; }

    public BaseCorrelations? Correlations { get; }

    /// <summary>Valid only if <see cref="Fit"/> has no error.</summary>
    public IndexMarket Market => builder.Value.Market;

    /// <summary>The markets after the bumps for some risk measures.</summary>
    /// <param name="risk">The job's measures, whose markets are kept, or none.</param>
    public BumpedIndexMarkets BumpedFor(RiskMeasure[] risk) =>
        risk.Length == 0 ? new BumpedIndexMarkets(Terms, builder.Value, risk) : bumped.Value;

    /// <summary>A pricer of the options that do not take <see cref="Intensity"/>, for one thread.</summary>
    public IndexOptionPricer OptionPricer(IndexMarket market, IndexVolatility volatility) =>
        new(market, volatility, Terms.Model is LognormalIndexModel { IsOfPrice: true });

    /// <summary>Whether a trade is an option that is valued on <see cref="Intensity"/>.</summary>
    public bool TakesIntensity(Instrument trade) =>
        trade is IndexOption { Schedule.Start: > 0 } && Intensity is not null;

    /// <summary>Why a trade on the index cannot be valued; null if all that it needs was fitted.</summary>
    public PricingException? FailureOf(Instrument trade)
    {
        var error = Fit.Error ?? trade switch
        {
            IndexOption => Fit.ModelError,
            IndexTranche => Fit.CorrelationError,
            _ => null,
        };
        return error is null ? null : new PricingException(error.Code, Describe(error));
    }

    /// <summary>A warning's or an error's message, with the index's id.</summary>
    public string Describe(Remark remark) => IndexMessage.Of(Terms.Id, remark.Message);
}
