using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Indices;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;
using static CreditCluster.Jobs.Tables.Layout.ColumnName;

namespace CreditCluster.Jobs.Tables.Trades;

/// <summary>How the cells of a trade's column are read.</summary>
internal enum TradeCell
{
    Text,
    Word,
    Number,
    Fraction,
    Flag,
    Time,
    Times,
    IssuerIds,
    Side,
    Right,
    Notional,
    Currency,
    Frequency,

    /// <summary>Read by <see cref="IndexTrades"/>, and only for trades on an index.</summary>
    OfIndex,

    /// <summary>Basis points under the key with "Bp" added, but a decimal on a bond or a recovery lock.</summary>
    Rate,
}

/// <summary>A column that gives one key of a trade.</summary>
/// <param name="Types">The types of trade that have the key, parted by spaces; null for all.</param>
/// <param name="Default">What an empty cell leaves the key at, for the warning; null if there is no default.</param>
internal sealed record TradeColumn(ColumnName Name, TradeCell Holds, string? Types = null, string? Default = null)
{
    private readonly HashSet<string>? types = Types?.Split(' ').ToHashSet();

    public string Key => Name.Key;

    /// <summary>True if the column is looked for only in a table that has one of its types.</summary>
    public bool NeedsType { get; init; }

    /// <summary>Further types whose value is fixed by their index. A cell is read to be checked against it.</summary>
    public string[] CheckedOn { get; init; } = [];

    public bool AppliesTo(string type) => types?.Contains(type) ?? true;

    public bool IsReadFor(string type) => AppliesTo(type) || CheckedOn.Contains(type);
}

/// <summary>The columns of a table of trades: their headers, and what gives one away under another header.</summary>
/// <remarks>Types of trade and names of columns are spelt here as <see cref="Heading.Normalise"/> gives them.</remarks>
internal static class TradeColumns
{
    public const string Swaps = "cds constantmaturitycds";
    public const string ConstantMaturity = "constantmaturitycds";
    public const string IndexCds = "indexcds";
    public const string IndexOption = "indexoption";
    public const string IndexTranche = "indextranche";
    public const string OnIndex = $"{IndexCds} {IndexOption} {IndexTranche}";

    private const string Option = "cdsoption";
    private const string Options = $"{Option} {IndexOption}";
    private const string BasketSwaps = "nthtodefault tranche";
    private const string Tranches = $"tranche {IndexTranche}";
    private const string Note = "leveragednote";
    private const string Scenarios = "spreadscenarios";

    /// <summary>Words of headers over figures that a system has worked out, and that are no terms of a trade.</summary>
    private const string Results =
        @"pv|mtm|market|mkt|p n? ?l|pnl|01\b|delta|jtd|accru|upfront|price|cash|\bfx\b|exchange|recov|yield|\bid\b";

    private const string IdNames =
        "id tradeid trade dealid reference traderef tradereference tradenumber tradeno dealnumber dealref";

    private static readonly decimal[] StandardCoupons = [25, 100, 300, 500, 750, 1000, 0.01m, 0.05m];

    public static ColumnName Id { get; } = Named("id", IdNames) with { IsText = true };

    public static ColumnName Type { get; } =
        Named("type", "type tradetype product instrument producttype instrumenttype");

    public static ColumnName Maturity { get; } = Named(
        "maturity", "maturity maturitydate enddate scheduledterminationdate tenor terminationdate matdate term");

    /// <summary>Beside a maturity, a blotter's tenor only repeats it. But a constant-maturity CDS has both.</summary>
    public static ColumnName Tenor { get; } = new("tenor", "tenor");

