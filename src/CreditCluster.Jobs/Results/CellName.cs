using static System.FormattableString;

namespace CreditCluster.Jobs.Results;

/// <summary>Names a table's cell as a measure and a bucket: <c>distribution.loss[3]</c> is in the third row.</summary>
public static class CellName
{
    public static string Measure(string table, string column) => $"{table}.{column}";

    /// <param name="row">Counted from 0.</param>
    public static string Bucket(int row) => Invariant($"{row + 1}");
}
