namespace CreditCluster.Cluster;

/// <summary>Recognises the exceptions that a full heap causes.</summary>
public static class MemoryErrors
{
    /// <summary>True if the exception, or any that it wraps, says that memory ran out.</summary>
    public static bool IsOutOfMemory(this Exception error) => error switch
    {
        OutOfMemoryException => true,
        AggregateException several => several.InnerExceptions.Any(IsOutOfMemory),
        _ => error.InnerException?.IsOutOfMemory() ?? false,
    };
}
