namespace CreditCluster.Reports.Sheets;

/// <summary>The most that one sheet holds.</summary>
/// <param name="Rows">The number of rows, with the header.</param>
internal sealed record SheetSize(int Rows, int Columns)
{
    public static SheetSize Excel { get; } = new(1_048_576, 16_384);
}
