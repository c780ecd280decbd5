namespace CreditCluster.Jobs.Tables.Issuers;

/// <summary>How a CDS is quoted. Where a row has several, the first in this order is read.</summary>
internal enum QuoteType
{
    ParSpread,
    QuotedSpread,
    Upfront,
    Price,
}
