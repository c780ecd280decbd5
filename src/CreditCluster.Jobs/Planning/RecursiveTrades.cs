using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The trades of one basket and maturity, valued by recursion. The first leaves value them, each bump of the basket and
/// each scenario that moves it has as many, and each swap's risk by issuer has several.
/// </summary>
/// <remarks>
/// The leaves are independent, so those for risk return the values of claims, as measures without names. They become
/// sensitivities in <see cref="Report"/>, where the unbumped claims that fix a par coupon are known. Where a large
/// basket's valuation has several leaves, they return its costly terms, and the report puts those together first.
/// </remarks>
internal sealed class RecursiveTrades : ITradeGroup
{
    /// <summary>A swap's risk by issuer takes one leaf for this many issuers.</summary>
    private const int IssuersPerPart = 16;

    /// <summary>A valuation up to <see cref="UsualMaturity"/> takes one leaf for this many issuers.</summary>
    private const int IssuersPerValuePart = 128;

    /// <summary>The leaves divide the nodes in time, of which a usual maturity has about this many.</summary>
    private const int MaxParts = 48;

    /// <summary>A valuation of a later maturity has more nodes, and costlier ones, so it takes more leaves.</summary>
    private const double UsualMaturity = 5;

    private const double MaxMaturityFactor = 4;

    private readonly CalibratedBasket basket;
    private readonly Trade[] trades;

    /// <summary>The trades that have sensitivities or profits; none without bumps, moves and scenarios.</summary>
    private readonly BasketSwap[] swaps;

    /// <summary>The scenarios that move the basket, in increasing order.</summary>
    private readonly int[] movingScenarios;

    /// <summary>The number of valuations: today's, one after each bump, and one in each moving scenario.</summary>
    private readonly int valuations;

    /// <summary>The number of leaves for one valuation.</summary>
    private readonly int valueParts;

    /// <summary>The number of leaves for one swap's risk by issuer.</summary>
    private readonly int parts;

    public RecursiveTrades(CalibratedBasket basket, Trade[] trades)
    {
        this.basket = basket;
        this.trades = trades;
        var scenarios = trades.Any(trade => trade.Terms is BasketSwap) ? basket.Scenarios : null;
        movingScenarios = [.. Enumerable.Range(0, scenarios?.Ids.Length ?? 0).Where(each => scenarios!.Moves(each))];
        var hasRisk = basket.Bumps.Length + basket.Moves.Length > 0 || scenarios is not null;
        swaps = hasRisk ? [.. trades.Select(trade => trade.Terms).OfType<BasketSwap>()] : [];
        valuations = swaps.Length == 0 ? 1 : FirstScenarioValuation + movingScenarios.Length;
        var usualParts = Math.Min((double)trades[0].Issuers.Length / IssuersPerValuePart, MaxParts);
        valueParts = Math.Max((int)(usualParts * Math.Clamp(Maturity / UsualMaturity, 1, MaxMaturityFactor)), 1);
        parts = basket.Moves.Length == 0 ? 0 : Math.Clamp(trades[0].Issuers.Length / IssuersPerPart, 1, MaxParts);
    }

    public int Leaves => valuations * valueParts + swaps.Length * parts;

    private double Maturity => trades[0].Terms.Maturity;

    private int FirstScenarioValuation => 1 + basket.Bumps.Length;

    public IEnumerable<ValuedTrade> Run(int leaf, CancellationToken cancellation)
    {
        if (leaf >= valuations * valueParts)
        {
            var (swap, part) = Math.DivRem(leaf - valuations * valueParts, parts);
            return [Encode(() => ClaimChanges(swaps[swap], part, cancellation))];
        }

        var (valuation, valuePart) = Math.DivRem(leaf, valueParts);
        var pricer = PricerOf(valuation, cancellation);
        return ContractsOf(valuation).Select((contract, entry) => valueParts == 1
            ? ValueOf(pricer, valuation, entry, contract, terms: null)
            : Encode(() => pricer.Value.Terms(contract, valuePart, valueParts)));
    }

    public IEnumerable<(Trade, ValuedTrade)> Report(Queue<ValuedTrade> output)
    {
        ValuedTrade[] Take(int count) => [.. Enumerable.Range(0, count).Select(_ => output.Dequeue())];

        ValuedTrade[] TakeValuation(int valuation)
        {
            var count = ContractsOf(valuation).Length;
            ValuedTrade[][] leaves = [.. Enumerable.Range(0, valueParts).Select(_ => Take(count))];
            return valueParts == 1 ? leaves[0] : Combine(valuation, leaves);
        }

        ValuedTrade[] entries = [.. Enumerable.Range(0, valuations).SelectMany(TakeValuation)];
        var values = entries[..trades.Length];
        if (swaps.Length == 0)
            return trades.Zip(values);

        var claims = entries[trades.Length..].Chunk(swaps.Length).ToList();
        var bumpedBaskets = Array.ConvertAll(basket.Bumps, basket.After);
        var swapIndices = Enumerable.Range(0, trades.Length).Where(index => trades[index].Terms is BasketSwap);
        foreach (var (swap, index) in swapIndices.Index())
        {
            ValuedTrade[] swapClaims = [.. claims.Take(FirstScenarioValuation).Select(ofLeaf => ofLeaf[swap])];
            ValuedTrade[] inScenarios = [.. claims.Skip(FirstScenarioValuation).Select(ofLeaf => ofLeaf[swap])];
            var changes = Take(parts);
            ValuedTrade[] all = [values[index], .. swapClaims, .. changes];
            values[index] = Array.Find(all, each => each.Error is not null)
                ?? WithRisk(values[index], RiskOf(swaps[swap], bumpedBaskets, swapClaims, changes, inScenarios));
        }

        return trades.Zip(values);
    }

