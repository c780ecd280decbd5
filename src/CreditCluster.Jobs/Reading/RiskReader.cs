using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a job's <c>risk</c>.</summary>
internal static class RiskReader
{
    private static readonly Dictionary<string, RiskMeasure> Words = Names.All<RiskMeasure>()
        .Where(measure => measure.Value != RiskMeasure.Pnl)
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static RiskMeasure[] Read(Value? list, Trade[] trades)
    {
        static RiskMeasure? ReadWord(Value item) => item.TryLookUp(Words, "value", out var risk) ? risk : null;
        var items = list?.ItemsOrEmpty(Limits.Steps) ?? [];
        RiskMeasure[] measures = [.. items.Select(ReadWord).OfType<RiskMeasure>().Distinct().Order()];
        if (measures.Any(measure => measure is RiskMeasure.IssuerCs01 or RiskMeasure.IssuerJumpToDefault))
            CheckRiskByIssuer(list!, trades);

        return measures;
    }

    /// <summary>Refuses risk by issuer on a simulated basket that is too large for it.</summary>
    private static void CheckRiskByIssuer(Value list, Trade[] trades)
    {
        var swaps = trades.Where(trade => trade is { Method: PricingMethod.MonteCarlo, Terms: BasketSwap });
        foreach (var (issuers, count) in swaps.CountBy(trade => trade.Issuers))
        {
            if ((long)issuers.Length * issuers.Length * count <= Limits.SimulatedIssuerRisk)
                continue;

            list.Report(
                $"risk by issuer on {count:N0} simulated swaps of {issuers.Length:N0} issuers is past the limit of " +
                $"{Limits.SimulatedIssuerRisk:N0} for swaps × issuers²; the method \"analytic\" has no such limit");
        }
    }
}
