namespace CreditCluster.Jobs.Checking;

/// <summary>A notice has no field for an index, so one about an index begins with the index's id.</summary>
internal static class IndexMessage
{
    public static string Of(string id, string message) => $"index {id}: {message}";
}
