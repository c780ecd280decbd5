using CreditCluster.Work;

namespace CreditCluster.Jobs.Syntax;

/// <summary>A file that has named columns and numbered rows in place of lines, as a Parquet file has.</summary>
internal sealed record ColumnarFile(string Name, string[] Columns);

/// <summary>A position in an input file. Lines and columns count from 1; line 0 stands for the whole file.</summary>
internal readonly record struct SourceLocation
{
    /// <summary>The line of the column names in a <see cref="ColumnarFile"/>, whose rows are its other lines.</summary>
    public const int ColumnNames = -1;

    /// <summary>A file's name, or a <see cref="ColumnarFile"/>. One field for both keeps every node small.</summary>
    private readonly object file;

    public SourceLocation(string file, int line = 0, int column = 0)
    {
        this.file = file;
        Line = line;
        Column = column;
    }

    public SourceLocation(ColumnarFile file, int row, int column)
    {
        this.file = file;
        Line = row;
        Column = column;
    }

    public string File => file is ColumnarFile columnar ? columnar.Name : (string)file;

    public int Line { get; init; }

    public int Column { get; init; }

    /// <summary>The line as a message about another place in the file names it: "line 3", or "row 3".</summary>
    public string LineName => (file, Line) switch
    {
        (ColumnarFile, ColumnNames) => "the header",
        (ColumnarFile, _) => $"row {Line}",
        _ => $"line {Line}",
    };

    private string ColumnName =>
        file is ColumnarFile columnar ? Spelling.Quote(columnar.Columns[Column - 1]) : $"{Column}";

    public override string ToString() => Line switch
    {
        0 => File,
        ColumnNames => $"{File}, column {ColumnName}",
        _ => $"{File}, {LineName}, column {ColumnName}",
    };
}
