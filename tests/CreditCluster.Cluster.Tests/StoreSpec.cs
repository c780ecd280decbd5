using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.TestKit.Xunit2;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Cluster.Storage;

namespace CreditCluster.Cluster.Tests;

/// <summary>A local actor system on an SQLite store of its own, which is prepared and opened as a node's is.</summary>
public abstract class StoreSpec : TestKit
{
    /// <summary>No lease runs out and no timer fires.</summary>
    private protected static readonly Timing Slow = new(TimeSpan.FromHours(1));

    private const string FileName = "store.db";

    /// <summary>A node would try a failed operation again, but these tests' timers never fire. So a slow one must not fail.</summary>
    private static readonly Config PatientStore = """
        akka.persistence.journal.sql {
          circuit-breaker.call-timeout = 120s
          recovery-event-timeout = 120s
        }
        """;

    private readonly ScratchFolder folder;

    protected StoreSpec()
        : this(new ScratchFolder())
    {
    }

    private StoreSpec(ScratchFolder folder)
        : base(SetupFor(StoreLocation.Parse(folder[FileName]))) =>
        this.folder = folder;

    protected string StoreFile => folder[FileName];

    protected override void AfterAll()
    {
        Shutdown();
        folder.Dispose();
        base.AfterAll();
    }

    /// <remarks>
    /// Without a node's write-ahead log, a read during a write can miss a new table. Without its
    /// <see cref="SqliteOpenLock"/>, two actors that start together can be lent one connection.
    /// </remarks>
    private static ActorSystemSetup SetupFor(StoreLocation store)
    {
        store.Prepare();
        var config = ClusterSpec.Quiet.WithFallback(PatientStore).WithFallback(store.Config).WithFallback(NodeConfig.Common);
        return BootstrapSetup.Create().WithConfig(config.WithFallback(DefaultConfig)).And(store.CreateSetup());
    }
}
