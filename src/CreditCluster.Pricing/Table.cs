namespace CreditCluster.Pricing;

/// <summary>A result that is more than one number.</summary>
public sealed record Table(string Name, string[] Columns, double[][] Rows)
{
    public double[] Column(string name)
    {
        var column = Array.IndexOf(Columns, name);
        return Array.ConvertAll(Rows, row => row[column]);
    }

    /// <summary>A table for each value that the column has.</summary>
    public Table[] SplitBy(string column) =>
        [.. Rows.GroupBy(row => row[Array.IndexOf(Columns, column)], (_, rows) => this with { Rows = [.. rows] })];
}
