using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation.Controls;

namespace CreditCluster.Pricing.Simulation;

/// <summary>A <see cref="BasketSimulationGroup"/> prepared as payoffs on simulated defaults.</summary>
internal sealed class BasketPayoffs : IPreparedGroup
{
    /// <summary>
    /// The number of bins in the histogram of a portfolio's loss. A loss that is a whole number of units, up to half as
    /// many as there are bins, is recovered exactly.
    /// </summary>
    private const int LossBins = 4096;

    private readonly BasketSimulationGroup group;
    private readonly NormalGenerator normals;

    /// <summary>The last maturity. No later default is drawn.</summary>
    private readonly double horizon;

    /// <summary>The payoffs of the claims, by trade and variant.</summary>
    private readonly LayerPayoff[][][] claims;

    /// <summary>The control variates, by trade and variant.</summary>
    private readonly BasketControl[][][] controls;

    /// <summary>By variant, whether the trades are valued as soon as it is drawn, and only their claims kept.</summary>
    private readonly bool[] keepsClaims;

    public BasketPayoffs(BasketSimulationGroup group, CancellationToken cancellation)
    {
        // The variants that move one issuer have the base variant's basket, and share its parts.
        TPart[][] ByVariant<TPart>(Func<Basket, TPart[]> make)
        {
            cancellation.ThrowIfCancellationRequested();
            var parts = group.Baskets.Distinct().ToDictionary(basket => basket, make);
            return Array.ConvertAll(group.Baskets, basket => parts[basket]);
        }

        TPart[][][] ByTradeAndVariant<TPart>(Func<BasketContract, Basket, TPart[]> make) =>
            Array.ConvertAll(group.Contracts, contract => ByVariant(basket => make(contract, basket)));

        static TradeShape ShapeOf(LayerPayoff[][] tradeClaims, BasketControl[][] tradeControls) =>
            new(tradeClaims[0].Sum(payoff => payoff.Rows), tradeControls[0].Length);

        this.group = group;
        horizon = group.Contracts.Max(contract => contract.Maturity);
        var settings = group.Settings;
        normals = new NormalGenerator(settings, group.Streams, group.StepsPerIssuer, motions: 1);
        claims = ByTradeAndVariant((contract, basket) => LayerPayoff.Of(contract.Claims, basket.Discount));
        controls = ByTradeAndVariant((contract, basket) => BasketControl.For(contract, basket, settings));
        Shapes = [.. claims.Zip(controls, ShapeOf)];
        keepsClaims = [.. Enumerable.Range(0, group.VariantCount).Select(ShouldKeepClaims)];
    }

    public TradeShape[] Shapes { get; }

    public Sketch? NewSketch(int trade) =>
        group.Contracts[trade] is PortfolioLoss ? new Sketch([new Histogram(unit: 1, LossBins)], []) : null;

    public IBlockValuer CreateValuer<T>(RowPool rows)
        where T : unmanaged, ILanes<T>
    {
        var setup = new SamplerSetup(horizon, normals, group.Grid, group.Settings.Scheme)
        {
            IsAntithetic = group.Settings.IsAntithetic,
        };

        IDefaultSampler SamplerOf(Basket basket, bool isHalved) =>
            basket.LossModel.CreateSampler<T>(isHalved ? setup.Halved() : setup, rows);

        var defaults = new VariantDefaults(group, SamplerOf, isTransient: keepsClaims);
        var losses = rows.Rent();
        var cachedValues = rows.Rent(Shapes.Max(shape => shape.Controls));
        var maxClaims = Shapes.Max(shape => shape.Claims);
        var moves = defaults.Moved is null ? null : new IssuerMoveValuer(group, defaults.Moved, rows.Rent(maxClaims));
        Row[][] RowsByTrade() => Array.ConvertAll(Shapes, shape => rows.Rent(shape.Claims));

        var keptClaims = Array.ConvertAll(keepsClaims, isKept => isKept ? RowsByTrade() : null);
        return new Valuer(this, defaults, moves, losses, cachedValues, keptClaims);
    }

