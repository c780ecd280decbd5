using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables.Indices;

/// <summary>Reads the maturities of an index's quotes, from a date if there is one, or else from a term.</summary>
/// <remarks>
/// The term of a series counts from its launch, and a job's tenor from the valuation date. They agree only while the
/// series is on the run.
/// </remarks>
/// <param name="reference">The object in the job that names the file.</param>
internal sealed class IndexMaturities(Fields reference)
{
    private static readonly ColumnName OnTheRun = ColumnName.OfText("onTheRun", "ontherun otr isontherun");

    private readonly bool isOnTheRun = reference.Optional(OnTheRun.Key)?.Flag() ?? false;

    public static ColumnName Maturity { get; } =
        ColumnName.OfFigures("maturity", "maturity maturitydate indexmaturity enddate matdate cdsmaturity") with
        {
            MayBe = column => column.HoldsDates && column.Says(@"\bmat|\bend|terminat"),
        };

    public static ColumnName Term { get; } = ColumnName.OfFigures("term", "term tenor indexterm indextenor");

    public static ColumnName[] Columns { get; } = [Maturity, Term, OnTheRun];

    public static bool AreIn(Header header) => header.Has(Maturity) || header.Has(Term);

    public Member Read(Row row, IndexRows rows)
    {
        var column = rows.At(row, Maturity) is null && rows.At(row, Term) is not null ? Term : Maturity;
        return MemberOf("maturity", rows.Required(row, column, value => ReadTime(value.Cell, row, rows)).Value);
    }

    private Node ReadTime(Cell cell, Row row, IndexRows rows)
    {
        var time = rows.Cells.Time(cell);
        var flag = rows.At(row, OnTheRun)?.Cell;
        var isOfSeries = flag is not null || rows.At(row, IndexColumns.Series) is not null;
        if (!isOfSeries || time is UnreadableNode || rows.Cells.DateOf(cell) is not null)
            return time;

        var isCurrent = flag is { } stated
            ? CellReader.Flag(stated) is LiteralNode { Text: "true" }
            : isOnTheRun && !rows.Source.HasOtherSeries(row);
        if (isCurrent)
        {
            const string Text = "these terms count from the valuation date, as a single name's tenors do; " +
                "a column \"maturity\" can give the series' own dates";
            rows.Source.NoteOnce(cell.Location, Text);
            return time;
        }

        var remedy = flag is not null || rows.Source.HasOtherSeries(row)
            ? "keep only the series that is on the run, with \"where\" beside \"file\""
            : "give \"onTheRun\": true beside \"file\" if this is the latest series";
        return new UnreadableNode(
            cell.Location,
            $"{cell.Display} counts from the launch of its series, and not from today: " +
            $"give its date in a column \"maturity\", or {remedy}");
    }
}
