using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Pricing.Indices;

/// <summary>One live name of an index, with its moves.</summary>
public sealed record IndexMember(string Id, CurveInputs Inputs, IssuerScenarios Scenarios);

/// <summary>
/// An index in each of several scenarios. Its quotes take its own move and its constituents theirs, it is fitted again,
/// and then the constituents that default leave it. A scenario's market is built when it is asked for, and is not kept.
/// Any thread may use an instance.
/// </summary>
/// <param name="moves">The index's own move in each scenario.</param>
/// <param name="members">Empty for an index that has only quotes.</param>
public sealed class IndexScenarios(MarketMove[] moves, IndexMember[] members)
{
    /// <summary>Whether a scenario changes the index's market or its volatility.</summary>
    public bool Moves(int scenario) => !moves[scenario].IsNone
        || Array.Exists(members, member => MoveOf(member, scenario) is { MovesCurves: true } or { Defaults: true });

    /// <summary>The index's own move in a scenario.</summary>
    public MarketMove MoveIn(int scenario) => moves[scenario];

    /// <summary>The market in a scenario, which is <paramref name="today"/> itself if no curve moves.</summary>
    /// <exception cref="PricingException">The index or a constituent cannot follow the scenario.</exception>
    public IndexMarket MarketIn(int scenario, IndexMarket today)
    {
        if (moves[scenario].Defaults)
            throw new PricingException("scenarioFailed", "an index cannot default, though its constituents can");

        var movesCurves =
            moves[scenario].MovesCurves || Array.Exists(members, member => MoveOf(member, scenario).MovesCurves);
        var market = movesCurves ? Fit(scenario, today.Inputs) : today;
        var positions = Enumerable.Range(0, members.Length);
        int[] defaults = [.. positions.Where(position => MoveOf(members[position], scenario).Defaults)];
        return defaults.Length == 0 ? market : market.AfterDefaultOf(defaults);
    }

    private static MarketMove MoveOf(IndexMember member, int scenario) => member.Scenarios.Moves[scenario];

    /// <param name="isAdjusted">Whether the constituents are adjusted to quotes of the index.</param>
    private static CreditMarket MarketOf(IndexMember member, int scenario, bool isAdjusted)
    {
        var move = MoveOf(member, scenario);
        try
        {
            // The index's moved quotes still hold a name that defaults, so its curve must move with them.
            var curve = move.Defaults && isAdjusted
                ? move.Apply(member.Inputs).BuildCurve()
                : member.Scenarios.CurveIn(scenario);
            return new CreditMarket(move.Apply(member.Inputs.Discount), curve!, move.Apply(member.Inputs.Recovery));
        }
        catch (PricingException error)
        {
            throw new PricingException(error.Code, $"it holds {member.Id}, for which {error.Message}");
        }
    }

    private IndexMarket Fit(int scenario, IndexInputs today)
    {
        var move = moves[scenario];
        if (Array.Find(members, member => MoveOf(member, scenario).RateShift != move.RateShift) is { } other)
            throw new PricingException("scenarioFailed", $"its rates move differently from those of {other.Id}");

        var inputs = today with
        {
            Discount = move.Apply(today.Discount),
            Recovery = today.Recovery + move.RecoveryShift,
            Quotes = move.Apply(today.Quotes, today.Discount, today.Recovery),
        };
        if (inputs.Recovery is < 0 or >= 1)
            throw new PricingException("noHazard", "the move takes its recovery below 0, or to 1 or more");

        var names = Array.ConvertAll(members, member => MarketOf(member, scenario, today.Quotes.Length > 0));
        return IndexBootstrap.Fit(inputs, members.Length == 0 ? null : names);
    }
}
