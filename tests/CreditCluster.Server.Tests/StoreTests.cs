using Microsoft.Data.Sqlite;

namespace CreditCluster.Server.Tests;

public sealed class StoreTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>
    /// Stores/version-1.sqlite was written by release 0.1.0, and must never be made again. It has a snapshot of the ledger and
    /// events after it, and a job that was killed with its progress saved.
    /// </summary>
    [Fact]
    public async Task A_version_1_store_opens_whole()
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Stores/version-1.sqlite"), folder["store.db"]);

        await using var node = await TestNode.StartAsync(folder["store.db"]);

        // From an independent semi-analytic pricer, as in the Lehman example.
        foreach (var id in new[] { "unfinished", "succeeded" })
        {
            var pv = (await node.Api.ResultAsync(id))["trades"]["payer-241"]["pv"];
            Assert.Equal(0.0038272476, (double)pv["value"], 4 * (double)pv["stdError"] + 1e-5);
        }

        Assert.Equal("negativeHazard", (string)(await node.Api.ResultAsync("partial"))["errors"][0]["code"]);
        Assert.Equal(
            ["unfinished succeeded 0", "partial partial 0", "cancelled cancelled -2", "succeeded succeeded 7"],
            (await node.Api.GetAsync("v1/jobs"))["jobs"].AsArray().Select(job => $"{job["id"]} {job["status"]} {job["priority"]}"));
    }

    [Fact]
    public async Task Retention_removes_a_finished_job_and_all_its_bytes()
    {
        await using var node = await TestNode.StartAsync(folder["store.db"], "retentionDays=1e-6");

        Assert.Equal(System.Net.HttpStatusCode.Created, await node.Api.PutAsync("job", TestNode.Job()));

        await Eventually.HoldsAsync(() => Blobs() == 0);
        Assert.Empty((await node.Api.GetAsync("v1/jobs"))["jobs"].AsArray());
    }

    private long Blobs()
    {
        using var store = new SqliteConnection($"Data Source={folder["store.db"]};Mode=ReadOnly;Pooling=false");
        store.Open();
        using var query = new SqliteCommand("SELECT count(*) FROM snapshot WHERE persistence_id LIKE '%/%'", store);
        return (long)query.ExecuteScalar();
    }
}
