using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Columns;

/// <summary>The columns that tables of option quotes have, both for issuers and for indices.</summary>
internal static class OptionQuoteColumns
{
    public static ColumnName Expiry { get; } =
        ColumnName.OfFigures("expiry", "expiry expirydate optionexpiry expiration");

    public static ColumnName Strike { get; } = ColumnName.OfFigures("strike", "strike strikespread");

    public static ColumnName Volatility { get; } =
        ColumnName.OfFigures("impliedVol", "impliedvol impliedvolatility vol volatility blackvol iv");
}
