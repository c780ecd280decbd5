using System.Runtime.CompilerServices;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>The workload that the cluster runs: it turns a pricing job into a plan.</summary>
/// <param name="batchPaths">
/// The number of paths in a unit, which is rounded down to a power of two of at least one block; null to let the plan
/// choose.
/// </param>
public sealed class PricingWorkload(long? batchPaths = null) : IWorkload
{
    /// <summary>The plans of open jobs. A plan lives as long as its job's blob is referenced.</summary>
    private readonly ConditionalWeakTable<Blob, RetryingLazy<IPlan>> plans = [];

    public int VectorBits => (int)Kernels.Widest;

    public Blob Probe { get; } = new("""
        {
          "discount": { "zeroRates": [[1, 0.01], [5, 0.03]] },
          "issuers": [ {
            "id": "probe",
            "quotes": [ { "maturity": 1, "spreadBp": 300 }, { "maturity": 5, "spreadBp": 400 } ],
            "optionQuotes": [ { "expiry": 1, "maturity": 2, "moneyness": 1, "impliedVol": 0.3 } ]
          } ],
          "model": { "type": "jcir", "initial": 0.01, "meanReversion": 0.4, "longRunMean": 0.01, "volatility": 0.2,
                     "jumpRate": 1, "jumpMean": 0.01 },
          "trades": [
            { "id": "swap", "type": "cds", "maturity": 4, "couponBp": 100 },
            { "id": "option", "type": "cdsOption", "expiry": 1, "maturity": 5, "strikeBp": 400 }
          ],
          "method": { "type": "monteCarlo", "paths": 1024, "stepsPerYear": 12 }
        }
        """u8.ToArray());

    public IPlan Open(Blob job) =>
        plans.GetValue(job, _ => new(() => PlanOf(Read(job)))).Value;

    /// <summary>Caches a job that this process has just parsed, so that opening it does not parse it again.</summary>
    public void CacheParsedJob(Job job) => plans.TryAdd(job.Blob, new(() => PlanOf(job)));

    private static Job Read(Blob blob)
    {
        var job = WorkerJobs.TryRead(blob) ?? JobFile.Parse(blob.Bytes, "job");
        Garbage.CollectIfLarge(blob.Bytes.Length);
        return job;
    }

    /// <summary>A job's plan. Workers in this process find the same plan under its worker job.</summary>
    private PricingPlan PlanOf(Job job)
    {
        var plan = new PricingPlan(job, batchPaths);
        plans.TryAdd(plan.WorkerJob, new(() => plan));
        return plan;
    }
}
