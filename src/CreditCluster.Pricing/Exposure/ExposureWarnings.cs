using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Exposure;

/// <summary>Finds what may make a netting set's measures or their errors inexact.</summary>
internal static class ExposureWarnings
{
    /// <summary>With fewer paths than this on which a rare event happens, an error cannot be trusted.</summary>
    private const int MinPaths = 20;

    private static readonly Warning FewTailPaths =
        new("fewTailPaths", $"fewer than {MinPaths} paths lie beyond its pfe, so its errors may be too small");

    private static readonly Warning TooDistressed =
        new("inexactCloseOut", "the intensity is so high for so long that its swaps' future values may be inexact");

    private static readonly Warning FewDefaults = new(
        "fewDefaults",
        $"fewer than {MinPaths} paths can be expected to have a default in a date's margin period, so its errors " +
        "may be far too small");

    private static readonly Warning NegativeChance = new(
        "negativeIntensity",
        "the chance of a default is negative on some paths, so the cva or dva may be far off, and even negative");

    public static IEnumerable<Warning> Of(ExposureSetup setup, long paths)
    {
        var set = setup.Set;
        if (paths * Math.Min(set.Confidence, 1 - set.Confidence) < MinPaths)
            yield return FewTailPaths;

        if (paths * ChanceOfUnpaidDefault(setup) is > 0 and < MinPaths)
            yield return FewDefaults;

        var negative = set.Members.Where(member => HasHarmfulNegativeIntensity(setup, member));
        foreach (var (member, warning) in OfIssuers(setup).Concat(negative.Select(member => (member, NegativeChance))))
            yield return warning with { Message = $"for {setup.IdOf(member)}, {warning.Message}" };
    }

    /// <summary>
    /// The chance of a default within a margin period, which leaves a large exposure on few paths. Issuers count by
    /// their net notionals, as in an effective sample size, and the chance is the mean over the dates that have any.
    /// </summary>
    private static double ChanceOfUnpaidDefault(ExposureSetup setup)
    {
        if (setup.Set.Collateral is not { MarginPeriod: > 0 and var period })
            return 0;

        var swaps = setup.Set.Trades.Where(trade => trade.Swap is not null).ToLookup(trade => trade.Issuer);
        double ChanceOn(ExposureDate date)
        {
            var call = Math.Max(date.Time - period, 0);
            var loss = 0.0;
            var squaredLoss = 0.0;
            foreach (var ofIssuer in swaps)
            {
                var live = ofIssuer.Where(trade => trade.Swap!.Maturity > call);
                var notional = Math.Abs(live.Sum(trade => trade.Swap!.SignedNotional));
                var survival = setup.IssuerOf(ofIssuer.Key).Market.Survival;
                var chance = survival.Probability(call) - survival.Probability(date.Time);
                loss += chance * notional;
                squaredLoss += chance * notional * notional;
            }

            return loss > 0 ? loss * loss / squaredLoss : 0;
        }

        return setup.Set.Dates.Select(ChanceOn).Where(chance => chance > 0).DefaultIfEmpty().Average();
    }

    private static IEnumerable<(int Number, Warning Warning)> OfIssuers(ExposureSetup setup)
    {
        var set = setup.Set;
        foreach (var swaps in set.Trades.Where(trade => trade.Swap is not null).GroupBy(trade => trade.Issuer))
        {
            var dynamics = (AffineDynamics)setup.IssuerOf(swaps.Key).Dynamics;
            var horizon = swaps.Max(trade => trade.Swap!.Maturity);
            if (!StateSeries.IsAccurate(dynamics, set.Dates.Select(date => date.Time).Prepend(0), horizon))
                yield return (swaps.Key, TooDistressed);

            var correlation = set.DefaultCorrelations.GetValueOrDefault(swaps.Key);
            if (RevealedSurvival.AccuracyWarning(dynamics, horizon, correlation) is { } warning)
                yield return (swaps.Key, warning);
        }
    }

    /// <summary>
    /// Whether a member's intensity can be negative where that spoils the CVA. A swap's value is linear in its issuer's
    /// survival, and so is the CVA in a party's that nothing is correlated with. Only the curve counts for those.
    /// </summary>
    private static bool HasHarmfulNegativeIntensity(ExposureSetup setup, int member)
    {
        var set = setup.Set;
        var dynamics = setup.IssuerOf(member).Dynamics;
        var hasNegativeCurve = dynamics.Survival is HazardCurve curve && curve.HasNegativeHazard;
        if (member != set.Counterparty && member != set.Own)
            return hasNegativeCurve && set.DefaultCorrelations.ContainsKey(member);

        var isCorrelated = set.Issuers.Any(issuer => setup.Correlation.Between(member, issuer) != 0)
            || (member == set.Counterparty && set.DefaultCorrelations.Count > 0);
        return hasNegativeCurve
            || (isCorrelated && dynamics.Shift?.NegativeMinimum(set.Dates[^1].Time) is not null);
    }
}
