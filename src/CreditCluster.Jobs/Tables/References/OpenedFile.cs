using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Formats;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.References;

/// <summary>A file that a job names, and the keys beside its name.</summary>
internal sealed record OpenedFile(TableSource Source, TableOptions Options)
{
    /// <summary>Reads the file as a table, and turns that into JSON unless a faulty <c>where</c> left no row.</summary>
    public Node ReadTable(Func<Table, Node> read)
    {
        var problemsBefore = Options.Problems.Count;
        var table = TableReader.Read(Source, Options);
        if (table.Rows.Count > 0)
            return read(table);

        return Options.Problems.Count > problemsBefore
            ? new UnreadableNode(table.Location)
            : throw new InvalidJobException(table.Location, TableReader.NoRows);
    }
}
