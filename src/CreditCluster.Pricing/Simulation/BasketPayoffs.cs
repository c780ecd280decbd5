using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;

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

    /// <summary>The payoffs of the claims, by trade and variant.</summary>
    private readonly LayerPayoff[][][] claims;

    /// <summary>The control variates, by trade and variant.</summary>
    private readonly Control[][][] controls;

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

        static TradeShape ShapeOf(LayerPayoff[][] tradeClaims, Control[][] tradeControls) =>
            new(tradeClaims[0].Sum(payoff => payoff.Rows), tradeControls[0].Length);

        this.group = group;
        var settings = group.Settings;
        normals = new NormalGenerator(settings, group.Streams, group.StepsPerIssuer, motions: 1);
        claims = ByTradeAndVariant((contract, basket) => LayerPayoff.Of(contract.Claims, basket.Discount));
        controls = ByTradeAndVariant((contract, basket) => Control.For(contract, basket, settings));
        Shapes = [.. claims.Zip(controls, ShapeOf)];
    }

    public TradeShape[] Shapes { get; }

    /// <summary>The times of a contract's control variates.</summary>
    /// <remarks>A portfolio's loss takes none: their mean would be the closed form of its expected loss.</remarks>
    public static double[] ControlTimes(BasketContract contract, SimulationSettings settings) =>
        settings.UsesControls && contract is not PortfolioLoss ? [contract.Maturity / 2, contract.Maturity] : [];

    public Sketch? NewSketch(int trade) =>
        group.Contracts[trade] is PortfolioLoss ? new Sketch([new Histogram(unit: 1, LossBins)], []) : null;

    public IBlockValuer CreateValuer<T>(RowPool rows)
        where T : unmanaged, ILanes<T>
    {
        var horizon = group.Contracts.Max(contract => contract.Maturity);
        var setup = new SamplerSetup(horizon, normals, group.Grid, group.Settings.Scheme);

        IDefaultSampler SamplerOf(Basket basket, bool isHalved) =>
            basket.LossModel.CreateSampler<T>(isHalved ? setup.Halved() : setup, rows);

        var defaults = new VariantDefaults(group, SamplerOf);
        var losses = rows.Rent();
        var cachedValues = rows.Rent(Shapes.Max(shape => shape.Controls));
        var maxClaims = Shapes.Max(shape => shape.Claims);
        var moves = defaults.Moved is null ? null : new IssuerMoveValuer(group, defaults.Moved, rows.Rent(maxClaims));
        return new Valuer(this, defaults, moves, losses, cachedValues);
    }

    /// <summary>
    /// A control variate: the basket's loss, or its number of defaults, up to a time. The mean follows from the
    /// issuers' own curves.
    /// </summary>
    private readonly record struct Control(double Time, bool IsLoss, double Mean)
    {
        /// <summary>The control variates that suit a contract.</summary>
        public static Control[] For(BasketContract contract, Basket basket, SimulationSettings settings)
        {
            var isLoss = contract is Tranche;

            double PerDefault(Constituent constituent) =>
                isLoss ? constituent.Weight * constituent.MeanLossGivenDefault : 1;

            double Mean(double time) => basket.Constituents.Sum(constituent =>
                constituent.Count * constituent.Survival.DefaultProbability(time) * PerDefault(constituent));

            return Array.ConvertAll(ControlTimes(contract, settings), time => new Control(time, isLoss, Mean(time)));
        }
    }

    /// <summary>Values the basket's trades on one thread.</summary>
    /// <param name="defaults">The current block's defaults in each variant.</param>
    /// <param name="moves">Null if no variant moves one issuer.</param>
    /// <param name="losses">A scratch row for the basket's loss on each path.</param>
    /// <param name="cachedValues">The values of the control variates that were evaluated last.</param>
    private sealed class Valuer(
        BasketPayoffs payoffs, VariantDefaults defaults, IssuerMoveValuer? moves, Row losses, Row[] cachedValues)
        : IBlockValuer
    {
        private readonly BasketSimulationGroup group = payoffs.group;

        /// <summary>
        /// The control variates whose values <c>cachedValues</c> holds. Tranches of one maturity share theirs.
        /// </summary>
        private (int Variant, Control[] Controls) cached = (0, []);

        public void Generate(long block, int variants, CancellationToken cancellation)
        {
            cached = (0, []);
            moves?.Reset();
            defaults.Generate(block, variants, cancellation);
        }

        public void Evaluate(int trade, int variant, ReadOnlySpan<Row> claims)
        {
            var move = group.MoveIn(variant);
            if (move is not null && group.Baskets[0].Places[move.Member] is { } place)
            {
                moves!.Evaluate(payoffs.claims[trade][variant], variant, place.Issuer, claims);
                return;
            }

            // The move of an issuer that has defaulted changes nothing.
            var inVariant = defaults.In(move is null ? variant : 0);
            foreach (var payoff in payoffs.claims[trade][variant])
            {
                payoff.Evaluate(inVariant, group.Priors[variant], claims);
                claims = claims[payoff.Rows..];
            }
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
                    defaults.In(variant).AddUpTo(wanted[control].Time, wanted[control].IsLoss, cachedValues[control]);
                }

                cachedValues[control].CopyTo(controls[control]);
            }

            cached = (variant, wanted);
        }

        public void Record(int trade, long block, Row counted, Sketch sketch)
        {
            losses.Values.Fill(group.Priors[0].Loss);
            defaults.In(variant: 0).AddUpTo(group.Contracts[trade].Maturity, isLoss: true, losses);
            sketch.Histograms[0].Add(losses, counted);
        }
    }
}
