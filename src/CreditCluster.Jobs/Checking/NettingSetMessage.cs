namespace CreditCluster.Jobs.Checking;

/// <summary>A notice has no field for a netting set, so one about a set begins with the set's id.</summary>
internal static class NettingSetMessage
{
    /// <summary>The <see cref="Entry.Kind"/> of a netting set.</summary>
    public const string Kind = "netting set";

    public static string Of(string id, string message) => $"{Kind} {id}: {message}";
}
