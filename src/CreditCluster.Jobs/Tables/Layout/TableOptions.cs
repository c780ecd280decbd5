using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>The job keys beside <c>file</c>, which settle what the file itself leaves ambiguous.</summary>
internal sealed class TableOptions(Fields fields, TableKind kind)
{
    public Problems Problems => fields.Self.Problems;

    public Value? File { get; } = fields.Required("file");

    /// <summary>The file's content, if the job holds it. The file is then only a name.</summary>
    public Value? Text { get; } = fields.Optional("text");

    public TableKind Kind => kind;

    public ColumnChoice[] Columns { get; } = ColumnChoices.Read(fields.Optional("columns"), kind);

    public Value? Sheet { get; } = fields.Optional("sheet");

    public Value? Where { get; } = fields.Optional("where");

    /// <summary>True for a table that a program wrote: a header, rows of data, and nothing to tidy.</summary>
    public bool IsVerbatim { get; } = fields.Optional("verbatim")?.Flag() ?? false;

    public RateUnit? Unit { get; } = fields.Optional("unit")?.Choice<RateUnit>();

    public DecimalMark? DecimalMark { get; } = fields.Optional("decimalMark")?.Choice<DecimalMark>();

    public DateOrder? DateOrder { get; } = fields.Optional("dateOrder")?.Choice<DateOrder>();
}
