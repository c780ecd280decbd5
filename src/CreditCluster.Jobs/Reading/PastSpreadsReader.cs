using System.Buffers;
using System.Buffers.Text;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.History;
using CreditCluster.Pricing.Scenarios;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads the <c>spreads</c> of a job's history: for each id, lists of numbers or one packed text.</summary>
internal static class PastSpreadsReader
{
    public static OrderedDictionary<string, PastSpreads> Read(Value? list, int dateCount)
    {
        OrderedDictionary<string, PastSpreads> byId = [];
        Dictionary<(Type, string), double[]> knownTenors = [];
        double[] ReadingsOnce(Value tenor) => knownTenors.TryGetValue(KeyOf(tenor), out var known)
            ? known
            : knownTenors[KeyOf(tenor)] = ReadingsOf(tenor);

        var spreadCount = 0L;
        foreach (var fields in list?.Objects(2 * Limits.Issuers + Limits.Indices) ?? [])
        {
            var id = fields.Required("id")?.Text();
            var maturities = fields.Required("maturities");
            double[][] tenors = [.. maturities?.Items(Limits.Quotes).Select(ReadingsOnce) ?? []];
            spreadCount += tenors.Length * dateCount;
            if (spreadCount > Limits.HistorySpreads)
            {
                list!.Report(HistoryTable.TooManySpreads);
                break;
            }

            var packed = ReadSpreads(fields, tenors.Length, dateCount);
            fields.Finish();
            if (id is not null && !byId.TryAdd(id, new PastSpreads(tenors, packed, dateCount, maturities!)))
                fields.Self.Report($"{Spelling.Quote(id)} is given twice");
        }

        return byId;
    }

    private static (Type, string) KeyOf(Value tenor) => (tenor.Node.GetType(), tenor.Node.Content());

    /// <summary>
    /// The three maturities that a tenor may have among today's quotes: that of the standard contract, a plain number
    /// of years, and the time to the same day so many months on, as the end of a hazard rate's piece has it.
    /// </summary>
    private static double[] ReadingsOf(Value maturity)
    {
        var years = maturity.Years(Bounds.Time);
        if (maturity.Calendar is not { } calendar || double.IsNaN(years) || years == 0)
            return [years, years, years];

        var tenor = maturity.Node.AsNumber() is { } count ? new Tenor(count, 'Y') : maturity.AsTenor();
        var asTenor = tenor is null ? maturity : new Value(new TextNode(default, $"{tenor}"), maturity, key: null);
        var plain = maturity.Node is NumberNode ? years : tenor?.Years ?? years;
        var standard = CdsScheduleReader.StandardMaturityOf(asTenor, calendar) is { } end && end > calendar.Today
            ? calendar.StandardSchedule(start: 0, end).Maturity
            : plain;
        return [standard, plain, asTenor.AsDate() is { } date ? asTenor.YearsTo(date, Bounds.Time) : plain];
    }

    private static byte[] ReadSpreads(Fields fields, int tenorCount, int dateCount)
    {
        var written = fields.Optional("spreadsBp");
        var packed = fields.Optional("packed");
        if (written is not null && packed is not null)
            packed.Report("give either \"spreadsBp\" or \"packed\", not both");
        else if (written is null && packed is null)
            fields.MarkMissing("spreadsBp", "\"spreadsBp\" is missing");

        if (written is not null)
            return ReadLists(written, tenorCount, dateCount);

        return packed?.Text() is { } text ? ReadPacked(packed, text, tenorCount, dateCount) : [];
    }

    /// <summary>Reads a list for each maturity, with a spread or <c>null</c> for each date.</summary>
    private static byte[] ReadLists(Value lists, int tenorCount, int dateCount)
    {
        var problemsBefore = lists.Problems.Count;
        List<double> spreads = [];
        foreach (var series in lists.Items(Limits.Quotes))
        {
            spreads.AddRange(series.Items(Limits.HistoryDates).Select(ReadSpread));
            if (series.Node is ListNode { Items.Length: > 0 and var count } && count != dateCount && dateCount > 0)
                series.Report($"must have a spread or null for each of the {dateCount:N0} dates, not {count:N0}");
        }

        if (lists.Node is ListNode { Items.Length: > 0 and var listCount } && listCount != tenorCount && tenorCount > 0)
            lists.Report($"must have a list for each of the {tenorCount:N0} maturities, not {listCount:N0}");

        return lists.Problems.Count > problemsBefore ? [] : PackedSpreads.Pack([.. spreads]);
    }

    private static double ReadSpread(Value value)
    {
        if (value.Accept("null") is LiteralNode { Text: "null" })
            return 0;

        var spread = Math.Abs(value.Number(Bounds.BasisPoints));
        return double.IsNaN(spread) || PackedSpreads.IsSpreadOrGap(spread)
            ? spread
            : value.Refuse($"from {HistoryTable.SpreadRange}", double.NaN);
    }

    private static byte[] ReadPacked(Value value, string text, int tenorCount, int dateCount)
    {
        var count = tenorCount * dateCount;
        var packed = Base64.IsValid(text) ? Convert.FromBase64String(text) : [];
        var spreads = ArrayPool<double>.Shared.Rent(count);
        if (count > 0 && !PackedSpreads.TryUnpack(packed, spreads.AsSpan(0, count)))
        {
            value.Report(
                $"does not hold the spreads of {tenorCount:N0} maturities on {dateCount:N0} dates: " +
                "it or they were changed, or a newer release wrote it");
        }

        ArrayPool<double>.Shared.Return(spreads);
        return packed;
    }
}
