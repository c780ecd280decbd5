namespace CreditCluster.Jobs.Tables;

/// <summary>One way to read a file as rows: a text file with some separator, or a sheet of a workbook.</summary>
/// <param name="Name">The separator, or the name of the workbook's sheet.</param>
/// <param name="Rows">The rows. A text file is parsed anew on each enumeration.</param>
internal sealed record Sheet(string Name, IEnumerable<Row> Rows);
