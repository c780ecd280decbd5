using System.Text.RegularExpressions;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Issuers;

/// <summary>The columns of a table of CDS quotes, and the words that say how a CDS is quoted.</summary>
internal static partial class QuoteColumns
{
    private static readonly decimal[] UsualRecoveries = [0.15m, 0.2m, 0.25m, 0.3m, 0.35m, 0.4m];

    public static ColumnName Id { get; } = new(
        "id",
        "ticker issuer issuerid id referenceentity entity name issuername shortname company obligor".Split(' '))
    {
        IsText = true,
        MayBe = column => !column.HoldsAmounts && !column.HoldsDates && !CurveKeys.Contains(column.Heading.Name),
    };

    public static ColumnName Maturity { get; } =
        new("maturity", "maturity", "maturitydate", "enddate", "tenor", "term", "time", "years", "date");

    /// <summary>Quotes that differ in a column with one of these names belong to different curves.</summary>
    public static string[] CurveKeys { get; } =
        ["tier", "seniority", "ccy", "currency", "docclause", "date", "asof", "asofdate"];

    /// <summary>The columns of quotes, in the order of <see cref="QuoteType"/>.</summary>
    public static ColumnName[] Prices { get; } =
    [
        new("spread", "spread", "parspread", "cdsspread", "midspread", "mid", "quote", "cds", "parspreadmid"),
        new(
            "quotedSpread",
            ("quotedspread quotedspreads conventionalspread convspread flatspread quotespread quoted conventional " +
            "quotedspreadmid conventionalspreadmid convspreadmid midquotedspread spreadquoted " +
            "spreadconventional").Split(' ')),
        new("upfront", "upfront", "pointsupfront", "upfrontmid", "puf"),
        new("price", "price", "cleanprice", "midprice", "pricemid", "cdsprice", "quotedprice"),
    ];

    public static ColumnName Coupon { get; } =
        new("coupon", "coupon", "runningcoupon", "running", "runningspread", "fixedrate", "couponrate", "cpn")
        {
            MayBe = column => column.HoldsAmounts && column.Says("coupon|cpn|running|fixed"),
        };

    /// <summary>A column that says for each row how it is quoted.</summary>
    public static ColumnName Type { get; } = new("quoteType")
    {
        IsSynonym = ColumnName.AnyOf("quotetype type quoteconvention convention quotestyle quotedas pricetype"),
        Fits = cell => TypeInCell(cell) is not null,
        MayBe = column => column.Mostly(cell => TypeInCell(cell) is not null)
            && column.Any(cell => TypeInCell(cell) > QuoteType.ParSpread)
            && !column.Says("primary"),
    };

    public static ColumnName Recovery { get; } = new(
        "recovery",
        ("recovery recoveryrate assumedrecovery realrecovery rec rr cdsassumedrecovery cdsrealrecovery " +
        "recoveryassumption assumedrecoveryrate isdarecovery cdsrecovery cdsrecoveryrate recrate recov").Split(' '))
    {
        RefusesNearMiss = true,
        MayBe = column => (column.HoldsAmounts && column.Says(@"recov|\brec\b|\brr\b|^r$|lgd|loss given|severity"))
            || (!column.Says("weight|corr|vol|spread|bid|ask|offer|upfront|prob")
                && column.AllNumbers(IsUsualRecovery)),
    };

    public static ColumnName Defaulted { get; } = new("defaulted", "defaulted")
    {
        IsSynonym = ColumnName.AnyOf("isdefaulted indefault hasdefaulted default defaultflag creditevent"),
        Fits = cell => CellReader.Flag(cell) is Syntax.LiteralNode,
        MayBe = column => column.Says("status|state|default|event")
            && column.Any(cell => Heading.Normalise(cell.Text) is "defaulted" or "default" or "indefault"),
    };

    public static ColumnName Weight { get; } = new("notional", "notional", "weight")
    {
        MayBe = column => column.HoldsAmounts && column.Says(@"weight|\bwg?t|notional|nominal|\bface|exposure|amount"),
    };

    /// <summary>How a header or a label says that its figures are quoted; null for a plain "spread" or none.</summary>
    public static QuoteType? TypeIn(string text)
    {
        var groups = TypeWords().Match(text).Groups;
        return Enum.GetValues<QuoteType>().Cast<QuoteType?>().FirstOrDefault(type => groups[$"{type}"].Success);
    }

    public static QuoteType? TypeInCell(Cell cell) => Heading.Normalise(cell.Text) switch
    {
        "spread" or "par" or "parspread" => QuoteType.ParSpread,
        var word => Prices.Index()
            .Where(each => each.Index > 0 && each.Item.Names.Contains(word))
            .Select(each => (QuoteType?)each.Index)
            .FirstOrDefault(),
    };

    /// <summary>The maturity that a header such as "5Y", "Spread5y" or "2029-06-20" stands for, if any.</summary>
    public static Cell? MaturityOf(Heading heading)
    {
        if (TenorHeader().Match(heading.Name) is { Success: true } match)
            return heading.Cell with { Text = match.Groups["tenor"].Value };

        return !heading.IsChosen && CellReader.IsTime(heading.Cell) ? heading.Cell : null;
    }

    public static bool IsTenorHeader(Heading heading) => TenorHeader().IsMatch(heading.Name);

    private static bool IsUsualRecovery(decimal number, RateUnit? unit) =>
        UsualRecoveries.Contains(unit == RateUnit.Percent ? number / 100 : number)
        || (number is 35 or 40 && unit is null);

    [GeneratedRegex(
        @"(?<Price>(?:quoted ?)?price)|" +
        @"(?<QuotedSpread>quoted(?! (?:in|on|by|at|as of)\b)|conventional|(?:conv|flat) ?spread)|" +
        @"(?<Upfront>upfront)|(?<ParSpread>par ?spread)")]
    private static partial Regex TypeWords();

    /// <summary>Matches a normalised header that is a tenor, with an optional word for the kind of quote.</summary>
    [GeneratedRegex(
        @"^(?:(?:cds|par|mid|quoted|conv|conventional|flat)?spreads?|cds|mid|upfront|quoted|conventional|price)?" +
        @"(?<tenor>\d{1,3}(?:[.,]\d{1,3})?(?:m|mos?|months?|y|yrs?|years?))" +
        @"(?:(?:cds|par|mid|quoted|conv|conventional|flat)?spreads?|cds|mid|upfront|quoted|conventional|price)?$")]
    private static partial Regex TenorHeader();
}
