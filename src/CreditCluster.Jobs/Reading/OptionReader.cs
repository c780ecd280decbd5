using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Jobs.Reading;

/// <summary>The keys of an option on a default swap.</summary>
internal static class OptionReader
{
    private static readonly Bounds Moneyness = new(0, 50, ExcludesLeast: true, Hint: "it is strike over forward: 1.2 for 120%");

    public static Contract Read(Fields trade, double notional) => new CdsOption(
        TermsReader.Read(trade.Required("maturity"), trade.Required("expiry"), Bounds.FutureTime, trade.Optional("premium")),
        ReadStrike(trade, Bounds.BasisPoints),
        trade.Choice("right", OptionRight.Payer),
        notional)
    {
        FrontEndProtection = trade.Optional("frontEndProtection")?.Flag() ?? false,
    };

    /// <param name="spreads">What <c>strikeBp</c> may be.</param>
    public static Strike ReadStrike(Fields option, Bounds spreads)
    {
        var (spread, moneyness) = (option.Optional("strikeBp"), option.Optional("moneyness"));
        if (spread is null && moneyness is null)
            option.Miss("strikeBp", "\"strikeBp\" is missing, or \"moneyness\" in its place");
        else if (spread is not null)
            moneyness?.Report("give either \"strikeBp\" or \"moneyness\", not both");

        return spread?.Number(spreads) * BasisPoints.One ?? Strike.Moneyness(moneyness?.Number(Moneyness) ?? double.NaN);
    }
}