    public static TradeColumn[] For(JobFacts job) =>
    [
        new(Id, TradeCell.Text),
        new(Type, TradeCell.Word),
        new(Issuer(), TradeCell.Text),
        new(Maturity, TradeCell.Time),
        .. IndexTrades.Columns(job.Indices),
        new(
            TradeDate(job.Today),
            TradeCell.Time,
            $"{Swaps} {Option} {BasketSwaps} {OnIndex}",
            "the valuation date"),
        new(Start(job.Today), TradeCell.Time, Swaps, "the valuation date"),
        new(Named("expiry", "expiry expirydate expiration expirationdate optionexpiry"), TradeCell.Time, Options),
        new(Named("exerciseDates"), TradeCell.Times, Option),
        new(
            Notional(),
            TradeCell.Notional,
            $"{Swaps} {Option} bond defaultdigital recoverylock {BasketSwaps} {OnIndex}",
            "1"),
        new(CurrencyColumn.Among(job.Currencies), TradeCell.Currency),
        new(Named("couponsPerYear"), TradeCell.Number, "bond", "2"),
        new(Named("moneyness"), TradeCell.Number, Option),
        new(
            Hinted("frontEndProtection", @"front ?end|\bfep\b", "frontendprotection fep"),
            TradeCell.Flag,
            Option,
            "false"),
        new(Hinted("participation", "particip|gearing|multiplier"), TradeCell.Fraction, ConstantMaturity, "1"),
        new(Named("leverage"), TradeCell.Number, Note) { NeedsType = true },
        new(Named("trigger"), TradeCell.Fraction, Note) { NeedsType = true },
        new(Hinted("monitoringPerYear", "monitor|observ"), TradeCell.Number, Note, "52") { NeedsType = true },
        new(Named("tenors"), TradeCell.Times, Scenarios, "5Y") { NeedsType = true },
        new(Named("samples"), TradeCell.Number, Scenarios, "10") { NeedsType = true },
        new(Named("datesPerYear"), TradeCell.Number, Scenarios, "12") { NeedsType = true },
        new(
            Hinted("issuers", "constituent|names|entities|members|pool", "issuers basket") with { IsText = true },
            TradeCell.IssuerIds,
            "jointdefault nthtodefault tranche portfolioloss",
            "all issuers") { NeedsType = true },
        new(new ColumnName("n", "n", "nth"), TradeCell.Number, "nthtodefault") { NeedsType = true },
        new(IndexColumns.Attachment with { RefusesNearMiss = true }, TradeCell.Fraction, Tranches) { NeedsType = true },
        new(IndexColumns.Detachment with { RefusesNearMiss = true }, TradeCell.Fraction, Tranches) { NeedsType = true },
        new(Hinted("confidence", @"\bconf|quantile|percentile"), TradeCell.Fraction, "portfolioloss", "0.99")
        {
            NeedsType = true,
        },
        new(Right(), TradeCell.Right, Options, "payer"),
        new(Side(), TradeCell.Side, $"{Swaps} {Option} bond {BasketSwaps} {OnIndex}", "buyer"),
        new(Premium(), TradeCell.Word, $"{Swaps} {Option} {BasketSwaps} {Scenarios}", "quarterly")
        {
            CheckedOn = OnIndex.Split(' '),
        },
        new(
            Frequency(),
            TradeCell.Frequency,
            $"{Swaps} {Option} {BasketSwaps} bond",
            "quarterly, or half-yearly on a bond")
        {
            CheckedOn = OnIndex.Split(' '),
        },
        new(Hinted("recoveryOf", "recovery (basis|type|convention)"), TradeCell.Word, "bond", "par"),
        new(Coupon(), TradeCell.Rate, $"cds bond {Note} {BasketSwaps} {IndexTranche}", "the par spread, or 0 on a bond")
        {
            CheckedOn = [IndexCds, IndexOption],
        },
        new(Named("strike", "strike strikespread"), TradeCell.Rate, $"{Options} recoverylock"),
        new(
            Hinted("cap", @"\bcap\b|ceiling") with { RefusesNearMiss = false },
            TradeCell.Rate,
            ConstantMaturity,
            "none"),
        new(Hinted("knockOut", @"barrier|\bko\b", "knockout knockoutspread"), TradeCell.Rate, Option, "none"),
        new(new ColumnName("knockOutDates", "knockoutdates"), TradeCell.Times, Option),
    ];

    /// <summary>The payments a year that a word such as "Q", "6M" or "Annual" stands for, if any.</summary>
    public static int? PaymentsPerYear(Cell cell) => Heading.Normalise(cell.Text) switch
    {
        "a" or "annual" or "annually" or "yearly" or "1y" or "12m" or "1" => 1,
        "s" or "sa" or "semi" or "semiannual" or "semiannually" or "halfyearly" or "6m" or "2" => 2,
        "q" or "qtr" or "quarterly" or "3m" or "4" => 4,
        "m" or "monthly" or "1m" or "12" => 12,
        _ => null,
    };

    private static ColumnName Named(string key, string? names = null) =>
        new(key, (names ?? Heading.Normalise(key)).Split(' ')) { RefusesNearMiss = true };

    /// <summary>A column that any header with one of the words <paramref name="hint"/> may be.</summary>
    private static ColumnName Hinted(string key, string hint, string? names = null) =>
        Named(key, names) with { MayBe = column => column.Says(hint) };

