namespace CreditCluster.Api;

/// <summary>How much of a job could be valued.</summary>
public enum ResultStatus
{
    /// <summary>The whole job was valued.</summary>
    Succeeded,

    /// <summary>Part of the job was valued. The rest is listed in <see cref="PricingResult.Errors"/>.</summary>
    Partial,

    /// <summary>Nothing was valued.</summary>
    Failed,
}
