namespace CreditCluster.Cluster;

/// <summary>The store or the active coordinator did not answer. The request is safe to repeat.</summary>
public sealed class UnavailableException : Exception
{
    internal UnavailableException(Exception cause)
        : base($"the store failed: {cause.Message}", cause)
    {
    }

    internal UnavailableException()
        : base("no coordinator is active yet: one may be starting or taking over, or its store may be down")
    {
    }

    /// <summary>The store's failure, worded as the reason why a job waits.</summary>
    internal string WaitingReason => $"waiting for the store: {InnerException?.Message}";
}

/// <summary>A node cannot run with its settings.</summary>
public sealed class NodeStartException(string message) : Exception(message);

/// <summary>The coordinator refused to admit this node, for the reason in the message.</summary>
public sealed class NodeRefusedException(string message) : Exception(message);
