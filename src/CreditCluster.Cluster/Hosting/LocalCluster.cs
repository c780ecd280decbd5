using Akka.Actor;
using CreditCluster.Cluster.Coordination;
using CreditCluster.Cluster.Workers;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Hosting;

/// <summary>
/// A cluster of one node in this process. It has the actors and the sharding of a networked cluster, but stores
/// nothing.
/// </summary>
public sealed class LocalCluster : IAsyncDisposable
{
    private readonly ActorSystem system;
    private readonly IActorRef coordinator;

    public LocalCluster(IWorkload workload, int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        system = ActorSystem.Create(ActorPaths.SystemName, NodeConfig.Local);
        var cluster = Akka.Cluster.Cluster.Get(system);
        cluster.Join(cluster.SelfAddress);

        // The only node needs no admission check, so the coordinator takes the receptionist's name and gets its offers.
        var build = new Build(Work.Release.Name, Probe: "");
        var workers = WorkerSharding.Start(system, workload, Timing.Default);
        var coordinatorProps = Coordinator.Props(workers, workload, Timing.Default, build.ToString());
        coordinator = system.ActorOf(coordinatorProps, ActorPaths.ReceptionistName);
        system.ActorOf(Props.Create<WorkerAgent>(threads, workload.VectorBits, build, Timing.Default), "agent");
    }

    /// <summary>Runs a job to its end.</summary>
    /// <param name="progress">Receives the fraction that is done, several times a second.</param>
    public async Task<Outcome> RunAsync(
        Blob job, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var start = new StartJob(Guid.NewGuid().ToString("N"), job);
        var outcome = new TaskCompletionSource<Outcome>(TaskCreationOptions.RunContinuationsAsynchronously);
        var owner = system.ActorOf(Props.Create(() => new Owner(progress, outcome)));
        coordinator.Tell(start, owner);
        try
        {
            return await outcome.Task.WaitAsync(cancellation).ConfigureAwait(false);
        }
        finally
        {
            coordinator.Tell(new StopJob(start.Id), owner);
            system.Stop(owner);
        }
    }

    public async ValueTask DisposeAsync() => await system.Terminate().ConfigureAwait(false);

    /// <summary>Owns one job, and passes its progress and its outcome to the caller.</summary>
    private sealed class Owner : HandlerActor
    {
        private readonly TaskCompletionSource<Outcome> outcome;

        public Owner(IProgress<double>? progress, TaskCompletionSource<Outcome> outcome)
        {
            this.outcome = outcome;
            Receive<JobProgress>(report => progress?.Report(report.Done));
            Receive<JobFinished>(finished => outcome.TrySetResult(finished.Outcome));
        }

        protected override void PostStop() => outcome.TrySetCanceled();
    }
}
