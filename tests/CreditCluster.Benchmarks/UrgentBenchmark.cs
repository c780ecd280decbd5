using System.Diagnostics;

namespace CreditCluster.Benchmarks;

/// <summary>How long a tiny job of priority 100 takes while long units hold every thread, and on the idle cluster.</summary>
internal static class UrgentBenchmark
{
    private const int Rounds = 7, Workers = 2, WarmingJobs = 4;

    private const string Tiny = """
        { "discount": { "rate": 0.03 }, "issuers": [ { "id": "A", "hazard": 0.02 } ],
          "trades": [ { "id": "swap", "type": "cds", "maturity": 5, "couponBp": 100 } ] }
        """;

    /// <summary>A worker's first unit of a weekly note makes the tables, which takes seconds and cannot be divided.</summary>
    private const string WeeklyNote = """
        {
          "discount": { "rate": 0.05 },
          "issuers": [ { "id": "X" } ],
          "model": { "type": "firstPassage", "barrier": -3.3695, "meanReversion": 1, "initialVariance": 0.2,
                     "theta": [[1, 0.0548], [2, 0.2949], [3, 0.19158], [4, 0.07052], [5, 0.08591], [11, 0.002]],
                     "jumpRate": 1, "jumpSizes": [[0.1, 0.95], [50, 0.05]] },
          "trades": [ { "id": "note", "type": "leveragedNote", "maturity": 5, "leverage": 5, "trigger": 0.6,
                        "monitoringPerYear": 52, "couponBp": 180 } ],
          "method": { "type": "monteCarlo", "paths": 100000000 }
        }
        """;

    public static async Task RunAsync()
    {
        using var cluster = new ProcessCluster();
        var coordinator = cluster.Coordinator();
        var api = coordinator.Api;
        for (var worker = 0; worker < Workers; worker++)
            cluster.Worker(coordinator.Address);

        await Eventually.HoldsAsync(async () => await api.WorkersAsync() == Workers);
        for (var warming = 0; warming < WarmingJobs; warming++)
            await SecondsForTinyJobAsync(api);

        var unitsOfTinyJob = await UnitsDoneAsync(api) / WarmingJobs;
        var seconds = await Sampling.RoundsAsync(
            Rounds, () => SecondsForTinyJobAsync(api), () => SecondsBehindLongUnitsAsync(api, unitsOfTinyJob));
        Console.WriteLine($"on the idle cluster: {seconds[0].Spread()} s");
        Console.WriteLine($"behind long units:   {seconds[1].Spread()} s");
    }

    private static async Task<double> SecondsBehindLongUnitsAsync(NodeApi api, double unitsOfTinyJob)
    {
        var id = NewId();
        await api.PutAsync(id, WeeklyNote);

        // Only the valuation has enough units to give each thread two.
        await Eventually.HoldsAsync(async () => await api.MetricAsync("units_in_flight ") >= 2 * Workers);
        var before = await UnitsDoneAsync(api);
        var seconds = await SecondsForTinyJobAsync(api);
        var longUnits = await UnitsDoneAsync(api) - before - unitsOfTinyJob;
        if (longUnits > 0)
            Console.WriteLine($"In a round of {seconds:0.00} s, {longUnits} of the long job's units ended, so a thread came free.");

        using var cancelled = await api.Http.PostAsync($"v1/jobs/{id}/cancel", content: null);
        cancelled.EnsureSuccessStatusCode();

        // The workers free the job's tables at their next heartbeat.
        await Task.Delay(TimeSpan.FromSeconds(2));
        return seconds;
    }

    /// <summary>The time from the submission until the job is seen to have ended.</summary>
    private static async Task<double> SecondsForTinyJobAsync(NodeApi api)
    {
        var id = NewId();
        var clock = Stopwatch.StartNew();
        using var submitted = await api.Http.PutAsync($"v1/jobs/{id}?priority=100", new StringContent(Tiny));
        submitted.EnsureSuccessStatusCode();
        while ((await api.JobAsync(id))["ended"] is null)
            await Task.Delay(10);

        var seconds = clock.Elapsed.TotalSeconds;
        var status = (string)(await api.JobAsync(id))["status"];
        return status == "succeeded" ? seconds : throw new InvalidOperationException($"The tiny job has {status}.");
    }

    private static Task<double> UnitsDoneAsync(NodeApi api) => api.MetricAsync("units_total");

    private static string NewId() => Guid.NewGuid().ToString("N");
}
