using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>One member of a basket, with its moves.</summary>
public sealed record BasketMember(string Id, double Notional, bool HasDefaulted, IssuerScenarios Scenarios);

/// <summary>
/// A basket in each of several scenarios, in which each member takes its own move. A scenario's basket is built when it
/// is asked for, and is not kept. Any thread may use an instance.
/// </summary>
/// <param name="members">In the order in which today's basket was given them.</param>
public sealed class BasketScenarios(BasketMember[] members)
{
    private const string FailureCode = "scenarioFailed";

    private readonly double totalNotional = members.Sum(member => member.Notional);

    /// <summary>The id of each scenario.</summary>
    public string[] Ids => members[0].Scenarios.Ids;

    /// <summary>Whether any member moves or defaults in a scenario.</summary>
    public bool Moves(int scenario) => Array.Exists(
        members, member => DefaultsIn(scenario, member) || !member.Scenarios.NeedsNoRevaluation(scenario));

    /// <summary>The basket in a scenario, in which the members that default are among the prior defaults.</summary>
    /// <exception cref="PricingException">A member cannot follow the scenario.</exception>
    public Basket In(int scenario)
    {
        var issuers = IssuersIn(scenario);
        var defaulted = issuers.Where((_, member) => !IsLiveIn(scenario, members[member])).ToHashSet();
        var weighted = issuers.Zip(members, (issuer, member) => (issuer, member.Notional));
        return new Basket(weighted, defaulted.Contains) { Prior = PriorIn(scenario) };
    }

    /// <summary>The basket in a scenario as a variant for Monte Carlo, where each issuer keeps its number.</summary>
    /// <param name="check">Throws <see cref="PricingException"/> if a moved issuer cannot be simulated.</param>
    /// <exception cref="PricingException">A member cannot follow the scenario.</exception>
    public BumpedBasket AsBumped(int scenario, Basket today, Action<ModelledIssuer> check)
    {
        var issuers = IssuersIn(scenario, check);
        var live = issuers.Where((_, member) => IsLiveIn(scenario, members[member])).FirstOrDefault();
        bool[]? defaultsNow = null;
        foreach (var (position, _) in members.Index().Where(member => DefaultsIn(scenario, member.Item)))
        {
            defaultsNow ??= new bool[today.Size];
            defaultsNow[today.Places[position]!.Value.Issuer] = true;

            // Its draws are dropped, but the common factor may be read from its model, which has not moved.
            if (live is not null && !ShareFactor(live, issuers[position]))
                issuers[position] = live;
        }

        var basket = today.WithMembers(issuers, PriorIn(scenario));
        return new BumpedBasket(Bump.OfScenario(Ids[scenario]), basket) { DefaultsNow = defaultsNow };
    }

    /// <summary>A swap's profit, given its claims' values in a scenario. It fits no live member again.</summary>
    public double Profit(int scenario, BasketSensitivities swap, double[] claims) =>
        swap.Change(PriorIn(scenario), claims);

    private static bool DefaultsIn(int scenario, BasketMember member) => member.Scenarios.Moves[scenario].Defaults;

    private static bool IsLiveIn(int scenario, BasketMember member) =>
        !member.HasDefaulted && !DefaultsIn(scenario, member);

    private static bool ShareFactor(ModelledIssuer one, ModelledIssuer other) =>
        ((PortfolioModel)one.Model).SharesFactorWith(other.Model);

    private static ModelledIssuer IssuerIn(int scenario, BasketMember member, Action<ModelledIssuer>? check)
    {
        try
        {
            var issuer = member.Scenarios.In(scenario);
            if (IsLiveIn(scenario, member))
                check?.Invoke(issuer);

            return issuer;
        }
        catch (PricingException error)
        {
            throw new PricingException(error.Code, $"it holds {member.Id}, for which {error.Message}");
        }
    }

    private static void RequireOneFactor((BasketMember Member, ModelledIssuer Issuer)[] live)
    {
        if (Array.Find(live, each => !ShareFactor(live[0].Issuer, each.Issuer)).Member is { } other)
        {
            throw new PricingException(
                FailureCode,
                $"the volatilities of {live[0].Member.Id} and {other.Id} move apart, and their model has one for all");
        }
    }

    /// <summary>Each member in a scenario. Copies that move alike share one object, and so stay one set.</summary>
    private ModelledIssuer[] IssuersIn(int scenario, Action<ModelledIssuer>? check = null)
    {
        Dictionary<(ModelledIssuer, MarketMove), ModelledIssuer> moved = [];
        ModelledIssuer Moved(BasketMember member)
        {
            var key = (member.Scenarios.Today, member.Scenarios.Moves[scenario]);
            return moved.TryGetValue(key, out var known) ? known : moved[key] = IssuerIn(scenario, member, check);
        }

        RequireOneDiscountCurve(scenario);
        var issuers = Array.ConvertAll(members, Moved);
        RequireOneFactor([.. members.Zip(issuers).Where(pair => IsLiveIn(scenario, pair.First))]);
        return issuers;
    }

    private void RequireOneDiscountCurve(int scenario)
    {
        double RateShiftOf(BasketMember member) => member.Scenarios.Moves[scenario].RateShift;

        if (Array.Find(members, member => RateShiftOf(member) != RateShiftOf(members[0])) is { } other)
        {
            throw new PricingException(
                FailureCode, $"the rates of {members[0].Id} and {other.Id} move apart, and a basket has one curve");
        }
    }

    /// <summary>Today's prior defaults and then the scenario's, all at the scenario's recoveries.</summary>
    private PriorDefaults PriorIn(int scenario)
    {
        (double, double) DefaultOf(BasketMember member)
        {
            var recovery = member.Scenarios.Moves[scenario].Apply(member.Scenarios.Today.Market.Recovery);
            return (member.Notional / totalNotional, 1 - recovery.Mean);
        }

        PriorDefaults Among(Func<BasketMember, bool> isChosen) =>
            PriorDefaults.InAnyOrder([.. members.Where(isChosen).Select(DefaultOf)]);

        return Among(member => member.HasDefaulted).Then(Among(member => DefaultsIn(scenario, member)));
    }
}