    private static ValuedTrade Encode(Func<IEnumerable<double>> numbers) => Messages.ValueOrError(
        () => new ValuedTrade { Measures = { numbers().Select(number => new ValuedMeasure { Value = number }) } });

    private static double[] Decode(ValuedTrade numbers) => [.. numbers.Measures.Select(measure => measure.Value)];

    private static ValuedTrade WithRisk(ValuedTrade value, Valuation risk) => Messages.ValueOrError(() =>
    {
        value.MergeFrom(Messages.Of(risk));
        return value;
    });

    /// <summary>A valuation's pricer. It is made on first use, so that a failure is that of each entry.</summary>
    private Lazy<RecursiveLossPricer> PricerOf(int valuation, CancellationToken cancellation) =>
        new(() => new RecursiveLossPricer(BasketOf(valuation), Maturity, cancellation)
        {
            Swaps = [.. trades.Select(trade => trade.Terms).OfType<BasketSwap>()],
        });

    private Basket BasketOf(int valuation)
    {
        if (valuation >= FirstScenarioValuation)
            return basket.Scenarios!.In(movingScenarios[valuation - FirstScenarioValuation]);

        return valuation == 0 ? basket.Basket : basket.After(basket.Bumps[valuation - 1]).Basket;
    }

    /// <summary>The contracts of a valuation's entries: the trades, in the first alone, and then the swaps.</summary>
    private BasketContract[] ContractsOf(int valuation) =>
        valuation == 0 ? [.. trades.Select(trade => (BasketContract)trade.Terms), .. swaps] : [.. swaps];

    /// <summary>One entry of a valuation: a trade's measures, or a swap's claims.</summary>
    /// <param name="terms">The contract's costly terms, by part; null to compute them.</param>
    private ValuedTrade ValueOf(
        Lazy<RecursiveLossPricer> pricer, int valuation, int entry, BasketContract contract, double[][]? terms) =>
        valuation == 0 && entry < trades.Length
            ? Messages.ValueOrError(() => Messages.Of(basket.WithRiskWarning(pricer.Value.Value(contract, terms))))
            : Encode(() => pricer.Value.ClaimValues(contract, terms));

    /// <summary>A valuation's entries, from the terms that each of its leaves gave for them.</summary>
    private ValuedTrade[] Combine(int valuation, ValuedTrade[][] leaves)
    {
        var pricer = PricerOf(valuation, CancellationToken.None);
        ValuedTrade Entry(BasketContract contract, int entry)
        {
            var terms = Array.ConvertAll(leaves, leaf => leaf[entry]);
            return Array.Find(terms, part => part.Error is not null)
                ?? ValueOf(pricer, valuation, entry, contract, Array.ConvertAll(terms, Decode));
        }

        return [.. ContractsOf(valuation).Select(Entry)];
    }

    private IEnumerable<double> ClaimChanges(BasketSwap swap, int part, CancellationToken cancellation) =>
        new RecursiveIssuerRisk(basket.Basket, basket.CreateIssuerMoves(), swap, cancellation)
            .ClaimChanges(part, parts)
            .SelectMany(ofMove => ofMove);

    /// <summary>A swap's sensitivities and profits, from the output of the leaves.</summary>
    /// <param name="claims">The swap's claims before any bump, and then after each.</param>
    /// <param name="changeParts">The parts of the claims' changes, each by move and then by claim.</param>
    /// <param name="inScenarios">The swap's claims in each moving scenario, or the error that prevents them.</param>
    private Valuation RiskOf(
        BasketSwap swap,
        BumpedBasket[] bumpedBaskets,
        ValuedTrade[] claims,
        ValuedTrade[] changeParts,
        ValuedTrade[] inScenarios)
    {
        var baseClaims = Decode(claims[0]);
        var sensitivities = new BasketSensitivities(swap, basket.Basket, baseClaims);
        var changes = Enumerable.Range(0, basket.Moves.Length * baseClaims.Length)
            .Select(index => changeParts.Sum(part => part.Measures[index].Value))
            .Chunk(baseClaims.Length);
        var toBumps = bumpedBaskets.Zip(claims.Skip(1).Select(Decode), sensitivities.To);
        var risk = new Valuation([], []) { Risk = [.. toBumps, .. basket.Moves.Zip(changes, sensitivities.To)] };

        double ProfitIn(int scenario)
        {
            var position = Array.BinarySearch(movingScenarios, scenario);
            if (position < 0)
                return 0;

            return inScenarios[position].Error is { } error
                ? throw new PricingException(error.Code, error.Message)
                : basket.Scenarios!.Profit(scenario, sensitivities, Decode(inScenarios[position]));
        }

        return ScenarioProfits.Add(risk, basket.Scenarios?.Ids ?? [], ProfitIn);
    }
}
