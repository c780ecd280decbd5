using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Reading;

/// <summary>Warns of the keys that change no result, as far as that shows only once the whole job is read.</summary>
internal static class UnusedKeys
{
    private static readonly string[] TimeStepKeys = ["stepsPerYear", "scheme"];

    private static readonly string[] RefinementKeys = ["varianceReduction", "sampler", "halfStep"];
    private static readonly string[] PlainWords = ["auto", "none", "pseudo"];

    private static readonly string[] SimulationKeys =
        ["paths", "seed", "varianceReduction", "sampler", "targetStdError", "halfStep", .. TimeStepKeys];

    /// <param name="fields">The job's top-level object, in which every key is valid.</param>
    public static void Warn(Fields fields, Issuer[] issuers, Trade[] trades, RateInputs? rate, RiskMeasure[] measures)
    {
        if (fields.Optional("method")?.Fields() is { } method)
            WarnOfMethodKeys(method, issuers, trades, hasShortRate: rate is not null, NettingSetReader.AreIn(fields));

        if (!Array.Exists(trades, trade => trade.Terms.HasPv))
        {
            if (fields.Optional("risk") is { Node: ListNode { Items.Length: > 0 } } risk)
                risk.WarnNoEffect("no trade has a present value");

            fields.Optional("totals")?.WarnNoEffect("no trade has a present value");
        }

        if (measures.Contains(RiskMeasure.Correlation01) && !Array.Exists(trades, trade => trade.Terms is IndexTranche))
            fields.Self.Warn(ReadingWarnings.NoEffect, "\"correlation01\" has no effect: there is no index tranche");

        if (rate is { Caps: [] } && !Array.Exists(trades, trade => rate.Given.Affects(trade.Terms)))
            fields.Optional("shortRate")!.WarnNoEffect("no trade's value depends on it");

        if (issuers.Any(issuer => issuer.Notional != 1) && !Array.Exists(trades, trade => trade.GroupKey.IsBasket))
        {
            const string Message = "the issuers' \"notional\" has no effect: it weighs a basket, and no trade has one";
            fields.Self.Warn(ReadingWarnings.NoEffect, Message);
        }
    }

    private static void WarnOfMethodKeys(
        Fields method, Issuer[] issuers, Trade[] trades, bool hasShortRate, bool hasNettingSets)
    {
        void WarnOf(string[] keys, string reason, string scope = "")
        {
            var given = keys.Where(method.Has).Select(key => $"\"method.{key}\"").ToList();
            var verb = given.Count == 1 ? "has" : "have";
            var names = string.Join(", ", given);
            if (given.Count > 0)
                method.Self.Warn(ReadingWarnings.NoEffect, $"{names} {verb} no effect{scope}: {reason}");
        }

        var simulated = trades.Where(trade => trade.Method == PricingMethod.MonteCarlo).Select(trade => trade.Issuers);
        var hasTimeSteps = simulated.Distinct().Any(set => set.Any(issuer => issuers[issuer].Model.NeedsTimeGrid));
        hasTimeSteps |= Array.Exists(trades, trade => trade is { Index: not null, Method: PricingMethod.MonteCarlo });
        if (hasNettingSets)
            WarnOf(RefinementsIn(method), "they use plain pseudo-random paths", scope: " on netting sets");
        else if (!simulated.Any())
            WarnOf(SimulationKeys, "no trade is valued by Monte Carlo");
        else if (!hasTimeSteps && !hasShortRate)
            WarnOf(TimeStepKeys, "the model's paths are exact, and have no time step");

        if (!Array.Exists(trades, trade => trade.Method == PricingMethod.Pde))
            WarnOf(["grid"], "no trade is valued by the PDE");
    }

    /// <summary>The keys of <c>method</c> that ask for more than plain pseudo-random paths.</summary>
    private static string[] RefinementsIn(Fields method)
    {
        bool IsPlain(string key) => method.Optional(key)?.Node switch
        {
            TextNode word => PlainWords.Contains(word.Text, StringComparer.OrdinalIgnoreCase),
            null or ListNode { Items: [] } or LiteralNode { Text: "false" } => true,
            _ => false,
        };

        return Array.FindAll(RefinementKeys, key => !IsPlain(key));
    }
}
