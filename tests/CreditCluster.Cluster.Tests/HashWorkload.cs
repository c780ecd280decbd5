using System.Security.Cryptography;
using System.Text;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Tests;

/// <summary>
/// Work with no finance in it. A job is its stages' leaf counts, such as "5;20,3". Every node's value is a hash, so a unit
/// that is missed, doubled, merged out of turn or given the wrong inputs changes the result.
/// </summary>
/// <param name="onRun">Called with the job's text as a unit starts, to hold it up or to throw.</param>
internal sealed class HashWorkload(Action<string, Unit, CancellationToken> onRun = null) : IWorkload
{
    public int VectorBits => 128;

    /// <summary>Called as a result is assembled, to throw.</summary>
    public Action OnAssemble { get; init; }

    /// <summary>What workers are sent in place of the job.</summary>
    public Blob WorkerJob { get; init; }

    public Blob Probe => Job("3");

    public static Blob Job(string shape) => new(Encoding.UTF8.GetBytes(shape));

    /// <summary>The result by plain recursion, with no actor and no <c>MergeTree</c>.</summary>
    public static byte[] Expected(string shape)
    {
        List<Blob> finished = [];
        foreach (var stage in Stages(shape))
            finished.Add(StageOutput.Pack([.. stage.Select((leaves, i) => leaves == 0 ? [] : Node(Salt(finished, i), leaves, 0, 40))]));

        return finished[^1].Bytes.ToArray();
    }

    public static byte[] Merge(byte[] left, byte[] right) => SHA256.HashData([.. left, .. right]);

    public static byte[] Node(string salt, long leaves, long first, int level)
    {
        if (level == 0)
            return SHA256.HashData(Encoding.UTF8.GetBytes($"{salt} {first}"));

        var left = Node(salt, leaves, first, level - 1);
        var middle = first + (1L << (level - 1));
        return middle < leaves ? Merge(left, Node(salt, leaves, middle, level - 1)) : left;
    }

    public IPlan Open(Blob job) => new Plan(Encoding.UTF8.GetString(job.Bytes.Span), onRun, OnAssemble) { WorkerJob = WorkerJob };

    private static long[][] Stages(string shape) => [.. shape.Split(';').Select(stage => Array.ConvertAll(stage.Split(','), long.Parse))];

    private static string Salt(IReadOnlyList<Blob> finished, int series) => $"{string.Concat(finished.Select(blob => blob.Id))} {series}";

    private sealed class Plan(string shape, Action<string, Unit, CancellationToken> onRun, Action onAssemble) : IPlan
    {
        private readonly long[][] stages = Stages(shape);

        public Blob WorkerJob { get; init; }

        public Stage NextStage(IReadOnlyList<Blob> finished) => finished.Count == stages.Length
            ? null
            : new Stage([.. stages[finished.Count].Select((n, i) => new Series(n, i % 3))], (finished.Count + 1.0) / stages.Length);

        public byte[] Run(Unit unit, IReadOnlyList<Blob> finished, CancellationToken cancellation)
        {
            onRun?.Invoke(shape, unit, cancellation);
            return Node(Salt(finished, unit.Series), stages[unit.Stage][unit.Series], unit.First, unit.Level);
        }

        public byte[] Merge(int stage, int series, byte[] left, byte[] right) => HashWorkload.Merge(left, right);

        public Outcome Assemble(IReadOnlyList<Blob> finished, RunReport report)
        {
            onAssemble?.Invoke();
            return new(JobStatus.Succeeded, finished[^1].Bytes.ToArray());
        }
    }
}
