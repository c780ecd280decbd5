using CreditCluster.Cluster.Bookkeeping;
using CreditCluster.Cluster.Coordination;
using CreditCluster.Work;
using Prometheus;

namespace CreditCluster.Server.Http;

/// <summary>A node's Prometheus metrics, as docs/http-api.md lists them.</summary>
internal static class NodeMetrics
{
    /// <summary>Fills a new registry for each scrape, so that a node that has left leaves no series behind.</summary>
    public static CollectorRegistry Collect(CoordinatorLoad load, JobClient? jobs)
    {
        var registry = Metrics.NewCustomRegistry();
        var metrics = Metrics.WithCustomRegistry(registry);
        metrics.CreateGauge("creditcluster_active", "Whether this is the active coordinator.")
            .Set(load.IsActive ? 1 : 0);
        AddMemory(metrics);
        if (jobs is null)
            return registry;

        metrics.CreateCounter("creditcluster_store_errors_total", "Store operations of this node that failed.")
            .IncTo(jobs.StoreErrors);
        if (load.IsActive)
        {
            AddLoad(metrics, load);
            AddEndedJobs(metrics, jobs.Ended);
        }

        return registry;
    }

    private static void AddMemory(MetricFactory metrics)
    {
        var heap = GC.GetGCMemoryInfo();
        metrics.CreateGauge("creditcluster_memory_bytes", "The resident memory of this process.")
            .Set(Environment.WorkingSet);
        metrics.CreateGauge("creditcluster_heap_bytes", "The heap's size after the last garbage collection.")
            .Set(heap.HeapSizeBytes);
        metrics.CreateGauge("creditcluster_heap_limit_bytes", "The size to which the heap may grow.")
            .Set(heap.TotalAvailableMemoryBytes);
    }

    private static void AddEndedJobs(MetricFactory metrics, EndedJobs ended)
    {
        var jobs = metrics.CreateCounter("creditcluster_jobs_ended_total", "Jobs that have ended.", "status");
        foreach (var (status, count) in ended.ByStatus)
            jobs.WithLabels(Names.Of(status)).IncTo(count);

        metrics.CreateGauge("creditcluster_last_job_failure_timestamp_seconds", "When a job last failed.")
            .Set(ended.LastFailure.ToUnixTimeSeconds());

        var durations = metrics.CreateHistogram(
            "creditcluster_job_duration_seconds",
            "The time from a job's submission to its end.",
            new HistogramConfiguration { Buckets = [.. EndedJobs.DurationBounds] });

        // A group's mean lies in the group's bucket, so this gives the right counts and the right sum.
        foreach (var (count, seconds) in ended.Durations.Where(group => group.Jobs > 0))
            durations.Observe(seconds / count, count);
    }

    private static void AddLoad(MetricFactory metrics, CoordinatorLoad load)
    {
        var queue = metrics.CreateGauge("creditcluster_queue_jobs", "Unfinished jobs.", "status");
        queue.WithLabels("queued").Set(load.Queued);
        queue.WithLabels("running").Set(load.Running);
        metrics.CreateGauge("creditcluster_workers", "Compute threads that answer.").Set(load.Workers);
        metrics.CreateGauge("creditcluster_units_in_flight", "Units that workers hold.").Set(load.UnitsInFlight);
        metrics.CreateCounter("creditcluster_workers_lost_total", "Workers that fell silent without leaving.")
            .IncTo(load.LostWorkers);

        var retries = metrics.CreateCounter("creditcluster_unit_retries_total", "Units handed out again.", "cause");
        foreach (var (cause, count) in load.Retries)
            retries.WithLabels(Names.Of(cause)).IncTo(count);

        var units = metrics.CreateCounter("creditcluster_units_total", "Units done.", "node");
        var paths = metrics.CreateCounter("creditcluster_paths_total", "Paths simulated, in whole blocks.", "node");
        var rates = metrics.CreateGauge(
            "creditcluster_paths_per_second", "Paths simulated a second, over the last two.", "node");
        foreach (var (node, throughput) in load.Nodes)
        {
            units.WithLabels(node).IncTo(throughput.Units);
            paths.WithLabels(node).IncTo(throughput.Paths);
            rates.WithLabels(node).Set(throughput.PathsPerSecond);
        }
    }
}
