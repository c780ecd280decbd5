using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Reports.LongForm;

/// <summary>Consecutive rows of a result's long table. This is the one definition of its columns and rows.</summary>
internal sealed class LongRows
{
    /// <summary>Begins the measure of a total's row, so that a sum over the rows of <c>pv</c> leaves it out.</summary>
    private const string TotalPrefix = "total.";

    /// <summary>Begins the measure of a netting set's row, so that it is not taken for a trade's.</summary>
    private const string NettingSetPrefix = "nettingSet.";

    private readonly TextColumn trade = new("trade");
    private readonly TextColumn measure = new("measure");
    private readonly NumberColumn value = new("value");
    private readonly NumberColumn stdError = new("stdError");
    private readonly TextColumn issuer = new("issuer");
    private readonly TextColumn code = new("code");
    private readonly TextColumn message = new("message");
    private readonly TextColumn method = new("method");
    private readonly NumberColumn gridError = new("gridError");
    private readonly TextColumn totalBy = new("totalBy");
    private readonly TextColumn totalGroup = new("totalGroup");
    private readonly TextColumn totalCurrency = new("totalCurrency");
    private readonly NumberColumn totalMissing = new("totalMissing");
    private readonly TextColumn nettingSet = new("nettingSet");

    private readonly Dictionary<TradeLayout, TradeRow[]> rowsByLayout = [];

    public int Count { get; private set; }

    public LongColumn[] Columns => [.. UsualColumns, .. TotalColumns, totalMissing, nettingSet];

    private LongColumn[] UsualColumns => [trade, measure, value, stdError, issuer, code, message, method, gridError];

    private LongColumn[] TotalColumns => [totalBy, totalGroup, totalCurrency];

    /// <summary>The columns, without those for parts that the result does not have.</summary>
    public List<LongColumn> ColumnsFor(ResultDocument result)
    {
        List<LongColumn> columns = [.. UsualColumns];
        if (result.Totals.Count > 0)
            columns.AddRange(TotalColumns);
        if (result.Totals is [var all, ..] && all.Measures.Any(MayLackTrades))
            columns.Add(totalMissing);
        if (result.NettingSetCount > 0)
            columns.Add(nettingSet);

        return columns;
    }

    /// <summary>Removes the rows, and keeps their memory for the next.</summary>
    public void Clear()
    {
        Array.ForEach(Columns, column => column.Clear());
        rowsByLayout.Clear();
        Count = 0;
    }

    /// <summary>Adds a row for each of a trade's measures, and for each cell of its tables.</summary>
    public void Add(TradeNumbers given)
    {
        var (id, layout, numbers) = given;
        if (!rowsByLayout.TryGetValue(layout, out var rows))
            rowsByLayout[layout] = rows = RowsOf(layout);

        foreach (var each in rows)
        {
            var row = Count++;
            trade.Set(row, id);
            measure.Set(row, each.Label);
            value.Set(row, numbers[each.Value]);
            method.Set(row, layout.Method);
            if (each.StdError >= 0)
                stdError.Set(row, numbers[each.StdError]);
            if (each.GridError >= 0)
                gridError.Set(row, numbers[each.GridError]);
        }
    }

    /// <summary>A trade's part of the CVA names the trade only in its measure, so sums by trade omit it.</summary>
    public void Add(NettingSetResult set)
    {
        foreach (var each in set.Measures)
            nettingSet.Set(AddNumber(NettingSetPrefix, each), set.Id);
    }

    public void Add(TotalResult total, string? currency)
    {
        var profits = total.History.Select(day => day.ToMeasure());
        foreach (var each in total.Measures.Concat(total.Counts).Concat(profits))
        {
            var row = AddNumber(TotalPrefix, each);
            totalBy.Set(row, total.Label);
            totalGroup.Set(row, total.Group);
            totalCurrency.Set(row, currency);
            totalMissing.Set(row, MayLackTrades(each) ? each.Missing : null);
        }
    }

    public void Add(CalibrationResult calibration)
    {
        var prefix = calibration.Issuer is null ? "shortRate." : "";
        foreach (var each in calibration.Numbers)
            issuer.Set(AddNumber(prefix, each), calibration.Issuer);
    }

    /// <param name="kind">"error" or "warning".</param>
    public void Add(Notice notice, string kind)
    {
        var row = Count++;
        trade.Set(row, notice.Trade);
        measure.Set(row, kind);
        issuer.Set(row, notice.Issuer);
        code.Set(row, notice.Code);
        message.Set(row, notice.Message);
    }

    private static bool MayLackTrades(MeasureResult number) =>
        number.Name is MeasureResult.Pnl or Measure.ValueAtRisk or Measure.ExpectedShortfall or DayProfit.MeasureName;

    private static TradeRow[] RowsOf(TradeLayout layout)
    {
        List<TradeRow> rows = [];
        foreach (var (name, bucket, value, stdError, gridError) in layout.Measures)
            rows.Add(new TradeRow(MeasureResult.LabelOf(name, bucket), value, stdError, gridError));

        foreach (var table in layout.Tables)
        {
            var cells =
                from row in table.Rows.Index()
                from column in table.Columns.Index()
                let name = CellName.Measure(table.Name, column.Item)
                let label = MeasureResult.LabelOf(name, CellName.Bucket(row.Index))
                select new TradeRow(label, row.Item[column.Index], StdError: -1, GridError: -1);
            rows.AddRange(cells);
        }

        return [.. rows];
    }

    /// <returns>The new row.</returns>
    private int AddNumber(string prefix, MeasureResult number)
    {
        var row = Count++;
        measure.Set(row, prefix + number.Label);
        value.Set(row, number.Value);
        stdError.Set(row, number.StdError);
        gridError.Set(row, number.GridError);
        return row;
    }

    /// <summary>A row that each trade of one layout has, and where its numbers stand among the trade's.</summary>
    private sealed record TradeRow(string Label, int Value, int StdError, int GridError);
}
