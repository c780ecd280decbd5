using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Exposure;
using CreditCluster.Pricing.Models.Jcir;

namespace CreditCluster.Jobs.Reading;

/// <summary>Refuses a netting set whose simulation would need too much memory.</summary>
internal static class NettingSetLimits
{
    /// <param name="issuers">The job's issuers.</param>
    public static void Check(NettingSet set, Issuer[] issuers, Value place)
    {
        bool Exceeds(long size, int limit, string what, string remedy)
        {
            if (size > limit)
                place.Report($"{size:N0} {what} are more than the limit of {limit:N0}{remedy}");

            return size > limit;
        }

        const string FewerDates = "; use fewer dates";
        long issuerCount = set.Issuers.Count();
        long dates = set.Dates.Length;
        if (Exceeds(issuerCount, Limits.NettedIssuers, "issuers", remedy: ""))
            return;

        Exceeds(issuerCount * dates, Limits.NettedIssuerDates, "issuers × dates", FewerDates);
        Exceeds(
            issuerCount * ObservationsInMarginPeriod(set),
            Limits.MarginPeriodObservations,
            "issuers × observations in one margin period",
            $"{FewerDates}, or a shorter margin period");

        var swaps = set.Trades.Where(trade => trade.Swap is not null);
        var schedules = swaps.DistinctBy(trade => (trade.Issuer, KeyOf(trade.Swap!.Schedule))).Count();
        Exceeds(schedules * dates, Limits.NettedScheduleDates, "different schedules of issuers × dates", FewerDates);

        var correlated = set.DefaultCorrelations.Keys.Count(issuer => issuers[issuer].Model is JcirModel);
        Exceeds(
            correlated * dates,
            Limits.DefaultCorrelationDates,
            "issuers with a \"defaultCorrelation\" × dates",
            FewerDates);
    }

    /// <summary>What decides the cash flows of a schedule, among those of one issuer.</summary>
    private static (double Start, double Maturity, PremiumFrequency? Premium) KeyOf(CdsSchedule schedule) =>
        (schedule.Start, schedule.Maturity, (schedule as TextbookCdsSchedule)?.Premium);

    /// <summary>The most times that are observed from a margin call to its close-out, with both ends.</summary>
    private static int ObservationsInMarginPeriod(NettingSet set)
    {
        if (set.Collateral is not { MarginPeriod: > 0 and var period })
            return 1;

        var closeOuts = Array.ConvertAll(set.Dates, date => date.Time);
        var calls = Array.ConvertAll(closeOuts, time => Math.Max(time - period, 0));
        double[] times = [.. closeOuts.Union(calls).Order()];
        int Between(double call, double closeOut) =>
            Array.BinarySearch(times, closeOut) - Array.BinarySearch(times, call) + 1;

        var ofParties = set.Own is null ? 0 : (int)Math.Ceiling(period * NettingSet.PartyObservationsPerYear);
        return calls.Zip(closeOuts, Between).Max() + ofParties;
    }
}
