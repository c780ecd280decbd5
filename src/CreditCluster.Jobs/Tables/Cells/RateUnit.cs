namespace CreditCluster.Jobs.Tables.Cells;

/// <summary>The unit of a spread, a coupon or a rate in a table: 100 bp, 1 percent and 0.01 are equal.</summary>
internal enum RateUnit
{
    Bp,
    Percent,
    Decimal,
}
