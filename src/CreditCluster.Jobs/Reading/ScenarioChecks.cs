using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Checks scenarios against the issuers and indices that they move.</summary>
/// <param name="indices">The job's indices in order. An invalid one is null.</param>
internal sealed class ScenarioChecks(Issuer[] issuers, OrderedDictionary<string, CreditIndex?> indices)
{
    /// <summary>A sum of two decimals that is this near to 0 or to 1 is taken to be that number.</summary>
    private const double Rounding = 1e-12;

    private readonly SortedSet<int> issuersWithMovedSpreads = [];
    private readonly SortedSet<int> issuersWithMovedVolatility = [];
    private readonly SortedSet<int> indicesWithMovedVolatility = [];
    private readonly SortedSet<int> indicesWithMovedSpreads = [];
    private bool movesAllSpreads;
    private bool movesAllVolatilities;

    /// <summary>Refuses a recovery that a scenario moves out of its range, and notes which keys it uses.</summary>
    public void Check(ScenarioKeys scenario)
    {
        movesAllSpreads |= scenario.Market.MovesSpreads;
        movesAllVolatilities |= scenario.Market.MovesVolatility;
        CheckMarketRecovery(scenario);
        foreach (var (position, keys) in scenario.OfIssuers)
            CheckIssuer(position, issuers[position].Id, keys);

        foreach (var (first, keys) in scenario.OfAllCopies)
            CheckIssuer(first, issuers[first].BaseId!, keys);

        foreach (var (position, keys) in scenario.OfIndices)
        {
            var index = indices.GetAt(position).Value!;
            RefusesRecovery(keys, "index", index.Id, index.Inputs.Recovery);
            if (keys.MovesSpreads)
                indicesWithMovedSpreads.Add(position);
            if (keys.MovesVolatility)
                indicesWithMovedVolatility.Add(position);
        }
    }

    /// <summary>Warns of the keys of the checked scenarios that can change no value.</summary>
    public void WarnOfUnusedKeys(Value list, Trade[] trades)
    {
        if (!Array.Exists(trades, trade => trade.Terms.HasPv))
        {
            list.WarnNoEffect("no trade has a present value");
            return;
        }

        WarnOfSpreads(list.Problems.Warnings);
        WarnOfVolatilities(list.Problems.Warnings);
    }

    /// <summary>Reports a recovery that the keys take out of its range. True if they do.</summary>
    private static bool RefusesRecovery(MoveKeys keys, string kind, string id, double recovery)
    {
        if (!LeavesRange(keys, recovery))
            return false;

        var moved = Math.Round(recovery + keys.RecoveryShift!.Value, 12);
        keys.RecoverySource!.Report(
            $"takes the recovery of {kind} {Spelling.Quote(id)} from {recovery:G12} to {moved:G12}; a recovery must " +
            "be at least 0 and below 1");
        return true;
    }

    private static bool LeavesRange(MoveKeys keys, double recovery) =>
        keys.RecoveryShift is { } shift and not 0 && recovery + shift is < -Rounding or > 1 - Rounding;

    private static bool ShiftsRecovery(Dictionary<int, MoveKeys> byPosition, int position) =>
        byPosition.GetValueOrDefault(position)?.RecoveryShift is not null;

    private static bool HasVolatility(Issuer issuer) => issuer.Model.WithVolatilityTimes(1) is not null;

    /// <summary>Why an issuer's trades do not move with its spreads; null if they do.</summary>
    private static string? WhySpreadsAreUnused(Issuer issuer) => issuer switch
    {
        { HasDefaulted: true } => "it has defaulted",
        { IsQuoted: false, Inputs.Hazard: null } => "it has no \"quotes\" or \"hazard\"",
        { Model.FollowsCurve: false } => "its model keeps its parameters, and does not follow its curve",
        _ => null,
    };

    private static void Warn(ReadingWarnings warnings, Issuer issuer, string message) =>
        warnings.Add(ReadingWarnings.NoEffect, message, new Entry("issuer") { Id = issuer.Id });

    private void CheckIssuer(int position, string id, MoveKeys keys)
    {
        RefusesRecovery(keys, "issuer", id, issuers[position].Inputs.Recovery.Mean);
        if (keys.MovesSpreads)
            issuersWithMovedSpreads.Add(position);
        if (keys.MovesVolatility)
            issuersWithMovedVolatility.Add(position);
    }

    /// <summary>Reports the first issuer or index that has no shift of its own, and cannot take the market's.</summary>
    private void CheckMarketRecovery(ScenarioKeys scenario)
    {
        if (scenario.Market.RecoveryShift is null or 0)
            return;

        for (var position = 0; position < issuers.Length; position++)
        {
            var issuer = issuers[position];
            var hasOwn = ShiftsRecovery(scenario.OfIssuers, position)
                || ShiftsRecovery(scenario.OfAllCopies, position - issuer.CopyIndex);
            if (!hasOwn && RefusesRecovery(scenario.Market, "issuer", issuer.Id, issuer.Inputs.Recovery.Mean))
                return;
        }

        foreach (var index in indices.Values.OfType<CreditIndex>())
        {
            var hasOwn = ShiftsRecovery(scenario.OfIndices, index.Position);
            if (!hasOwn && RefusesRecovery(scenario.Market, "index", index.Id, index.Inputs.Recovery))
                return;
        }
    }

    private void WarnOfSpreads(ReadingWarnings warnings)
    {
        foreach (var (position, issuer) in issuers.Index())
        {
            var isMoved = issuersWithMovedSpreads.Contains(position) || (movesAllSpreads && !issuer.HasDefaulted);
            if (isMoved && WhySpreadsAreUnused(issuer) is { } reason)
                Warn(warnings, issuer, $"the scenarios' moves of spreads have no effect on its trades: {reason}");
        }

        const string Unquoted = "the scenarios' moves of its own spreads have no effect: it has no \"quotes\"";
        foreach (var (id, index) in indicesWithMovedSpreads.Select(indices.GetAt))
        {
            if (index!.Inputs.Quotes.Length == 0)
                warnings.Add(ReadingWarnings.NoEffect, Unquoted, new Entry("index") { Id = id });
        }
    }

    private void WarnOfVolatilities(ReadingWarnings warnings)
    {
        const string NoEffect = "the scenarios' \"volatilityFactor\" has no effect";
        var hasIndexModel = indices.Values.Any(index => index?.Model is not null);
        if (movesAllVolatilities && !hasIndexModel && !Array.Exists(issuers, HasVolatility))
            warnings.Add(ReadingWarnings.NoEffect, $"{NoEffect}: no model has a volatility", about: null);

        foreach (var position in issuersWithMovedVolatility.Where(position => !HasVolatility(issuers[position])))
            Warn(warnings, issuers[position], $"{NoEffect}: it has no model with a volatility");

        foreach (var (id, index) in indicesWithMovedVolatility.Select(indices.GetAt))
        {
            if (index!.Model is null)
                warnings.Add(ReadingWarnings.NoEffect, $"{NoEffect}: it has no model", new Entry("index") { Id = id });
        }
    }
}
