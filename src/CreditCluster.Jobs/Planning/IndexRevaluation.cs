using CreditCluster.Jobs.Checking;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// Values trades on one index in the market's scenarios. Base correlations, strikes and all model parameters but the
/// volatility stay today's. Any thread may use an instance.
/// </summary>
internal sealed class IndexRevaluation
{
    private readonly CalibratedIndex index;
    private readonly IndexScenarios scenarios;

    private IndexRevaluation(FittedMarket market, MarketScenarios moves, CalibratedIndex index)
    {
        this.index = index;
        Ids = moves.Ids;
        var names = index.Terms.Constituents;
        var positions = market.Job.IssuerPositions;
        var members = names.Select(name => new IndexMember(name.Id, name.Inputs, moves.OfIssuer(positions[name.Id])));
        scenarios = new IndexScenarios(moves.MovesOfIndex(index.Terms.Position), [.. members]);
    }

    /// <summary>The id of each scenario.</summary>
    public string[] Ids { get; }

    /// <summary>The index under the market's scenarios; null if there are none.</summary>
    public static IndexRevaluation? Of(FittedMarket market, CalibratedIndex index) =>
        market.Scenarios is { } moves ? new IndexRevaluation(market, moves, index) : null;

    /// <summary>Whether a scenario may change the value of a trade on the index.</summary>
    public bool Moves(int scenario) => scenarios.Moves(scenario);

    /// <summary>The index's intensity in a scenario, as a variant for simulating options on some swaps.</summary>
    /// <exception cref="PricingException">The index cannot follow the scenario.</exception>
    public BumpedIssuer AsBumped(int scenario, CdsSchedule[] swaps)
    {
        var market = MarketIn(scenario);
        var model = IntensityIn(scenario);
        return new BumpedIssuer(Bump.OfScenario(Ids[scenario]), IndexIntensity.Apply(model, market, swaps))
        {
            ChangesModel = !ReferenceEquals(model, index.Intensity),
        };
    }

    /// <summary>
    /// A contract with any par coupon fixed at today's, and the rounding error by which its value today then differs
    /// from the 0 that is reported.
    /// </summary>
    /// <exception cref="PricingException">The contract cannot be valued today.</exception>
    public (IndexContract Contract, double Residual) WithTermsFixed(
        IndexContract contract, CancellationToken cancellation)
    {
        if (contract is not IndexTranche { Coupon: null } atPar)
            return (contract, 0);

        var (_, tranche, pv) =
            IndexTranchePricer.ValueAndFixCoupon(atPar, index.Market, index.Correlations!, cancellation);
        return (tranche, pv);
    }

    /// <summary>
    /// Builds a scenario's market. The function, which is for one thread, gives a contract's value there without Monte
    /// Carlo, with the protection that the scenario's defaults pay at once.
    /// </summary>
    /// <exception cref="PricingException">The index cannot follow the scenario.</exception>
    public Func<IndexContract, double> PricerIn(int scenario, CancellationToken cancellation)
    {
        var market = MarketIn(scenario);
        var volatility = index.Volatility.ScaledBy(scenarios.MoveIn(scenario).VolatilityFactor);
        var options = index.OptionPricer(market, volatility);
        double OnIntensity(IndexOption option)
        {
            var intensity = IndexIntensity.Apply(IntensityIn(scenario), market, [option.Schedule]);
            return AnalyticPricer.Revalue(new IntensityIndexOption(option), intensity).Pv!.Value;
        }

        return contract => contract switch
        {
            IndexCds swap => IndexCdsPricer.Pv(swap, market)
                + IndexCdsPricer.ProtectionPaid(swap, index.Market, market),
            IndexTranche tranche => IndexTranchePricer.Pv(tranche, market, index.Correlations!, cancellation)
                + IndexTranchePricer.ProtectionPaid(tranche, index.Market, market),
            IndexOption option when index.TakesIntensity(option) => OnIntensity(option),
            _ => options.Pv((IndexOption)contract),
        };
    }

    private CreditModel IntensityIn(int scenario) => scenarios.MoveIn(scenario).Apply(index.Intensity!);

    private IndexMarket MarketIn(int scenario)
    {
        try
        {
            return scenarios.MarketIn(scenario, index.Market);
        }
        catch (PricingException error)
        {
            throw new PricingException(error.Code, IndexMessage.Of(index.Terms.Id, error.Message));
        }
    }
}
