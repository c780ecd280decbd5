using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Risk;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>The moved markets from which the risk of an index's trades is computed.</summary>
internal sealed class BumpedIndexMarkets
{
    private readonly CreditIndex index;
    private readonly IndexMarket market;

    public BumpedIndexMarkets(CreditIndex index, IndexMarketBuilder builder, RiskMeasure[] risk)
    {
        this.index = index;
        market = builder.Market;
        foreach (var bump in risk.SelectMany(builder.BumpsFor))
            TryMove(NoRisk.NameOf(bump), () => Bumped.Add((bump, builder.After(bump))));

        BumpedConstituents = new CreditMarket?[index.Constituents.Length];
        foreach (var (position, name) in index.Constituents.Index().Where(_ => risk.Contains(RiskMeasure.IssuerCs01)))
            TryMove($"issuerCs01 {name.Id}", () => BumpedConstituents[position] = builder.BumpedConstituent(position));

        HasJumps = risk.Contains(RiskMeasure.IssuerJumpToDefault) && index.Constituents.Length > 0;
        foreach (var measure in risk)
        {
            if (CauseToLeaveOut(measure, builder) is { } cause)
                Warnings.Add(NoRisk.Of(Names.Of(measure), cause));
        }
    }

    /// <summary>The market after each bump of the whole of it.</summary>
    public List<(Bump Bump, IndexMarket Market)> Bumped { get; } = [];

    /// <summary>Each constituent's market for its <c>issuerCs01</c>; null where there is none.</summary>
    public CreditMarket?[] BumpedConstituents { get; }

    /// <summary>Whether each constituent's jump to default is wanted.</summary>
    public bool HasJumps { get; }

    /// <summary>What every trade on the index is warned of: the sensitivities that it lacks.</summary>
    public List<Warning> Warnings { get; } = [];

    /// <summary>Each move of one constituent, with the constituent's position.</summary>
    public IEnumerable<(Bump Bump, int Position)> ByIssuer =>
        from measure in new[] { RiskMeasure.IssuerCs01, RiskMeasure.IssuerJumpToDefault }
        from name in index.Constituents.Index()
        where measure == RiskMeasure.IssuerCs01 ? BumpedConstituents[name.Index] is not null : HasJumps
        select (new Bump(measure) { IssuerId = name.Item.Id }, name.Index);

    /// <summary>The market after every move: those of the whole, and then those of one constituent.</summary>
    public IEnumerable<(Bump Bump, IndexMarket Market)> All =>
        Bumped.Concat(ByIssuer.Select(move => (move.Bump, After(move.Bump, move.Position))));

    private static bool IsUnquoted(Issuer constituent) => !constituent.IsQuoted;

    private IndexMarket After(Bump bump, int position) => bump.Measure == RiskMeasure.IssuerCs01
        ? market.WithConstituent(position, BumpedConstituents[position]!)
        : market.AfterDefaultOf(position);

    private void TryMove(string sensitivity, Action move)
    {
        try
        {
            move();
        }
        catch (PricingException error)
        {
            Warnings.Add(NoRisk.AfterBump(sensitivity, error));
        }
    }

    private string? CauseToLeaveOut(RiskMeasure measure, IndexMarketBuilder builder) => measure switch
    {
        RiskMeasure.JumpToDefault =>
            "it is defined for trades on one issuer; \"issuerJumpToDefault\" gives it for each constituent",
        RiskMeasure.IssuerCs01 or RiskMeasure.IssuerJumpToDefault when index.Constituents.Length == 0 =>
            "its index has no constituents",
        RiskMeasure.Cs01 or RiskMeasure.BucketedCs01 when !builder.BumpsFor(measure).Any() => "its index has no quotes",
        RiskMeasure.Cs01 when index.Inputs.Quotes.Length > 0 => null,
        RiskMeasure.Cs01 or RiskMeasure.IssuerCs01 when Array.Find(index.Constituents, IsUnquoted) is { } name =>
            $"only for the constituents that have no quotes, such as {name.Id}",
        RiskMeasure.ParIr01 when !builder.BumpsFor(measure).Any() => "its discount curve is not given as par rates",
        _ => null,
    };
}
