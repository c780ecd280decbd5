using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Issuers;

/// <summary>What one row, or one column, of a table of quotes says about an issuer.</summary>
/// <param name="Id">The cell that names the issuer.</param>
/// <param name="Quotes">The quotes in the row or column.</param>
/// <param name="Facts">The cells that give the issuer's other keys, such as its recovery.</param>
/// <param name="Row">All the row's cells, by which two curves are told apart; empty for a column.</param>
/// <param name="IsWholeCurve">True if the entry is the issuer's whole curve, and false if it is one quote.</param>
internal sealed record IssuerEntry(
    Cell Id, QuoteEntry[] Quotes, (string Key, ColumnCell Value)[] Facts, Row Row, bool IsWholeCurve);

/// <summary>The cells of one CDS quote.</summary>
/// <param name="Maturity">The maturity's cell, which may be a header.</param>
/// <param name="Price">The spread, the upfront or the price.</param>
/// <param name="Coupon">The running coupon; null if the table has no coupons.</param>
internal readonly record struct QuoteEntry(Cell Maturity, ColumnCell Price, QuoteType Type, ColumnCell? Coupon);