    /// <summary>
    /// Scenarios can be many, so each keeps of a block whichever is smaller: its defaults, or the trades' claims. The
    /// choice changes no value.
    /// </summary>
    private bool ShouldKeepClaims(int variant)
    {
        if (!group.IsScenario(variant))
            return false;

        var expectedDefaults = group.Baskets[variant].Constituents
            .Sum(constituent => constituent.Count * constituent.Survival.DefaultProbability(horizon));
        return Shapes.Sum(shape => shape.Claims) * sizeof(double) < expectedDefaults * DefaultColumns.Bytes;
    }

    /// <summary>Values the basket's trades on one thread.</summary>
    /// <param name="defaults">The current block's defaults in each variant.</param>
    /// <param name="moves">Null if no variant moves one issuer.</param>
    /// <param name="losses">A scratch row for the basket's loss on each path.</param>
    /// <param name="cachedValues">The values of the control variates that were evaluated last.</param>
    /// <param name="keptClaims">By variant and trade; null for a variant that keeps its defaults.</param>
    private sealed class Valuer(
        BasketPayoffs payoffs,
        VariantDefaults defaults,
        IssuerMoveValuer? moves,
        Row losses,
        Row[] cachedValues,
        Row[][]?[] keptClaims) : IBlockValuer
    {
        private readonly BasketSimulationGroup group = payoffs.group;

        /// <summary>
        /// The control variates whose values <c>cachedValues</c> holds. Tranches of one maturity share theirs.
        /// </summary>
        private (int Variant, BasketControl[] Controls) cached = (0, []);

        /// <summary>The delegate is made once, so that a block allocates nothing.</summary>
        private Action<int> OnTransient => field ??= KeepClaims;

        public void Generate(long block, int variants, CancellationToken cancellation)
        {
            cached = (0, []);
            moves?.Reset();
            defaults.Generate(block, variants, OnTransient, cancellation);
        }

        public void Evaluate(int trade, int variant, ReadOnlySpan<Row> claims)
        {
            if (keptClaims[variant] is { } kept)
            {
                for (var claim = 0; claim < claims.Length; claim++)
                    kept[trade][claim].CopyTo(claims[claim]);

                return;
            }

            var move = group.MoveIn(variant);
            if (move is not null && group.Baskets[0].Places[move.Member] is { } place)
            {
                moves!.Evaluate(payoffs.claims[trade][variant], variant, place.Issuer, claims);
                return;
            }

            // The move of an issuer that has defaulted changes nothing.
            EvaluateOn(defaults.In(move is null ? variant : 0), trade, variant, claims);
        }

        public void EvaluateControls(int trade, int variant, ReadOnlySpan<Row> controls)
        {
            var wanted = payoffs.controls[trade][variant];
            var isCached = cached.Variant == variant && wanted.AsSpan().SequenceEqual(cached.Controls);
            for (var control = 0; control < wanted.Length; control++)
            {
                if (!isCached)
                {
                    cachedValues[control].Values.Fill(-wanted[control].Mean);
                    AddUpTo(variant, wanted[control].Time, wanted[control].IsLoss, cachedValues[control]);
                }

                cachedValues[control].CopyTo(controls[control]);
            }

            cached = (variant, wanted);
        }

        public void Record(int trade, long block, Row counted, Sketch sketch)
        {
            losses.Values.Fill(group.Priors[0].Loss);
            AddUpTo(variant: 0, group.Contracts[trade].Maturity, isLoss: true, losses);
            sketch.Histograms[0].Add(losses, counted);
        }

        private void AddUpTo(int variant, double time, bool isLoss, Row values) =>
            defaults.In(variant).AddUpTo(time < payoffs.horizon ? time : double.PositiveInfinity, isLoss, values);

        private void KeepClaims(int variant)
        {
            for (var trade = 0; trade < group.TradeCount; trade++)
            {
                if (group.Contracts[trade].HasPv)
                    EvaluateOn(defaults.In(variant), trade, variant, keptClaims[variant]![trade]);
            }
        }

        private void EvaluateOn(BlockDefaults drawn, int trade, int variant, ReadOnlySpan<Row> claims)
        {
            foreach (var payoff in payoffs.claims[trade][variant])
            {
                payoff.Evaluate(drawn.Columns, claims);
                claims = claims[payoff.Rows..];
            }
        }
    }
}
