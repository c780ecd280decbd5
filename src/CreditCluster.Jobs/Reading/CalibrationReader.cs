using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>
/// Reads a job's <c>calibration</c>. Once the issuers have been read, checks its fixed parameters and hedges against
/// them.
/// </summary>
internal sealed class CalibrationReader
{
    private readonly Value calibration;
    private readonly FixedParameters fixedParameters;
    private readonly (Hedge Hedge, Value Source)[] hedges;

    public CalibrationReader(Value calibration)
    {
        this.calibration = calibration;
        var fields = calibration.Fields();
        fixedParameters = new FixedParameters(fields?.Optional("fixed"));
        var hedgeMaturities = fields?.Optional("hedges")?.ItemsOrEmpty(Limits.Quotes) ?? [];
        hedges = [.. hedgeMaturities.Select(maturity => (ReadHedge(maturity), maturity))];

        var defaults = new CalibrationSettings();
        Settings = new CalibrationSettings(
            fields?.Whole("starts", 1, Limits.Starts, defaults.Starts) ?? defaults.Starts,
            fields?.Optional("seed")?.Seed() ?? defaults.Seed,
            fields?.Flag("feller", defaults.Feller) ?? defaults.Feller)
        {
            Fixed = fixedParameters.Names,
            Hedges = [.. hedges.Select(each => each.Hedge).DistinctBy(hedge => hedge.Maturity)],
        };
        EarlierFits = new EarlierFitReader(fields?.Optional(EarlierResult.Key));
        fields?.Finish();
    }

    public CalibrationSettings Settings { get; }

    public EarlierFitReader EarlierFits { get; }

    /// <summary>
    /// Checks that the model has each fixed parameter, and that some issuer has a quote at each hedge's maturity. If
    /// only some issuers lack that quote, the job is valid, and those issuers fail by themselves.
    /// </summary>
    public void Check(Issuer[] issuers)
    {
        if (issuers.Length == 0)
            return;

        fixedParameters.Check(issuers.Select(issuer => issuer.Model), calibration);
        var quotes = issuers
            .SelectMany(issuer => issuer.Inputs.Quotes)
            .DistinctBy(quote => quote.Schedule.Maturity)
            .ToList();
        foreach (var (hedge, source) in hedges.Where(each => !double.IsNaN(each.Hedge.Maturity)))
        {
            if (quotes.Exists(quote => quote.Schedule.Maturity == hedge.Maturity))
                continue;

            var choices = Spelling.Suggest(null, quotes.Select(quote => quote.Name));
            source.Report($"no issuer has a quote of maturity {source.Display}{choices}");
        }
    }

    private static Hedge ReadHedge(Value maturity) =>
        new(QuoteReader.ReadSchedule(maturity).Maturity, QuoteReader.NameOf(maturity));
}
