using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>A cell, and the header that may give its unit.</summary>
internal readonly record struct ColumnCell(Cell Cell, Heading Column);
