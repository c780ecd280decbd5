using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Exposure;

/// <summary>Finds what may make a netting set's measures or their errors inexact.</summary>
internal static class ExposureWarnings
{
    /// <summary>With fewer paths than this on either side of a quantile, its error cannot be trusted.</summary>
    private const int MinTailPaths = 20;

    /// <summary>What a calibration may leave of a shift that it constrains to zero.</summary>
    private const double ShiftTolerance = 1e-8;

    private static readonly Warning FewTailPaths =
        new("fewTailPaths", $"fewer than {MinTailPaths} paths lie beyond its pfe, so its errors may be too small");

    private static readonly Warning TooDistressed =
        new("inexactCloseOut", "the intensity is so high for so long that its swaps' future values may be inexact");

    private static readonly Warning NegativeChance = new(
        "negativeIntensity",
        "a negative shift makes the chance of default negative on some paths, so with a correlation the cva or dva " +
        "can be far too low, and even negative");

    public static IEnumerable<Warning> Of(ExposureTask task, long paths)
    {
        var set = task.Set;
        var hasFewTailPaths = paths * Math.Min(set.Confidence, 1 - set.Confidence) < MinTailPaths;
        var named =
            from member in OfIssuers(task).Concat(OfParties(task))
            select member.Warning with { Message = $"for {task.IdOf(member.Number)}, {member.Warning.Message}" };
        return hasFewTailPaths ? named.Prepend(FewTailPaths) : named;
    }

    private static IEnumerable<(int Number, Warning Warning)> OfIssuers(ExposureTask task)
    {
        var set = task.Set;
        foreach (var swaps in set.Trades.Where(trade => trade.Swap is not null).GroupBy(trade => trade.Issuer))
        {
            var dynamics = (AffineDynamics)task.IssuerOf(swaps.Key).Dynamics;
            var horizon = swaps.Max(trade => trade.Swap!.Maturity);
            if (!StateSeries.IsAccurate(dynamics, set.Dates.Select(date => date.Time).Prepend(0), horizon))
                yield return (swaps.Key, TooDistressed);

            var correlation = set.DefaultCorrelations.GetValueOrDefault(swaps.Key);
            if (RevealedSurvival.AccuracyWarning(dynamics, horizon, correlation) is { } warning)
                yield return (swaps.Key, warning);
        }
    }

    /// <summary>Without a correlation only the mean chance of a party's default counts, which is the curve's.</summary>
    private static IEnumerable<(int Number, Warning Warning)> OfParties(ExposureTask task)
    {
        int[] issuers = [.. task.Set.Issuers];
        return
            from party in task.Set.Members.Except(issuers)
            where Array.Exists(issuers, issuer => task.Correlation.Between(party, issuer) != 0)
            where task.IssuerOf(party).Dynamics.Shift?.Minimum(task.Set.Dates[^1].Time).Value < -ShiftTolerance
            select (party, NegativeChance);
    }
}
