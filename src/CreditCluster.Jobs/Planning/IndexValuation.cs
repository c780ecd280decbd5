using CreditCluster.Jobs.Definition;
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

    private IndexMoves Moves => index.Moves;

    /// <summary>The index's intensity after each move, for the options on some swaps.</summary>
    public static IEnumerable<BumpedIssuer> BumpedIntensities(
        CalibratedIndex index, CdsSchedule[] swaps, RiskMeasure[] risk)
    {
        var model = index.Intensity!;
        foreach (var (bump, market) in index.Moves.All)
            yield return new BumpedIssuer(bump, IndexIntensity.Apply(model, market, swaps));

        var vega = new Bump(RiskMeasure.Vega);
        if (risk.Contains(RiskMeasure.Vega))
            yield return new BumpedIssuer(vega, IndexIntensity.Apply(vega.Apply(model), index.Market, swaps));
    }

    /// <summary>Puts a valuation's sensitivities in the usual order, and warns of those that it lacks.</summary>
    public static Valuation Complete(Valuation valuation, CalibratedIndex index) => valuation with
    {
        Risk = [.. valuation.Risk.OrderBy(sensitivity => sensitivity.Measure)],
        Warnings = [.. valuation.Warnings, .. index.Moves.Warnings],
    };

    /// <exception cref="Pricing.PricingException">The trade cannot be valued.</exception>
    public Valuation Value(IndexContract contract) => Complete(
        contract switch
        {
            IndexCds swap => ValueSwap(swap),
            IndexTranche tranche => ValueTranche(tranche),
            IndexOption { Schedule.Start: > 0 } option when index.Intensity is not null => ValueOnIntensity(option),
            _ => ValueOption((IndexOption)contract),
        },
        index);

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
        var valuation = IndexTranchePricer.Value(given, Market, correlations, cancellation);
        if (risk.Length == 0)
            return valuation;

        var tranche = IndexTranchePricer.WithCouponFixed(given, Market, correlations, cancellation);
        double Pv(IndexMarket market, BaseCorrelations curve) =>
            IndexTranchePricer.Pv(tranche, market, curve, cancellation);

        var pv = Pv(Market, correlations);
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
        var valuation = PricerFor(Market, index.Volatility).Value(option);
        var pv = valuation.Pv!.Value;
        var higherVolatility = index.Volatility.ShiftedBy(BumpSize);
        return valuation with
        {
            Risk =
            [
                .. Changes(Moves.All, market => PricerFor(market, index.Volatility).Pv(option) - pv),
                .. IfWanted(RiskMeasure.Vega, () => PricerFor(Market, higherVolatility).Pv(option) - pv),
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

    private IndexOptionPricer PricerFor(IndexMarket market, IndexVolatility volatility) =>
        new(market, volatility, index.Terms.Model is LognormalIndexModel { IsOfPrice: true });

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
