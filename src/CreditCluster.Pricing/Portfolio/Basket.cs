using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Pricing.Portfolio;

/// <summary>The issuers that a portfolio trade holds, under one portfolio model.</summary>
public sealed class Basket
{
    /// <param name="members">Those that are the same object, with the same notional, are taken together.</param>
    public Basket(IEnumerable<(ModelledIssuer Issuer, double Notional)> members)
    {
        var kinds = members.CountBy(member => member).ToList();
        var total = kinds.Sum(kind => kind.Value * kind.Key.Notional);
        Holdings = [.. kinds.Select(kind => new Holding(kind.Key.Issuer, kind.Key.Notional / total, kind.Value))];
    }

    private Basket(Holding[] holdings) => Holdings = holdings;

    internal Holding[] Holdings { get; }

    internal int Size => Holdings.Sum(holding => holding.Count);

    internal DiscountCurve Discount => Holdings[0].Issuer.Market.Discount;

    internal Dependence Dependence => ((PortfolioModel)Holdings[0].Issuer.Model).Join(Holdings);

    /// <summary>The same holdings, in the same order, after a bump.</summary>
    public Basket Moved(Func<ModelledIssuer, ModelledIssuer> move) =>
        new(Array.ConvertAll(Holdings, holding => holding with { Issuer = move(holding.Issuer) }));
}

/// <summary>A basket after the same bump of each of its issuers.</summary>
public sealed record BasketScenario(Bump Bump, Basket Basket);

/// <summary>Equal issuers in a basket.</summary>
/// <param name="Weight">Each one's share of the basket's notional.</param>
internal sealed record Holding(ModelledIssuer Issuer, double Weight, int Count)
{
    public SurvivalCurve Curve => Issuer.Market.Survival;

    public Recovery Recovery => Issuer.Market.Recovery;

    public double MeanSeverity => Issuer.Market.Loss;
}
