using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a trade's terms against its trade date and its issuer's currency.</summary>
internal static class TradeTerms
{
    /// <summary>Reads <c>tradeDate</c>, from which the trade's tenors then count.</summary>
    public static void ReadTradeDate(Fields trade)
    {
        if (trade.Optional("tradeDate") is not { } value || value.Date() is not { } tradeDate)
            return;

        if (trade.Self.Calendar is not { } calendar)
        {
            value.WarnNoEffect("the job has no \"valuationDate\"");
            return;
        }

        if (tradeDate > calendar.Today)
            value.Warn("futureTrade", "its trade date is after the valuation date, and it is valued as if held today");

        trade.Self.Calendar = calendar with { TradeDate = tradeDate };
    }

    /// <summary>
    /// Reads a trade's terms with the holidays of its currency. A trade that has ended has none left.
    /// </summary>
    /// <param name="read">Reads the keys of the trade's type; null if the type is unknown.</param>
    public static Instrument? Read(Fields trade, HolidayCalendar? holidays, Func<Fields, Instrument?> read)
    {
        var calendar = trade.Self.Calendar;
        if (calendar is not null && holidays is not null && holidays != calendar.Holidays)
            trade.Self.Calendar = calendar with { Holidays = holidays };

        var end = Expiry.EndOf(trade);
        var terms = read(trade);
        trade.Self.Calendar = calendar;
        return terms is not null && end is { } date ? new ExpiredTrade(date) : terms;
    }

    /// <summary>Checks a trade's <c>currency</c>, which can only repeat its issuer's.</summary>
    public static void CheckCurrency(Fields trade, Issuer? issuer) =>
        CheckCurrency(trade, issuer is null ? null : "issuer", issuer?.Currency);

    /// <summary>Checks a trade's <c>currency</c>, which can only repeat that of what the trade is on.</summary>
    /// <param name="reference">"issuer" or "index"; null if that is invalid.</param>
    public static void CheckCurrency(Fields trade, string? reference, string? expected)
    {
        var value = trade.Optional("currency");
        if (DiscountReader.ReadCurrency(value) is not { } currency || reference is null || expected == currency)
            return;

        var written = Spelling.Quote(currency);
        if (expected is null)
            value!.WarnNoEffect($"a trade in {written} takes its {reference}'s curve, which names none");
        else
            value!.Refuse($"that of its {reference}, {Spelling.Quote(expected)}");
    }

    /// <summary>Reads a trade's terms for each of its issuers, once for each different holiday calendar.</summary>
    public static Instrument?[] ReadForEach(Fields fields, (string? Id, Issuer? Issuer)[] tradeIssuers)
    {
        var terms = new Instrument?[tradeIssuers.Length];
        Dictionary<HolidayCalendar, Instrument?>? byHolidays = terms.Length > 1 ? [] : null;
        for (var i = 0; i < terms.Length; i++)
        {
            var issuer = tradeIssuers[i].Issuer;
            var holidays = issuer?.Holidays ?? HolidayCalendar.WeekendsOnly;
            CheckCurrency(fields, issuer);
            if (byHolidays is not null && byHolidays.TryGetValue(holidays, out terms[i]))
                continue;

            terms[i] = Read(fields, holidays, ContractReader.Read);
            byHolidays?.Add(holidays, terms[i]);
        }

        return terms;
    }
}
