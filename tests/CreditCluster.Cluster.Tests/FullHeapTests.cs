using System.Text;

namespace CreditCluster.Cluster.Tests;

/// <summary>A coordinator whose heap is at its limit, so that allocating throws and the process lives on.</summary>
public sealed class FullHeapTests
{
    private int attempts;

    [Fact]
    public async Task A_job_that_finds_the_heap_full_twice_still_ends_with_its_result()
    {
        await using var nodes = NodesWhoseHeapIsFull(times: 2);
        var coordinator = await SubmitAsync(nodes);

        await nodes.AwaitResultAsync(coordinator, "8");

        Assert.Equal(3, attempts);
    }

    [Fact]
    public async Task A_job_that_always_fills_the_heap_fails_with_the_cause()
    {
        await using var nodes = NodesWhoseHeapIsFull(times: int.MaxValue);
        var coordinator = await SubmitAsync(nodes);

        await nodes.EventuallyAsync(async () => (await coordinator.Jobs.ResultAsync("job")).Json is not null);

        var result = Encoding.UTF8.GetString((await coordinator.Jobs.ResultAsync("job")).Json.ToArray());

        // A checkpoint that is saved during the third try ends the trial, so that a fourth is needed.
        Assert.Matches("the coordinator ran out of memory [34] times", result);
    }

    private static async Task<Hosting.ClusterNode> SubmitAsync(NodesInProcess nodes)
    {
        var port = FreePort.Next();
        var coordinator = nodes.Coordinator(port);
        nodes.Worker(FreePort.Next(), port);
        await nodes.SubmitAsync(coordinator, "8");
        return coordinator;
    }

    private NodesInProcess NodesWhoseHeapIsFull(int times) => new()
    {
        Workload = new HashWorkload
        {
            OnAssemble = () =>
            {
                if (Interlocked.Increment(ref attempts) <= times)
                    throw new InsufficientMemoryException();
            },
        },
    };
}
