using CreditCluster.Jobs.Checking;
using CreditCluster.Pricing.Curves;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>One currency's discount curve and holidays.</summary>
/// <param name="Currency">Null for a job's only curve, if it names none.</param>
internal sealed record CurrencyCurve(string? Currency, DiscountCurve Curve, HolidayCalendar Holidays);

/// <summary>A job's discount curves, from which each issuer's currency picks one.</summary>
/// <param name="curves">Empty if the job's <c>discount</c> is invalid.</param>
internal sealed class DiscountCurves(CurrencyCurve[] curves)
{
    /// <summary>Stands in for a curve that is invalid or unknown, so that reading can go on.</summary>
    private static readonly CurrencyCurve Placeholder =
        new(Currency: null, DiscountCurve.Flat(double.NaN), HolidayCalendar.WeekendsOnly);

    /// <summary>The curve of a job's short rate, which needs the job to have only one.</summary>
    public DiscountCurve CurveFor(Value? shortRate)
    {
        if (curves.Length > 1)
            shortRate?.Report("it models one currency's rates, and the job has several discount curves");

        return (curves.FirstOrDefault() ?? Placeholder).Curve;
    }

    /// <summary>Reads an issuer's <c>currency</c>, and finds its curve. A curve that names none serves any.</summary>
    public CurrencyCurve ReadFor(Fields issuer)
    {
        var value = issuer.Optional("currency");
        var currency = DiscountReader.ReadCurrency(value);
        if (value is null && curves.Length > 1)
            issuer.MarkMissing("currency", "\"currency\" is missing, and there are several discount curves");

        if (currency is null || curves.Length == 0)
            return curves is [var only] ? only : Placeholder;

        if (curves is [{ Currency: null } unnamed])
            return unnamed with { Currency = currency };

        if (Array.Find(curves, curve => curve.Currency == currency) is { } found)
            return found;

        var choices = Spelling.Suggest(null, curves.Select(curve => curve.Currency!));
        value!.Report($"there is no discount curve for {Spelling.Quote(currency)}{choices}");
        return Placeholder;
    }

    /// <summary>Warns if one curve discounts issuers of several currencies.</summary>
    public void CheckCurrencies(IEnumerable<string?> named, Value job)
    {
        if (curves is not [{ Currency: null }])
            return;

        var currencies = named.OfType<string>().Distinct().Take(2).ToList();
        if (currencies is [var one, var other])
        {
            job.Warn(
                "oneCurve",
                $"issuers in {Spelling.Quote(one)} and in {Spelling.Quote(other)} are discounted on one curve; " +
                "\"discount\" can list a curve for each \"currency\"");
        }
    }
}
