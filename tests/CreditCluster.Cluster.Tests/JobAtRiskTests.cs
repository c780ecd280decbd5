using CreditCluster.Cluster.Bookkeeping;
using CreditCluster.Cluster.Storage;

namespace CreditCluster.Cluster.Tests;

/// <summary>Which jobs a coordinator's death would count against.</summary>
public class JobAtRiskTests
{
    [Theory]
    [InlineData(1, true, 10, false)]
    [InlineData(1, true, 100, true)]
    [InlineData(5000, true, 0, true)]
    [InlineData(5000, false, 100, false)]
    public void Only_a_busy_job_that_takes_much_memory_is_at_risk(int kilobytes, bool isBusy, int growthMegabytes, bool isAtRisk)
    {
        var job = new JobRecord { Bytes = kilobytes << 10 };
        var probation = new Probation();

        probation.Start(job, heap: 500 << 20);

        Assert.Equal(isAtRisk, probation.IsAtRisk(job, isBusy, (500 + growthMegabytes) << 20));
    }

    [Fact]
    public void Where_the_coordinator_computes_too_a_small_job_is_at_risk_but_not_for_its_memory()
    {
        var job = new JobRecord { Bytes = 1000 };
        var probation = new Probation { HasLocalWorker = true };

        probation.Start(job, heap: 500 << 20);

        Assert.True(probation.IsAtRisk(job, isBusy: true, heap: 500 << 20));
        Assert.False(probation.SuspectsMemory);
    }
}
