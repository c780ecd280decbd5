using CreditCluster.Pricing;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Jobs.Definition;

/// <summary>A reference entity as the job defines it, before its curve is bootstrapped or its model fitted.</summary>
/// <param name="Id">The issuer's id, unique within the job.</param>
/// <param name="Inputs">The inputs of the issuer's survival curve.</param>
/// <param name="IsQuoted">True if the curve is to be bootstrapped from CDS quotes, even if all are missing.</param>
/// <param name="OptionQuotes">The issuer's CDS option quotes.</param>
/// <param name="Model">The issuer's model. Under a calibration, its parameters are the initial guess.</param>
/// <param name="Choices">
/// The model's keys whose values are words, such as <c>shift</c>. Only keys that differ from their default in a job
/// without a calibration are listed.
/// </param>
internal sealed record Issuer(
    string Id,
    CurveInputs Inputs,
    bool IsQuoted,
    OptionQuote[] OptionQuotes,
    CreditModel Model,
    (string Key, string Word)[] Choices)
{
    /// <summary>The issuer's weight in a portfolio.</summary>
    public double Notional { get; init; } = 1;

    /// <summary>The currency of the issuer's trades; null if neither it nor its discount curve names one.</summary>
    public string? Currency { get; init; }

    /// <summary>The calendar of the issuer's currency, which moves the dates of its standard CDS.</summary>
    public HolidayCalendar Holidays { get; init; } = HolidayCalendar.WeekendsOnly;

    /// <summary>
    /// True between default and auction. The issuer then has a deterministic model with no hazard, which serves only to
    /// carry its recovery and discount curve.
    /// </summary>
    public bool HasDefaulted { get; init; }

    /// <summary>
    /// The issuer's position among its <c>copies</c>, from 0. Copies are consecutive in the job's issuers, and only
    /// the first is fitted, on behalf of all.
    /// </summary>
    public int CopyIndex { get; init; }

    /// <summary>The id that stands for all the copies; null for an issuer without <c>copies</c>.</summary>
    public string? BaseId { get; init; }

    /// <summary>Bootstraps the issuer's survival curve, and returns it together with the quotes.</summary>
    /// <exception cref="PricingException">No curve can be bootstrapped from the quotes.</exception>
    public IssuerQuotes Bootstrap(Action<Warning>? warn = null)
    {
        if (IsQuoted && Inputs.Quotes.Length == 0)
            throw new PricingException("noQuotes", "all its quotes are missing, or have matured");

        return new IssuerQuotes(Inputs, Inputs.BuildCurve(warn), OptionQuotes);
    }
}
