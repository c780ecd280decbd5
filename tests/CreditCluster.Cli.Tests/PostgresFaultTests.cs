using System.Diagnostics;
using System.Net;
using Npgsql;
using Xunit.Abstractions;

namespace CreditCluster.Cli.Tests;

[Collection(nameof(LeaseTimeouts))]
public sealed class PostgresFaultTests(ITestOutputHelper output) : IDisposable
{
    private readonly ProcessCluster cluster = new(output.WriteLine);

    public void Dispose() => cluster.Dispose();

    [SkippableTheory]
    [InlineData(null)]
    [InlineData("session")]
    [InlineData("transaction")]
    public async Task A_link_cut_before_a_commit_does_not_block_the_takeover(string poolMode)
    {
        using var store = new Postgres();
        using var pooler = poolMode is null ? null : new PgBouncer(store.Connection, poolMode);
        var (host, port) = pooler is null ? (store.Connection.Host, store.Connection.Port) : ("127.0.0.1", pooler.Port);
        using var link = new CuttableLink(host, port);
        string Through(string server, int serverPort) =>
            $"{new NpgsqlConnectionStringBuilder($"{store.Connection}") { Host = server, Port = serverPort, SslMode = SslMode.Disable }}";

        // A successor on the same address need not wait for the lease to run out.
        var address = FreePort.Next();
        var first = cluster.Coordinator(address, "--store", Through("127.0.0.1", link.Port));
        await Eventually.HoldsAsync(first.Api.IsReadyAsync);
        Assert.Equal(HttpStatusCode.Created, await first.Api.PutAsync("before", SteadyLoad.Job));

        await link.CutBeforeCommitAsync();
        first.Process.Kill();
        var successor = cluster.Coordinator(address, "--store", Through(host, port));

        await Eventually.HoldsAsync(successor.Api.IsReadyAsync);
        Assert.Equal(HttpStatusCode.OK, await successor.Api.PutAsync("before", SteadyLoad.Job));
        Assert.Equal(HttpStatusCode.Created, await successor.Api.PutAsync("after", SteadyLoad.Job));
    }

    [SkippableFact]
    public async Task A_dump_under_load_restores_and_a_coordinator_starts_while_it_is_dumped_again()
    {
        using var store = new Postgres();
        using var restored = new Postgres();
        var live = cluster.Coordinator("--store", $"{store.Connection}");
        await Eventually.HoldsAsync(live.Api.IsReadyAsync);
        var dump = cluster.Folder["backup.dump"];

        var acknowledged = await SteadyLoad.DuringAsync(live.Api, () => RunAsync("pg_dump", store, "--format=custom", $"--file={dump}"));
        live.Process.Kill();
        await RunAsync("pg_restore", restored, "--single-transaction", dump);

        // These are the locks that pg_dump holds until it ends.
        await using var dumping = new NpgsqlConnection($"{restored.Connection};Pooling=false");
        await dumping.OpenAsync();
        await using var locks = new NpgsqlCommand("BEGIN; LOCK journal, snapshot, tags IN ACCESS SHARE MODE", dumping);
        await locks.ExecuteNonQueryAsync();

        // The first of the URL's hosts is down.
        var server = restored.Connection;
        var user = $"{server.Username}:{Uri.EscapeDataString(server.Password)}";
        var hosts = $"127.0.0.1:{FreePort.Next()},{server.Host}:{server.Port}";
        var url = $"postgresql://{user}@{hosts}/{server.Database}?connect_timeout=10&application_name=risk&channel_binding=prefer";
        var node = cluster.Coordinator(new Uri($"tcp://{live.Address}").Port, "--store", url);
        cluster.Worker(node.Address);
        await Eventually.HoldsAsync(node.Api.IsReadyAsync);
        await SteadyLoad.AssertRestoredAsync(node.Api, acknowledged);
    }

    private static async Task RunAsync(string tool, Postgres database, params string[] arguments)
    {
        var server = database.Connection;
        string[] address = ["-h", server.Host, "-p", $"{server.Port}", "-U", server.Username, "-d", server.Database];
        var start = new ProcessStartInfo(tool, [.. address, .. arguments]) { Environment = { ["PGPASSWORD"] = server.Password } };
        using var process = Process.Start(start);
        await process.WaitForExitAsync();
        Assert.Equal(0, process.ExitCode);
    }
}
