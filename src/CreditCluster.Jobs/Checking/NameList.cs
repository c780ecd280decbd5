namespace CreditCluster.Jobs.Checking;

/// <summary>Lists names in a message.</summary>
internal static class NameList
{
    /// <summary>The first few names, and how many more there are, as in "A, B and 3 more".</summary>
    public static string Of(IReadOnlyCollection<string> names, int maxListed)
    {
        var listed = string.Join(", ", names.Take(maxListed));
        var unlisted = names.Count - maxListed;
        return unlisted > 0 ? $"{listed} and {unlisted:N0} more" : listed;
    }
}