    private static ColumnName Issuer() => Named("issuer", "ticker issuer referenceentity entity") with
    {
        IsSynonym = AnyOf(
            "obligor refentity referenceentityname refentityname entityname issuername issuerid referencename " +
            "creditcurveid"),
        Fits = _ => true,
        IsText = true,
    };

    private static ColumnName TradeDate(DateOnly? today) => new("tradeDate", "tradedate")
    {
        IsSynonym = AnyOf("tradedt traded tradedon dealdate transactiondate executiondate dateoftrade tradedatetime"),
        MayBe = column => column.HoldsDates
            && !column.Says(@"valuation|as ?of|\bcob\b|report|coupon|\bcpn|accru|\bnext|updated|modified")
            && column.Dates.Any(date => today is null || date < today),
    };

    private static ColumnName Start(DateOnly? today) => Named("start", "start startdate effectivedate") with
    {
        // Standard protection is effective from the next day, which is no forward start.
        MayBe = column => column.Says(@"\beff|start|begin|forward|fwd")
            && (column.Dates.Any(date => date > today?.AddDays(1))
                || column.Mostly(cell => Syntax.Tenor.Parse(cell.Text) is not null)),
    };

    private static ColumnName Notional() => Named("notional", "notional nominal") with
    {
        IsSynonym = AmountHeader.IsPlain,
        MayBe = column => column.HoldsAmounts && (
            column.Says(@"notional|nominal|\bno?tl|\bface|principal|nennwert|nocional|nozionale|notionnel")
            || (!column.Says(Results + "|fee|premium|coupon|spread") && (
                column.Says(@"amount|\bamt|size|quantity|\bqty|\bpar\b|position|volume|units|exposure|balance|holding")
                || column.AllNumbers((number, _) => Math.Abs(number) >= 100_000 && number % 1000 == 0)))),
    };

    private static ColumnName Side() => Named("side", "side buysell bs direction") with
    {
        IsSynonym = AnyOf(
            "protection protectionside protectiondirection buysellprotection protectionbuysell boughtsold buyorsell " +
            "buyerseller tradeside ourside tradedirection buysellindicator longshortprotection longshortrisk " +
            "payrecfixed payreceivefixed payrecpremium payreceivepremium"),
        Fits = Sides.IsSide,

        // "Size" is one letter away, and a misspelt side gives itself away by its cells.
        RefusesNearMiss = false,
        MayBe = column => (column.Mostly(Sides.IsSide) && !column.Says("rating|senior|tier|freq|status"))
            || column.Says(@"^side|\bside\b|\bbuy|\bsell|bought|\bsold|long ?short|\bpayer\b|pay ?rec|\bsign\b|\bdir\b")
            || (column.Says("position|direction|protection|way|sgn") && column.AllNumbers((n, _) => Math.Abs(n) == 1)),
    };

    private static ColumnName Right() => Named("right") with
    {
        IsSynonym = AnyOf("optiontype optionright payerreceiver swaptiontype"),
        Fits = Sides.IsPayOrReceive,
        MayBe = column => column.Says("put ?call|call ?put")
            || column.Mostly(cell => Sides.IsPayOrReceive(cell) || Heading.Normalise(cell.Text) is "put" or "call"),
    };

    /// <summary>A column "premium" that holds numbers is an amount or a coupon, and not how often it is paid.</summary>
    private static ColumnName Premium() => new("premium")
    {
        IsSynonym = AnyOf("premium"),
        Fits = cell => !UnknownColumn.HasDigit(cell),
    };

    private static ColumnName Frequency() => new("frequency")
    {
        IsSynonym = AnyOf(
            "frequency freq paymentfrequency paymentfreq payfreq couponfrequency couponfreq cpnfreq premiumfrequency"),
        Fits = cell => PaymentsPerYear(cell) is not null,
        MayBe = column => column.Says("freq") && !column.Says("reset|fixing|monitor|observ|report"),
    };

    private static ColumnName Coupon() => Named("coupon") with
    {
        IsSynonym = AnyOf(
            "fixedrate fixedrateperannum fixedcoupon couponrate cpn cpnrate running runningcoupon runningspread " +
            "dealspread contractspread contractualspread contractcoupon premiumrate standardcoupon"),
        MayBe = column => column.HoldsAmounts && !column.Says(Results + @"|\bpar\b|current|\bmid\b|close|freq") && (
            column.Says(@"coupon|cpn|rate\b|spread|sprd|premium|fixed|running|traded? level")
            || column.AllNumbers((number, unit) => unit is not null || StandardCoupons.Contains(number))),
    };
}
