namespace CreditCluster.Pricing;

/// <summary>A result that is more than one number.</summary>
public sealed record Table(string Name, string[] Columns, double[][] Rows);
