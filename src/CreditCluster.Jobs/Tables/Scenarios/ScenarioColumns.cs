using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Scenarios;

/// <summary>The columns of a table of scenarios.</summary>
internal static class ScenarioColumns
{
    private const string Spreads = "spread spreads creditspread creditspreads cdsspread cdsspreads cds credit cs";
    private const string Rates = "rate rates interestrate interestrates ir zerorate zerorates yield discountrate";
    private const string Recoveries = "recovery recoveries recoveryrate recoveryrates rec rr";
    private const string Volatilities = "volatility volatilities vol vols";
    private const string Factors = "factor multiplier multiple mult scale scaling scalar x";
    private const string Shifts = "shift shock bump move change add addon delta";

    private const string FactorWords = @"factor|mult|scal|ratio\b|times|\brel|\bx\b";
    private const string ShiftWords = @"shift|shock|bump|move|chang|chg|delta|stress|parallel|\b(add|abs|up\b|down\b)";
    private const string SpreadWords = @"spr(ea)?d|credit|\bcds\b|\bcs\b|hazard|widen|tighten|\b(ig|hy)\b";
    private const string RateWords = @"rate|\bir\b|interest|yield|zero|discount|curve|swap|\bois\b|sofr";
    private const string RecoveryWords = @"recov|\b(rec|rr|lgd)\b|loss given";
    private const string VolatilityWords = @"vol|sigma|vega";

    /// <summary>What a firm's scenarios also hold, and no job has a use for.</summary>
    private const string OtherWords = @"equit|stock|\bfx\b|oil|commod|gdp|inflation|employ|prob|likel|weight";

    public static ColumnName Id { get; } = ColumnName.OfText(
        "id", "scenarioid scenario scenarioname scenariocode stresstest stressscenario stress id name case");

    public static ColumnName SpreadFactor { get; } = Move(
        "spreadFactor", Spreads, Factors, column => IsOfSpreads(column) && column.Says(FactorWords));

    public static ColumnName SpreadShift { get; } = Move(
        "spreadShift", Spreads, $"{Shifts} widening", column => IsOfSpreads(column) && !column.Says(FactorWords));

    public static ColumnName RateShift { get; } = Move(
        "rateShift",
        Rates,
        Shifts,
        column => column.Says(RateWords) && !column.Says($"{SpreadWords}|{RecoveryWords}|{OtherWords}"));

    public static ColumnName RecoveryShift { get; } =
        Move("recoveryShift", Recoveries, Shifts, column => column.Says(RecoveryWords));

    public static ColumnName VolatilityFactor { get; } = Move(
        "volatilityFactor", Volatilities, Factors, column => column.Says(VolatilityWords) && !column.Says(OtherWords));

    /// <summary>The columns of numbers.</summary>
    public static ColumnName[] Moves { get; } = [SpreadFactor, SpreadShift, RateShift, RecoveryShift, VolatilityFactor];

    public static ColumnName Defaults { get; } = ColumnName.OfText(
        "defaults",
        "defaults default defaulted defaulting defaultednames defaultingnames defaultedissuers defaultingissuers " +
        "jumptodefault jtd creditevent creditevents") with
    {
        RefusesNearMiss = true,
        MayBe = column => column.Says(@"default|\bjtd\b|credit event|fail|bankrupt"),
    };

    /// <param name="isKnown">Tells whether a text is the id of one of the job's issuers or indices.</param>
    public static ColumnName Issuer(Func<string, bool> isKnown) => ColumnName.OfText(
        "issuer", "issuer issuers issuerid ticker referenceentity entity issuername company obligor") with
    {
        IsSynonym = ColumnName.AnyOf("name names index underlying reference appliesto target"),
        Fits = cell => isKnown(cell.Text),
        MayBe = column => column.Says("issuer|entity|ticker|obligor") || column.Any(cell => isKnown(cell.Text)),
    };

    /// <summary>A column whose headers have one of the subjects before or after one of the kinds of move.</summary>
    private static ColumnName Move(string key, string subjects, string kinds, Func<UnknownColumn, bool> mayBe)
    {
        var names =
            from kind in kinds.Split(' ')
            from subject in subjects.Split(' ')
            from name in new[] { subject + kind, kind + subject }
            select name;
        return new ColumnName(key, [.. names])
        {
            RefusesNearMiss = true,
            MayBe = column => column.Any(UnknownColumn.HasDigit) && !IsProse(column) && mayBe(column),
        };
    }

    private static bool IsProse(UnknownColumn column) => column.Says(@"desc|comment|note|remark|narrative|source|date");

    /// <summary>True for a move of spreads, and for a move that does not say what it is of.</summary>
    private static bool IsOfSpreads(UnknownColumn column)
    {
        var isMove = column.Says($"{FactorWords}|{ShiftWords}|\\bbps?\\b") || column.Heading.Unit is not null;
        var hasOtherSubject = column.Says($"{RateWords}|{RecoveryWords}|{VolatilityWords}|{OtherWords}");
        return column.Says(SpreadWords) || (isMove && !hasOtherSubject);
    }
}
