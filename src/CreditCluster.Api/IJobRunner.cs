namespace CreditCluster.Api;

/// <summary>Somewhere to run jobs. Code that takes this runs the same in a test and against a cluster, and gives the same bits.</summary>
public interface IJobRunner : IAsyncDisposable
{
    /// <summary>Runs a job to its end. Several may run at once. An issuer or trade that fails is under the result's errors.</summary>
    /// <param name="job">The job.</param>
    /// <param name="progress">Is told the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Cancels the job itself.</param>
    Task<PricingResult> RunAsync(PricingJob job, IProgress<double>? progress = null, CancellationToken cancellation = default);
}
