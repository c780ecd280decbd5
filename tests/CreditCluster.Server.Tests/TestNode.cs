using CreditCluster.Server.Settings;

namespace CreditCluster.Server.Tests;

/// <summary>A whole node in this process.</summary>
internal sealed class TestNode : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;

    private TestNode(string store, string[] settings)
    {
        var flags = new Dictionary<string, string> { ["port"] = "0", ["http"] = Api.Url, ["store"] = store, ["logLevel"] = "none" };
        foreach (var setting in settings.Select(setting => setting.Split('=')))
            flags[setting[0]] = setting[1];

        running = NodeHost.RunAsync(new NodeSettings(new SettingSources([], _ => null, flags)), stop.Token);
    }

    public NodeApi Api { get; } = new($"http://127.0.0.1:{FreePort.Next()}");

    public static string Job(double maturity = 1) => $$"""
        { "name": "<b>x</b>", "discount": { "rate": 0 }, "issuers": [ { "id": "X", "hazard": 0.1 } ],
          "trades": [ { "id": "q", "type": "survival", "maturity": {{maturity}} } ] }
        """;

    /// <param name="settings">Each as key=value.</param>
    public static async Task<TestNode> StartAsync(string store, params string[] settings)
    {
        var node = new TestNode(store, settings);
        await Eventually.HoldsAsync(node.Api.IsReadyAsync);
        return node;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        stop.Dispose();
        Api.Dispose();
    }
}
