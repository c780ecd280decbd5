namespace CreditCluster.Jobs.Definition;

/// <summary>The totals that a job asks for.</summary>
/// <param name="By">The tags and built-in labels by which trades are grouped, as the job spells them.</param>
/// <param name="Currency">The reporting currency; null if the job names no currency anywhere.</param>
/// <param name="FxRates">The price of one unit of each other currency, in the reporting currency.</param>
internal sealed record TotalsRequest(string[] By, string? Currency, IReadOnlyDictionary<string, double> FxRates)
{
    /// <summary>The name of the total over every trade.</summary>
    public const string All = "all";

    /// <summary>The name of the group of trades that have no value for a label.</summary>
    public const string NoLabel = "(none)";

    /// <summary>The factor that converts an amount in a currency to the reporting currency.</summary>
    /// <returns>NaN if the job gives no rate, which it needs only for trades that have a present value.</returns>
    public double FxRateOf(string? currency) =>
        currency is not null && currency != Currency ? FxRates.GetValueOrDefault(currency, double.NaN) : 1;
}
