using CreditCluster.Jobs.Planning;
using CreditCluster.Jobs.Reading;
using CreditCluster.Work;

namespace CreditCluster.Benchmarks;

/// <summary>How long the units of a job hold a thread, and how soon the longest ends when it is cancelled.</summary>
internal static class UnitBenchmark
{
    private const int Valuation = 3;

    private static readonly string[] Stages = ["calibration", "bootstrap", "regression", "valuation", "slices"];

    /// <summary>From the valuation on, only a few units of this many series, and of the last, are run.</summary>
    private const int SampledSeries = 5;

    public static void Run(string[] jobFiles)
    {
        Console.WriteLine("| job | stage | units | shortest, processor s | longest | after cancelling, s | live heap, MB |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var file in jobFiles)
        {
            var plan = new PricingWorkload().Open(JobFile.Parse(File.ReadAllBytes(file), file).Blob);
            List<Blob> finished = [];
            while (finished.Count < Stages.Length && plan.NextStage(finished) is { } stage)
            {
                finished.Add(Measure(Path.GetFileName(file), plan, stage, finished));

                // No stage can follow one that was only sampled.
                if (finished.Count > Valuation && stage.Series.Any(series => series.Leaves > 0))
                    break;
            }
        }
    }

    /// <summary>Times a stage's units, and returns its output, which is empty from the valuation on.</summary>
    private static Blob Measure(string name, IPlan plan, Stage stage, List<Blob> finished)
    {
        List<(double Seconds, Unit Unit)> timed = [];
        byte[] Run(int series, long first)
        {
            var unit = new Unit(finished.Count, series, first, stage.Series[series].Level) { Input = stage.Series[series].InputOf(first) };
            var before = Environment.CpuUsage.TotalTime;
            var value = plan.Run(unit, finished, CancellationToken.None);
            timed.Add(((Environment.CpuUsage.TotalTime - before).TotalSeconds, unit));
            return value;
        }

        byte[] ValueOf(Series series, int index)
        {
            var firsts = Enumerable.Range(0, UnitsOf(series)).Select(unit => (long)unit << series.Level);
            if (finished.Count < Valuation)
            {
                var values = firsts.Select(first => Run(index, first)).DefaultIfEmpty([]);
                return values.Aggregate((left, right) => plan.Merge(finished.Count, index, left, right));
            }

            var isSampled = index < SampledSeries || index == stage.Series.Count - 1;

            // A series' first unit prepares what the others share, and a recursion's later units are its costliest.
            foreach (var first in firsts.Where((_, unit) => isSampled && (unit < 2 || unit == UnitsOf(series) * 3 / 4)))
                Run(index, first);

            return [];
        }

        var output = StageOutput.Pack([.. stage.Series.Select(ValueOf)]);
        if (timed.Count > 0)
        {
            var (seconds, longest) = timed.MaxBy(each => each.Seconds);
            var delay = SecondsToCancel(plan, longest, finished, TimeSpan.FromSeconds(Math.Min(seconds / 2, 1)));
            var times = $"{timed.Min(each => each.Seconds):F2} | {seconds:F2} | {delay:F2} | {GC.GetTotalMemory(true) >> 20}";
            Console.WriteLine($"| {name} | {Stages[finished.Count]} | {stage.Series.Sum(UnitsOf)} | {times} |");
        }

        return output;
    }

    private static int UnitsOf(Series series) => (int)((series.Leaves + (1L << series.Level) - 1) >> series.Level);

    /// <summary>The processor time for which a unit goes on after it has been cancelled.</summary>
    private static double SecondsToCancel(IPlan plan, Unit unit, List<Blob> finished, TimeSpan after)
    {
        using var cancellation = new CancellationTokenSource();
        var running = Task.Run(() => plan.Run(unit, finished, cancellation.Token));
        Thread.Sleep(after);
        var before = Environment.CpuUsage.TotalTime;
        cancellation.Cancel();
        Task.WaitAny(running);
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }
}
