using CreditCluster.Pricing;

namespace CreditCluster.Jobs.Results;

/// <summary>One trade of a result as a plain list of numbers, and the layout that says which is which.</summary>
public sealed record TradeNumbers(string Id, TradeLayout Layout, double[] Numbers)
{
    public TradeResult ToResult()
    {
        var measures = new MeasureResult[Layout.Measures.Length];
        for (var i = 0; i < measures.Length; i++)
            measures[i] = MeasureAt(Layout.Measures[i]);

        return new TradeResult(Id, Layout.Method, measures) { Tables = Array.ConvertAll(Layout.Tables, TableAt) };
    }

    private double? ErrorAt(int position) => position < 0 ? null : Numbers[position];

    private MeasureResult MeasureAt(MeasurePositions measure) =>
        new(measure.Name, Numbers[measure.Value], ErrorAt(measure.StdError), measure.Bucket)
        {
            GridError = ErrorAt(measure.GridError),
        };

    private Table TableAt(TablePositions table) => new(
        table.Name,
        table.Columns,
        Array.ConvertAll(table.Rows, row => Array.ConvertAll(row, position => Numbers[position])));
}
