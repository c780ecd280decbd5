namespace CreditCluster.Jobs.Syntax;

/// <summary>Upper limits on the size of a job. Each is far above real use; docs/job-file.md lists them.</summary>
internal static class Limits
{
    public const int FileBytes = 512 << 20;
    public const int Nesting = 32;
    public const int Values = 40_000_000;
    public const int ValuesBesideTrades = 12_000_000;
    public const long WorkbookBytes = 256 << 20;

    /// <summary>One row group of a Parquet file, unpacked. It is held whole, even in a history.</summary>
    public const int RowGroupBytes = 1 << 30;

    public const int RowGroupCells = 100_000_000;
    public const int RowsAboveHeader = 50;
    public const int IdLength = 200;
    public const int Issuers = 100_000;
    public const int Trades = 2_000_000;
    public const int Quotes = 200;
    public const int Currencies = 200;

    public const int Indices = 2_000;

    /// <summary>The names of one index at launch.</summary>
    public const int IndexNames = 10_000;

    public const int IndexOptionQuotes = 2_000;

    public const int Holidays = 10_000;

    /// <summary>The tags of one trade, and the labels by which totals are grouped.</summary>
    public const int Tags = 50;

    public const int Scenarios = 10_000;

    /// <summary>The named scenarios of a job that simulates any trade. Each is a variant on every path.</summary>
    public const int SimulatedScenarios = 1_000;

    /// <summary>Named scenarios times trades, and also times issuers.</summary>
    public const int ScenarioProfits = 30_000_000;

    public const int Starts = 10_000;

    /// <summary>The values that one calibration fits. Each step of a piecewise-constant parameter counts.</summary>
    public const int CalibratedValues = 100;

    /// <summary>The steps of a piecewise-constant value. Also limits lists of words, such as <c>risk</c>.</summary>
    public const int Steps = 1_000;

    public const int CurvePoints = 40_000;
    public const int Years = 100;
    public const int OptionDates = 2_000;
    public const int GridStates = 20_000;
    public const int GridSteps = 20_000;
    public const int StepsPerYear = 10_000;
    public const long Paths = 1_000_000_000_000;

    /// <summary>
    /// The different dates in one simulation group. Each date costs a row or two of memory on every thread that
    /// simulates the group.
    /// </summary>
    public const int SimulatedDates = 20_000;

    /// <summary>Dates times quantities in one <c>spreadScenarios</c> trade. Each has a histogram of 12 KB.</summary>
    public const int SpreadPathCells = 5_000;

    /// <summary>The number of constituents, summed over all of a job's different baskets.</summary>
    public const int BasketConstituents = 10_000_000;

    /// <summary>
    /// Under risk by issuer, the square of a simulated basket's issuers times its swaps: every swap is valued again, on
    /// all the issuers, for each one of them.
    /// </summary>
    public const long SimulatedIssuerRisk = 500_000;

    /// <summary>A history's file is read a block at a time, so it may be larger than other files.</summary>
    public const long HistoryBytes = 8L << 30;

    public const int HistoryLines = 400_000_000;
    public const int HistoryDates = 20_000;

    /// <summary>A history's dates times its issuers' tenors, gaps included. Each takes 12 bytes to read.</summary>
    public const int HistorySpreads = 100_000_000;

    /// <summary>The totals times the scenarios of a history. The result has a row for each.</summary>
    public const int HistoryProfits = 12_000_000;

    public const int NettingSets = 20_000;

    /// <summary>The dates of one netting set.</summary>
    public const int ExposureDates = 2_000;

    /// <summary>The issuers of one netting set's swaps.</summary>
    public const int NettedIssuers = 5_000;

    /// <summary>The trades, summed over a job's netting sets. The result has a row for each.</summary>
    public const int NettedTrades = 5_000_000;

    /// <summary>The dates, summed over a job's netting sets. The result has three rows for each.</summary>
    public const int NettedDates = 3_000_000;

    public const int MarginPeriodDays = 365;

    /// <summary>One netting set's issuers times its dates. Each has a polynomial for the value.</summary>
    public const int NettedIssuerDates = 2_000_000;

    /// <summary>One netting set's issuers times the observations in a margin period. Each takes about 8 KB.</summary>
    public const int MarginPeriodObservations = 100_000;

    /// <summary>The different schedules on a netting set's issuers, times its dates. Each takes 160 bytes.</summary>
    public const int NettedScheduleDates = 5_000_000;

    /// <summary>One netting set's issuers under <c>jcir</c> that have a default correlation, times its dates.</summary>
    public const int DefaultCorrelationDates = 20_000;

    /// <summary>The issuers that pairs of <c>intensityCorrelation</c> link into one block.</summary>
    public const int CorrelatedIssuers = 2_000;

    /// <summary>The pairs of <c>intensityCorrelation</c>, with those of copies.</summary>
    public const int CorrelatedPairs = 2_500_000;

    /// <summary>The problems that are listed for an invalid job. Further problems are only counted.</summary>
    public const int ListedProblems = 200;
}
