namespace CreditCluster.Pricing;

/// <summary>Something the user should know about a value that was still computed.</summary>
/// <param name="Code">A stable name for scripts.</param>
public sealed record Warning(string Code, string Message);

/// <summary>One issuer or trade cannot be valued. The rest of the job can.</summary>
public sealed class PricingException(string code, string message) : Exception(message)
{
    /// <summary>A stable name for scripts.</summary>
    public string Code { get; } = code;
}
