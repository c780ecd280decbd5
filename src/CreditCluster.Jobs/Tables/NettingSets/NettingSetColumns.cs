using System.Text.RegularExpressions;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.NettingSets;

/// <summary>The columns of a table of netting sets.</summary>
internal static class NettingSetColumns
{
    private const string ThresholdWords = @"thres|thrsh|\b(th|thr|h)\b|unsecured";

    private static readonly Dictionary<string, int> Frequencies = new()
    {
        ["weekly"] = 52,
        ["monthly"] = 12,
        ["quarterly"] = 4,
        ["semiannual"] = 2,
        ["semiannually"] = 2,
        ["annual"] = 1,
        ["annually"] = 1,
        ["yearly"] = 1,
    };

    public static ColumnName Id { get; } = ColumnName.OfText(
        "id", "nettingsetid nettingset nettingsetname setid set id nettingid agreementid name");

    public static ColumnName Counterparty { get; } = ColumnName.OfText(
        "counterparty", "counterparty counterpartyid cpty cptyid ctpy cp counterpartyticker counterpartyname");

    public static ColumnName Dates { get; } = ColumnName.OfText("dates", "dates exposuredates dategrid times") with
    {
        MayBe = column => column.Says(@"dates|grid|tenor|horizon|times|bucket|(exposure|simulation) date|^date$"),
    };

    public static ColumnName DatesPerYear { get; } =
        ColumnName.OfFigures("datesPerYear", "datesperyear datesyear datesayear exposuredatesperyear") with
        {
            IsSynonym = ColumnName.AnyOf("datefrequency exposurefrequency gridfrequency"),
            Fits = cell => FrequencyIn(cell) is not null,
            RefusesNearMiss = true,
            MayBe = column => column.Says(@"freq|year|annum|\bp ?a\b|step") && !column.Says("margin|call|csa"),
        };

    public static ColumnName Confidence { get; } = ColumnName.OfFigures(
        "confidence", "confidence confidencelevel pfeconfidence pfeconfidencelevel pfequantile pfepercentile " +
        "pfelevel quantile percentile") with
    {
        RefusesNearMiss = true,
        MayBe = column => column.Says(@"conf|quantile|percentile|pfe|alpha|level|\b(cl|ci)\b") && HasNumbers(column),
    };

    public static ColumnName Threshold { get; } = Amount(
        "threshold",
        "threshold thresholdamount counterpartythreshold cptythreshold cpthreshold theirthreshold " +
        "thresholdcounterparty thresholdcpty thresholdreceive",
        ThresholdWords);

    public static ColumnName OwnThreshold { get; } = Amount(
        "ownThreshold", "ownthreshold ourthreshold thresholdown thresholdus thresholdpay", ThresholdWords);

    public static ColumnName MinimumTransfer { get; } = Amount(
        "minimumTransfer",
        "minimumtransfer minimumtransferamount mintransfer mintransferamount mta",
        @"mta|transfer|\bmin(imum)?\b");

    public static ColumnName MarginPeriod { get; } = ColumnName.OfFigures(
        "marginPeriodDays",
        "marginperioddays marginperiodindays marginperiodcalendardays marginperiodofriskdays " +
        "marginperiodofriskcalendardays mpordays mporindays mporcalendardays mprdays marginperiod " +
        "marginperiodofrisk mpor mpr") with
    {
        RefusesNearMiss = true,
        MayBe = column => SpeaksOfMarginPeriod(column) || column.Says(@"period|days|cure|close ?out|\blag\b"),
    };

    public static ColumnName DefaultCorrelation { get; } = ColumnName.OfFigures(
        "defaultCorrelation", "defaultcorrelation defaultcorr defaultcorrel defaultrho") with
    {
        RefusesNearMiss = true,
        MayBe = column => column.Says("corr|rho|ρ|wrong|wwr|copula"),
    };

    /// <summary>Whether the parties exchange collateral.</summary>
    public static ColumnName Collateral { get; } = ColumnName.OfText(
        "collateral", "collateral collateralised collateralized collateralyn collateralyesno hascollateral " +
        "csa csayn csayesno hascsa csaflag activecsa activecsaflag margined") with
    {
        MayBe = column => column.Says(@"collat|csa|margin(ed|ing)|secured|\bvm\b"),
    };

    /// <param name="isIssuer">Tells whether a text is the id of one of the job's issuers.</param>
    public static ColumnName Own(Func<string, bool> isIssuer) => ColumnName.OfText(
        "own", "own ownid ownparty ownentity ownname ownissuer ourentity ourname ourparty us self") with
    {
        MayBe = column => !column.HoldsAmounts && !column.Says("counterparty|cpty")
            && (column.Says(@"\b(own|our|we|dva|entity|party)\b") || column.Any(cell => isIssuer(cell.Text))),
    };

    /// <summary>The column of trade ids.</summary>
    public static ColumnName Trades { get; } = ColumnName.OfText(
        "trades", "trades tradeids tradeid trade tradelist deals dealids") with
    {
        MayBe = column => column.Says(@"\b(trade|deal|position|swap|contract|transaction)s?\b") && !IsProse(column),
    };

    /// <summary>The dates in a year that a word such as "quarterly" stands for; null for any other cell.</summary>
    public static int? FrequencyIn(Cell cell) =>
        Frequencies.TryGetValue(Heading.Normalise(cell.Text), out var perYear) ? perYear : null;

    public static bool IsProse(UnknownColumn column) =>
        column.Says("desc|comment|note|remark|source|count\\b|number of");

    public static bool SpeaksOfMarginPeriod(UnknownColumn column) =>
        Regex.IsMatch(column.Heading.Name, "^mpo?r|mpor|marginperiod|periodofrisk");

    private static bool HasNumbers(UnknownColumn column) => column.Any(UnknownColumn.HasDigit);

    /// <summary>A column of money, whose header may add a currency and a scale to one of the names.</summary>
    private static ColumnName Amount(string key, string names, string words)
    {
        var column = ColumnName.OfFigures(key, names);
        return column with
        {
            IsSynonym = heading => column.Names.Contains(AmountHeader.BareName(heading)),
            Fits = _ => true,
            RefusesNearMiss = true,
            MayBe = other => other.Says(words),
        };
    }
}
