using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// Values trades on one index without Monte Carlo, with their sensitivities. Base correlations, volatilities and model
/// parameters stay as they are under every move but their own. One thread uses an instance.
/// </summary>
internal sealed class IndexValuation(CalibratedIndex index, RiskMeasure[] risk, CancellationToken cancellation)
{
    /// <summary>What <c>vega</c> adds to a lognormal volatility, and <c>correlation01</c> to a correlation.</summary>
    private const double BumpSize = 0.01;

    private IndexMarket Market => index.Market;

    private BumpedIndexMarkets Moves => field ??= index.BumpedFor(risk);

    /// <summary>The pricers are kept, because options on one swap share its forward value.</summary>
    private IndexOptionPricer Pricer => field ??= PricerFor(Market);

    private IndexOptionPricer VegaPricer => field ??= index.OptionPricer(Market, index.Volatility.ShiftedBy(BumpSize));

    /// <summary>The pricer of each market after a bump of the whole of it.</summary>
    private Dictionary<IndexMarket, IndexOptionPricer> BumpedPricers =>
        field ??= Moves.Bumped.ToDictionary(move => move.Market, move => PricerFor(move.Market));

    /// <summary>The index's intensity after each move, for the options on some swaps.</summary>
    public static IEnumerable<BumpedIssuer> BumpedIntensities(
        CalibratedIndex index, CdsSchedule[] swaps, RiskMeasure[] risk)
    {
        var model = index.Intensity!;
        foreach (var (bump, market) in index.BumpedFor(risk).All)
            yield return new BumpedIssuer(bump, IndexIntensity.Apply(model, market, swaps));

        var vega = new Bump(RiskMeasure.Vega);
        if (risk.Contains(RiskMeasure.Vega))
            yield return new BumpedIssuer(vega, IndexIntensity.Apply(vega.Apply(model), index.Market, swaps));
    }

    /// <summary>Puts a valuation's sensitivities in the usual order, and warns of those that it lacks.</summary>
    public static Valuation Complete(Valuation valuation, BumpedIndexMarkets bumped) => valuation with
    {
        Risk = [.. valuation.Risk.OrderBy(sensitivity => sensitivity.Measure)],
        Warnings = [.. valuation.Warnings, .. bumped.Warnings],
    };

    /// <exception cref="Pricing.PricingException">The trade cannot be valued.</exception>
    public Valuation Value(IndexContract contract) => Complete(
        contract switch
        {
            IndexCds swap => ValueSwap(swap),
            IndexTranche tranche => ValueTranche(tranche),
            IndexOption option when index.TakesIntensity(option) => ValueOnIntensity(option),
            _ => ValueOption((IndexOption)contract),
        },
        Moves);

    private static Sensitivity Plain(RiskMeasure measure, double change) => new(measure, Bucket: null, change);

    private Valuation ValueSwap(IndexCds swap)
    {
        var pv = IndexCdsPricer.Pv(swap, Market);
        var byIssuer = Moves.ByIssuer.Select(move => move.Bump.SensitivityOf(move.Bump.Measure == RiskMeasure.IssuerCs01
            ? IndexCdsPricer.IssuerCs01(swap, Market, move.Position, Moves.BumpedConstituents[move.Position]!)
            : IndexCdsPricer.IssuerJumpToDefault(swap, Market, move.Position)));
        return IndexCdsPricer.Value(swap, Market) with
        {
            Risk =
            [
                .. Changes(Moves.Bumped, market => IndexCdsPricer.Pv(swap, market) - pv),
                .. byIssuer,
                .. IfWanted(RiskMeasure.Vega, () => 0),
            ],
        };
    }

    private Valuation ValueTranche(IndexTranche given)
    {
        var correlations = index.Correlations!;
        var (valuation, tranche, pv) = IndexTranchePricer.ValueAndFixCoupon(given, Market, correlations, cancellation);
        double Pv(IndexMarket market, BaseCorrelations curve) =>
            IndexTranchePricer.Pv(tranche, market, curve, cancellation);

        var (cs01, jumps) = Moves.ByIssuer.Any()
            ? IndexTranchePricer.IssuerRisk(
                tranche, Market, correlations, Moves.BumpedConstituents, Moves.HasJumps, cancellation)
            : ([], []);
        var byIssuer =
            from move in Moves.ByIssuer
            let changes = move.Bump.Measure == RiskMeasure.IssuerCs01 ? cs01 : jumps
            select move.Bump.SensitivityOf(changes[move.Position]);
        return valuation with
        {
            Risk =
            [
                .. Changes(Moves.Bumped, market => Pv(market, correlations) - pv),
                .. byIssuer,
                .. IfWanted(RiskMeasure.Vega, () => 0),
                .. IfWanted(RiskMeasure.Correlation01, () => Pv(Market, correlations.ShiftedBy(BumpSize)) - pv),
            ],
        };
    }

    private Valuation ValueOption(IndexOption option)
    {
        var valuation = Pricer.Value(option);
        var pv = valuation.Pv!.Value;
        IndexOptionPricer PricerIn(IndexMarket market) => BumpedPricers.GetValueOrDefault(market) ?? PricerFor(market);

        return valuation with
        {
            Risk =
            [
                .. Changes(Moves.All, market => PricerIn(market).Pv(option) - pv),
                .. IfWanted(RiskMeasure.Vega, () => VegaPricer.Pv(option) - pv),
            ],
        };
    }

    private Valuation ValueOnIntensity(IndexOption option)
    {
        var contract = new IntensityIndexOption(option);
        var intensity = IndexIntensity.Apply(index.Intensity!, Market, [option.Schedule]);
        return Sensitivities.Add(
            contract,
            intensity,
            AnalyticPricer.Value(contract, intensity),
            [.. BumpedIntensities(index, [option.Schedule], risk)],
            jumpToDefault: false,
            (terms, bumped) =>
            {
                cancellation.ThrowIfCancellationRequested();
                return AnalyticPricer.Revalue(terms, bumped);
            });
    }

    private IndexOptionPricer PricerFor(IndexMarket market) => index.OptionPricer(market, index.Volatility);

    private IEnumerable<Sensitivity> Changes(
        IEnumerable<(Bump Bump, IndexMarket Market)> moves, Func<IndexMarket, double> change)
    {
        foreach (var (bump, market) in moves)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return bump.SensitivityOf(change(market));
        }
    }

    private Sensitivity[] IfWanted(RiskMeasure measure, Func<double> change) =>
        risk.Contains(measure) ? [Plain(measure, change())] : [];
}
