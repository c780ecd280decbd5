namespace CreditCluster.Cli.Output;

/// <summary>Puts a count before a regular noun.</summary>
internal static class Plural
{
    public static string Of(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
