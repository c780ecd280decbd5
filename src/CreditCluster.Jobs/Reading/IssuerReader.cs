using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Copula;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a job's <c>issuers</c>, and expands those that have <c>copies</c>.</summary>
internal static class IssuerReader
{
    /// <summary>As a trade's <c>issuer</c>, this id stands for every issuer.</summary>
    public const string Wildcard = "*";

    /// <summary>The market's convention for senior debt, for an issuer or an index that gives none.</summary>
    public const double DefaultRecovery = 0.4;

    private const string UnnamedPrefix = "issuers[";

    private static readonly Bounds Hazard = new(HazardBootstrap.MinHazard, HazardBootstrap.MaxHazard);
    private static readonly Bounds BetaShape = new(1e-3, 1e6);
    private static readonly Bounds LogitMean = new(-20, 20);
    private static readonly Bounds LogitStandardDeviation = new(0, 10);

    /// <summary>Reads the issuers into the directory, which keeps the invalid ones apart.</summary>
    public static void Read(Value? list, DiscountCurves curves, ModelReader models, IssuerDirectory directory)
    {
        var ids = new IdRegistry("issuer");
        foreach (var (position, item) in (list?.Items(Limits.Issuers) ?? []).Index())
        {
            var problemsBefore = item.Problems.Count;
            item.Entry = new Entry("issuer");
            if (item.Fields() is not { } fields)
            {
                directory.AddInvalid([NameOfUnnamed(position)], item);
                continue;
            }

            var copies = fields.Optional("copies");
            var id = ids.Read(fields, registers: copies is null) ?? item.Entry.Id ?? NameOfUnnamed(position);
            var issuer = ReadIssuer(id, fields, curves, models);
            var count = (int)(copies?.Whole(1, Limits.Issuers) ?? 1);
            fields.Finish();
            if (directory.Count + count > Limits.Issuers)
            {
                item.RejectJob($"with their copies, there are more issuers than the limit of {Limits.Issuers:N0}");
                continue;
            }

            if (id is Wildcard)
                item.Report($"\"{Wildcard}\" stands for every issuer, so it cannot be an id");

            string[] copyIds = copies is null ? [] : [.. Enumerable.Range(1, count).Select(copy => $"{id}-{copy}")];
            var areCopiesNew = Array.TrueForAll(copyIds, copyId => ids.TryRegister(copyId, copies!));
            if (issuer is null || !areCopiesNew || item.Problems.Count > problemsBefore)
                directory.AddInvalid(copies is null ? [id] : copyIds, item);
            else if (copies is null)
                directory.Add([issuer], item);
            else
                directory.Add([.. copyIds.Select((copyId, copy) => CopyOf(issuer, copyId, copy))], item);
        }
    }

    /// <summary>False for the name that errors give to an issuer that has no valid id.</summary>
    public static bool IsWrittenId(string id) => !id.StartsWith(UnnamedPrefix, StringComparison.Ordinal);

    /// <summary>What errors call an issuer that has no valid id.</summary>
    private static string NameOfUnnamed(int position) => $"{UnnamedPrefix}{position}]";

    private static Issuer CopyOf(Issuer issuer, string id, int index) =>
        issuer with { Id = id, CopyIndex = index, BaseId = issuer.Id };

    private static Issuer? ReadIssuer(string id, Fields fields, DiscountCurves curves, ModelReader models)
    {
        var (currency, discount, holidays) = curves.ReadFor(fields);
        if (fields.Self.Calendar is { } calendar)
            fields.Self.Calendar = calendar with { Holidays = holidays };

        var (inputs, source) = ReadCurveInputs(fields, discount);
        var optionQuotes = QuoteReader.ReadOptionQuotes(fields.Optional("optionQuotes"));
        var notional = fields.Number("notional", Bounds.PositiveAmount, otherwise: 1);
        var isQuoted = source == CurveSource.Quotes;
        var issuer = new Issuer(id, inputs, isQuoted, optionQuotes, new DeterministicModel(), Choices: [])
        {
            Notional = notional,
            Currency = currency,
            Holidays = holidays,
        };
        if (fields.Flag("defaulted", otherwise: false))
            return AfterDefault(issuer, fields);

        if (models.ReadFor(fields, source) is not var (model, choices))
            return null;

        if (optionQuotes.Length > 0 && model is (DeterministicModel or GaussianCopulaModel))
            fields.Optional("optionQuotes")?.WarnNoEffect("the issuer has no model that they could be compared with");

        return issuer with { Model = model, Choices = choices };
    }

