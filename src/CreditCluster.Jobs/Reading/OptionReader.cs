using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads the keys of a CDS option: European or Bermudan, with or without a knock-out barrier.</summary>
internal static class OptionReader
{
    private static readonly Bounds Moneyness =
        new(0, 50, ExcludesMin: true, Hint: "it is strike over forward: 1.2 for 120%");

    public static Contract Read(Fields trade, double notional)
    {
        var expiry = trade.Optional("expiry");
        var exerciseList = trade.Optional("exerciseDates");
        if (expiry is null && exerciseList is null)
            trade.MarkMissing("expiry", "\"expiry\" is missing, or \"exerciseDates\" in its place");
        else if (expiry is not null)
            exerciseList?.Report("give either \"expiry\" or \"exerciseDates\", not both");

        var exerciseDates = ReadDates(expiry is null ? exerciseList : null);
        var firstExercise = expiry ?? exerciseDates.FirstOrDefault().Source;
        var maturity = trade.Required("maturity");
        var schedule =
            CdsScheduleReader.Read(maturity, firstExercise, BoundsOf(firstExercise), trade.Optional("premium"));
        foreach (var (_, source) in exerciseDates.Skip(1).Where(date => date.Time >= schedule.Maturity))
            source.Refuse($"before the maturity, at {schedule.Maturity:G6} years");

        var frontEndProtection = trade.Optional("frontEndProtection");
        var strike = ReadStrike(trade, Bounds.BasisPoints);
        var right = trade.Choice("right", OptionRight.Payer);
        var european = new CdsOption(schedule, strike, right, ContractReader.SignedBySide(trade, notional))
        {
            FrontEndProtection = frontEndProtection?.Flag() ?? false,
        };

        var expiryTime = expiry is null ? double.NaN : schedule.Start;
        var lastExercise = exerciseDates.Count > 0 ? exerciseDates[^1].Time : expiryTime;
        var knockOut = ReadKnockOut(trade.Optional("knockOut")?.Fields(), lastExercise);
        if (european is { FrontEndProtection: true, Right: OptionRight.Receiver })
            frontEndProtection!.WarnNoEffect("a receiver would not exercise after a default");

        if (lastExercise == 0)
            return new ExpiringCdsOption(european, knockOut?.Spread ?? double.PositiveInfinity);

        if (exerciseDates.Count <= 1 && knockOut is null)
            return european;

        if (european.FrontEndProtection)
        {
            frontEndProtection!.Report(
                "only a plain European option can have it, " +
                "and not one with several \"exerciseDates\" or a \"knockOut\"");
        }

        return new ExoticCdsOption(european, [.. exerciseDates.Skip(1).Select(date => date.Time)], knockOut);
    }

    /// <summary>Reads a strike, which is given as either <c>strikeBp</c> or <c>moneyness</c>.</summary>
    /// <param name="spreadBounds">The bounds of <c>strikeBp</c>.</param>
    public static Strike ReadStrike(Fields option, Bounds spreadBounds)
    {
        var spread = option.Optional("strikeBp");
        var moneyness = option.Optional("moneyness");
        if (spread is not null)
        {
            moneyness?.Report("give either \"strikeBp\" or \"moneyness\", not both");
            return spread.Number(spreadBounds) * BasisPoints.One;
        }

        if (moneyness is null)
            option.MarkMissing("strikeBp", "\"strikeBp\" is missing, or \"moneyness\" in its place");

        return Strike.Moneyness(moneyness?.Number(Moneyness) ?? double.NaN);
    }

    /// <summary>Reads a knock-out barrier on the spread, and the dates on which it is monitored.</summary>
    /// <param name="lastExercise">The last exercise time, after which there is no option left to knock out.</param>
    private static KnockOut? ReadKnockOut(Fields? barrier, double lastExercise)
    {
        if (barrier is null)
            return null;

        var spread = barrier.Number("spreadBp", Bounds.BasisPoints with { ExcludesMin = true }) * BasisPoints.One;
        var dates = ReadDates(barrier.Required("dates"));
        foreach (var (_, source) in dates.Where(date => date.Time > lastExercise))
            source.Refuse($"no later than the option's expiry or last exercise date, at {lastExercise:G6} years");

        barrier.Finish();
        return dates.Count > 0 ? new KnockOut(spread, [.. dates.Select(date => date.Time)]) : null;
    }

    /// <summary>A date may be today's. A time in years must be positive.</summary>
    public static Bounds BoundsOf(Value? time) =>
        time?.AsDate() is { } date && date == time.Today ? Bounds.Time : Bounds.FutureTime;

    /// <summary>Reads a list of strictly increasing times, without the past dates; empty if there is no list.</summary>
    private static List<(double Time, Value Source)> ReadDates(Value? list)
    {
        List<(double Time, Value Source)> dates = [];
        foreach (var item in list?.Items(Limits.OptionDates) ?? [])
        {
            if (dates.Count > 0 || !(item.AsDate() < item.Today))
                dates.Add((item.Years(BoundsOf(item)), item));
            else
                item.Warn(ExpiredTrade.WarningCode, "its past dates are dropped: it is taken to have outlived them");
        }

        foreach (var (earlier, later) in dates.Zip(dates.Skip(1)))
        {
            if (later.Time <= earlier.Time)
            {
                later.Source.Report(
                    "the dates must be in order of time, each once, " +
                    $"but {later.Source.Display} follows {earlier.Source.Display}");
            }
        }

        return dates;
    }
}
