using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The basket of a portfolio trade, with the moves from which its risk is computed. The constituents' models are
/// applied to their curves only when a basket is asked for.
/// </summary>
internal sealed class CalibratedBasket
{
    private static readonly Warning NoJumpToDefault = NoRisk.Of(
        "jumpToDefault",
        "it is defined for trades on one issuer; \"issuerJumpToDefault\" gives it for each issuer of a basket");

    private readonly RiskMeasure[] risk;
    private readonly (Issuer Terms, CalibratedIssuer Calibrated)[] members;
    private readonly RetryingLazy<Basket> basket;
    private readonly RetryingLazy<BasketScenarios>? scenarios;

    /// <summary>Finds the basket's bumps.</summary>
    /// <param name="constituents">Indices into the job's issuers.</param>
    public CalibratedBasket(FittedMarket market, int[] constituents)
    {
        risk = market.Risk;
        members = Array.ConvertAll(constituents, index => (market.Job.Issuers[index], market.Issuers[index]));
        basket = new(CreateBasket);
        if (market.Scenarios is { } moves)
            scenarios = new(() => CreateScenarios(constituents.Select(moves.OfIssuer)));

        var failedKeys = DistinctIssuers.SelectMany(issuer => issuer.FailedBumps).Select(KeyOf);

        // A defaulted issuer has bumps that move nothing. They must not give 0 for a measure that the others lack.
        var sources = members.Where(member => !member.Terms.HasDefaulted).DefaultIfEmpty(members[0]);
        Bumps =
        [
            .. sources
                .Select(member => member.Calibrated)
                .Distinct()
                .SelectMany(issuer => issuer.FittedBumps)
                .Where(bump => bump.Measure != RiskMeasure.IssuerCs01 && risk.Contains(bump.Measure))
                .ExceptBy(failedKeys, KeyOf)
                .OrderBy(KeyOf),
        ];

        var inJobOrder = Enumerable.Range(0, members.Length).OrderBy(member => constituents[member]);
        Moves =
        [
            .. from measure in new[] { RiskMeasure.IssuerCs01, RiskMeasure.IssuerJumpToDefault }.Intersect(risk)
               from member in inJobOrder
               where measure == RiskMeasure.IssuerJumpToDefault || HasIssuerCs01(member)
               select new IssuerMove(new Bump(measure) { IssuerId = members[member].Terms.Id }, member),
        ];
    }

    /// <summary>A name that depends only on the constituents' ids, whatever else the job holds.</summary>
    public string Name => string.Join('\n', members.Select(member => member.Terms.Id));

    public Basket Basket => basket.Value;

    /// <summary>The bumps of all issuers at once, without those under which a constituent failed.</summary>
    public Bump[] Bumps { get; }

    /// <summary>The moves of one issuer at a time: by measure, and then in the order of the job's issuers.</summary>
    public IssuerMove[] Moves { get; }

    /// <summary>The basket under the market's scenarios; null if there are none.</summary>
    public BasketScenarios? Scenarios => scenarios?.Value;

    private IEnumerable<CalibratedIssuer> DistinctIssuers => members.Select(member => member.Calibrated).Distinct();

    /// <summary>The basket after a bump of every constituent that has it.</summary>
    public BumpedBasket After(Bump bump)
    {
        ModelledIssuer Bumped(CalibratedIssuer issuer) =>
            Array.Find(issuer.BumpedIssuers, bumped => KeyOf(bumped.Bump) == KeyOf(bump))?.Issuer ?? issuer.Modelled;

        var bumpedIssuers = DistinctIssuers.ToDictionary(issuer => issuer.Modelled, Bumped);
        return new BumpedBasket(bump, Basket.WithBumpedIssuers(issuer => bumpedIssuers[issuer]));
    }

    /// <summary>The moves of one issuer at a time, with the bumped issuers that they need.</summary>
    public IssuerMoves CreateIssuerMoves() => new(After(new Bump(RiskMeasure.IssuerCs01)).Basket, Moves);

    /// <summary>Adds a warning if the job asks for jump to default, which a basket does not have.</summary>
    public Valuation WithRiskWarning(Valuation value) =>
        risk.Contains(RiskMeasure.JumpToDefault) && value.Pv is not null
            ? value with { Warnings = [.. value.Warnings, NoJumpToDefault] }
            : value;

    /// <summary>
    /// Identifies a bump across constituents: a basket's bump moves every constituent that has a bump with this key.
    /// Quotes of one maturity make one bucket.
    /// </summary>
    private static (RiskMeasure, double?) KeyOf(Bump bump) => (bump.Measure, bump.Bucket?.Schedule.Maturity);

    /// <summary>Whether a member has quotes that could be bumped, or has defaulted and so has a risk of 0.</summary>
    private bool HasIssuerCs01(int member) =>
        members[member].Terms.HasDefaulted
        || Array.Exists(members[member].Calibrated.FittedBumps, bump => bump.Measure == RiskMeasure.IssuerCs01);

    private BasketScenarios CreateScenarios(IEnumerable<IssuerScenarios> ofMembers)
    {
        static BasketMember MemberOf(Issuer terms, IssuerScenarios moves) =>
            new(terms.Id, terms.Notional, terms.HasDefaulted, moves);

        return new BasketScenarios([.. members.Select(member => member.Terms).Zip(ofMembers, MemberOf)]);
    }

    private Basket CreateBasket()
    {
        var defaulted = members.Where(member => member.Terms.HasDefaulted).Select(member => member.Calibrated.Modelled);
        return new Basket(
            members.Select(member => (member.Calibrated.Modelled, member.Terms.Notional)),
            defaulted.ToHashSet().Contains);
    }
}
