using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Exposure;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Jobs.Planning;

/// <summary>A job's issuers, indices and short rate after the bootstrap stage, of which some may have failed.</summary>
/// <param name="Rate">Null if interest rates are deterministic.</param>
internal sealed record FittedMarket(
    Job Job, CalibratedIssuer[] Issuers, CalibratedIndex[] Indices, CalibratedRate? Rate)
{
    /// <summary>The sensitivities that trades are valued with: the job's, or none on the days of its history.</summary>
    public RiskMeasure[] Risk { get; private init; } = Job.Risk;

    /// <summary>The scenarios under which trades are revalued; null if there are none.</summary>
    public MarketScenarios? Scenarios { get; private init; } = MarketScenarios.Named(Job, Issuers);

    /// <summary>The same market with no sensitivities, and with other scenarios than the job's named ones.</summary>
    public FittedMarket Under(MarketScenarios scenarios) => this with { Risk = [], Scenarios = scenarios };

    /// <summary>An issuer after each bump for <see cref="Risk"/>, under its own id even if it is a copy.</summary>
    public BumpedIssuer[] BumpedIssuersOf(int issuer) =>
        Risk.Length == 0 ? [] : Issuers[issuer].BumpedIssuersOf(Job.Issuers[issuer].Id);

    /// <summary>The trades whose inputs were all fitted. A basket's issuers are checked only once.</summary>
    public Trade[] Valuable(Trade[] trades)
    {
        bool AreFitted(int[] set) => Array.TrueForAll(set, issuer => Issuers[issuer].Fit.Error is null);

        var fittedSets = trades.Select(trade => trade.Issuers).Distinct().Where(AreFitted).ToHashSet();
        return Array.FindAll(trades, trade => fittedSets.Contains(trade.Issuers) && OtherFailureOf(trade) is null);
    }

    /// <summary>Checks that everything on which a trade's value depends was fitted.</summary>
    /// <exception cref="PricingException">An issuer of the trade was not, or the short rate.</exception>
    public void RequireInputsOf(Trade trade)
    {
        if (FailureOf(trade) is { } failure)
            throw failure;
    }

    /// <summary>Why a trade cannot be valued; null if its issuers and the short rate were fitted.</summary>
    public PricingException? FailureOf(Trade trade)
    {
        var failedCount = 0;
        string? failedId = null;
        foreach (var issuer in trade.Issuers)
        {
            if (Issuers[issuer].Fit.Error is null)
                continue;

            failedCount++;
            failedId ??= Job.Issuers[issuer].Id;
        }

        if (failedCount == 0)
            return OtherFailureOf(trade);

        if (!trade.GroupKey.IsBasket)
            return new("issuerFailed", $"its issuer, {failedId}, could not be fitted");

        var others = failedCount > 1 ? $", nor could {failedCount - 1:N0} more" : "";
        return new(
            "issuerFailed", $"it holds {failedId}, which could not be fitted{others}; it is not valued on the rest");
    }

    /// <summary>Why a netting set cannot be simulated; null if its parties and issuers were fitted.</summary>
    public Notice? FailureOf(NettingSet set) =>
        NettingSetAssembly.FailureOf(Job, set, member => Issuers[member].Fit.Error is not null);

    /// <summary>Why a trade whose issuers were fitted cannot be valued; null if it can.</summary>
    private PricingException? OtherFailureOf(Trade trade)
    {
        if (trade.Index is { } index)
            return Indices[index.Position].FailureOf(trade.Terms);

        return Rate is { Error: not null } && Job.Rate!.BeforeCalibration.Affects(trade.Terms)
            ? new("shortRateFailed", "its value depends on the short rate, which could not be calibrated")
            : null;
    }
}