    /// <summary>A defaulted issuer keeps only its recovery and its discount curve.</summary>
    private static Issuer AfterDefault(Issuer issuer, Fields fields)
    {
        string[] unused = ["hazard", "optionQuotes", "model", "parameters"];
        foreach (var key in issuer.Inputs.Quotes.Length > 0 ? ["quotes", .. unused] : unused)
            fields.Optional(key)?.WarnNoEffect("the issuer has defaulted");

        if (!fields.Has("recovery"))
            fields.Self.Warn("assumedRecovery", "it has defaulted and has no \"recovery\", so its trades recover 0.4");

        return issuer with
        {
            Inputs = issuer.Inputs with { Quotes = [], Hazard = new HazardCurve(0) },
            IsQuoted = false,
            OptionQuotes = [],
            HasDefaulted = true,
        };
    }

    private static (CurveInputs Inputs, CurveSource Source) ReadCurveInputs(Fields fields, DiscountCurve discount)
    {
        var givenRecovery = fields.Optional("recovery");
        var recovery = givenRecovery is null ? DefaultRecovery : ReadRecovery(givenRecovery);
        var negativeHazard = fields.Choice("negativeHazard", NegativeHazard.Fail);
        var quotes = fields.Optional("quotes");
        var hazard = fields.Optional("hazard");
        if (quotes is not null && hazard is not null)
            hazard.Report("give either \"quotes\" or \"hazard\", not both");

        if (quotes is not null && recovery.Mean >= 1)
        {
            givenRecovery!.Report(
                "must be below 1 with quotes: where nothing is lost, spreads say nothing about default");
        }

        var hazardRates = hazard?.Steps(Hazard);
        var lowestRate = hazardRates?.Pieces.Min(piece => piece.Value);
        if (negativeHazard != NegativeHazard.Allow && lowestRate < 0)
            hazard!.Report($"{lowestRate:G} is negative, which needs \"negativeHazard\": \"allow\"");

        var cdsQuotes = QuoteReader.ReadCdsQuotes(quotes);
        var hazardCurve = hazardRates is null ? null : new HazardCurve(hazardRates);
        var source = (quotes, hazard) switch
        {
            (not null, _) => CurveSource.Quotes,
            (_, not null) => CurveSource.Hazard,
            _ => CurveSource.None,
        };
        return (new CurveInputs(discount, recovery, cdsQuotes, hazardCurve, negativeHazard), source);
    }

    /// <summary>Reads a fixed recovery rate, or a beta or logit-normal distribution of the recovery rate.</summary>
    private static Recovery ReadRecovery(Value value)
    {
        if (value.Node is not ObjectNode)
            return value.Number(Bounds.Recovery);

        var distribution = value.Fields()!;
        var beta = distribution.Optional("beta");
        var logitNormal = distribution.Optional("logitNormal");
        var problemsBefore = value.Problems.Count;
        distribution.Finish();
        var hasExactlyOne = (beta is null) != (logitNormal is null);
        if (!hasExactlyOne && value.Problems.Count == problemsBefore)
            value.Report("give exactly one of \"beta\" and \"logitNormal\"");

        if (beta?.Pair("[p, q]") is var (p, q))
            return Recovery.Beta(p.Number(BetaShape), q.Number(BetaShape));

        if (logitNormal?.Pair("[mean, deviation]") is var (mean, standardDeviation))
            return Recovery.LogitNormal(mean.Number(LogitMean), standardDeviation.Number(LogitStandardDeviation));

        return double.NaN;
    }
}
