using System.Diagnostics;
using CreditCluster.Cluster.Storage;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Cluster.Aggregation;

/// <summary>A unit's value, and the node that computed it.</summary>
/// <param name="Units">The number of the plan's units that the node merged into this one.</param>
internal sealed record UnitValue(Unit Unit, byte[] Value, string Node, int VectorBits, int Units = 1);

/// <summary>The state of one running job: its finished stages, and the merged values of its current stage.</summary>
internal sealed class JobRun
{
    private readonly IPlan plan;
    private readonly List<Blob> finished = [];
    private readonly List<double> stageSeconds = [];
    private readonly Dictionary<string, long> unitsByNode;
    private readonly Stopwatch stageClock = new();
    private MergeTree[] trees = [];
    private CheckpointBudget budget = new();
    private int incompleteTrees;
    private double stageCost;
    private double costDone;
    private double progressAtStageStart;
    private double secondsBeforeResume;
    private int vectorBits;

    /// <summary>How far the last checkpoint went.</summary>
    private (int Stages, long Leaves) lastSaved;

    /// <summary>Starts or resumes a job.</summary>
    /// <param name="saved">
    /// A checkpoint from <see cref="Save"/> on the same job and build; an empty one to start at the beginning.
    /// </param>
    public JobRun(IPlan plan, Checkpoint saved)
    {
        this.plan = plan;
        foreach (var output in saved.FinishedStages)
        {
            progressAtStageStart = plan.NextStage(finished)!.DoneAfter;
            stageSeconds.Add(saved.StageSeconds[finished.Count]);
            finished.Add(new Blob(output.Memory));
        }

        unitsByNode = saved.UnitsByNode.ToDictionary();
        vectorBits = saved.VectorBits;
        BeginStage();
        secondsBeforeResume = saved.StageSeconds.LastOrDefault();
        foreach (var node in saved.Nodes)
            Merge(new Unit(finished.Count, node.Series, node.First, node.Level), node.Value.ToByteArray());

        lastSaved = (finished.Count, budget.Leaves);
    }

    /// <summary>The current stage; null once the result can be assembled.</summary>
    public Stage? Stage { get; private set; }

    /// <summary>What workers open in place of the job; null if they open the job itself.</summary>
    public Blob? WorkerJob => plan.WorkerJob;

    /// <summary>The output of each finished stage.</summary>
    public IReadOnlyList<Blob> Finished => finished;

    /// <summary>The fraction of the job that is done, from 0 to 1.</summary>
    public double Progress =>
        Stage is null ? 1 : double.Lerp(progressAtStageStart, Stage.DoneAfter, Math.Min(costDone / stageCost, 1));

    /// <summary>
    /// True if a checkpoint would hold more than the last did. A job whose stages are all finished needs none, so its
    /// last stage's output is never packed.
    /// </summary>
    public bool HasProgressToSave => Stage is not null && (finished.Count, budget.Leaves).CompareTo(lastSaved) > 0;

    /// <summary>The number of <see cref="Units"/>.</summary>
    public long UnitCount => Stage!.Series
        .Zip(trees, (series, tree) => (series.Leaves - tree.LeavesDone + (1L << series.Level) - 1) >> series.Level)
        .Sum();

    private double StageSeconds => secondsBeforeResume + stageClock.Elapsed.TotalSeconds;

    /// <summary>
    /// The units still to do in the current stage. There may be billions, so they are generated on demand. The sequence
    /// works on a copy of the state, so any one thread may enumerate it.
    /// </summary>
    public IEnumerable<Unit> Units()
    {
        var done = Array.ConvertAll(trees, tree => tree.Nodes.ToDictionary(node => node.First, node => node.Level));
        return RemainingUnits(finished.Count, Stage!, done);
    }

    /// <summary>Merges a unit's value, unless it is a duplicate or belongs to an earlier stage.</summary>
    /// <returns>True if the value finished the stage.</returns>
    public bool Add(UnitValue done)
    {
        if (Stage is null || done.Unit.Stage != finished.Count || !Merge(done.Unit, done.Value))
            return false;

        unitsByNode[done.Node] = unitsByNode.GetValueOrDefault(done.Node) + done.Units;
        vectorBits = Math.Max(vectorBits, done.VectorBits);
        if (incompleteTrees > 0)
            return false;

        EndStage();
        return true;
    }

    /// <summary>Assembles the result, once every stage is finished.</summary>
    public Outcome Assemble() =>
        plan.Assemble(finished, new RunReport(stageSeconds.Sum(), stageSeconds, unitsByNode, vectorBits));

    /// <summary>Takes a checkpoint, from which a coordinator of the same build can resume the job.</summary>
    public Checkpoint Save(string build)
    {
        lastSaved = (finished.Count, budget.Leaves);
        return new Checkpoint
        {
            Build = build,
            FinishedStages = { finished.Select(output => UnsafeByteOperations.UnsafeWrap(output.Bytes)) },
            StageSeconds = { stageSeconds, StageSeconds },
            UnitsByNode = { unitsByNode },
            VectorBits = vectorBits,
            Nodes = { Enumerable.Range(0, trees.Length).Where(budget.Holds).SelectMany(NodesOf) },
        };
    }

    private IEnumerable<SavedNode> NodesOf(int series) => trees[series].Nodes.Select(node => new SavedNode
    {
        Series = series,
        First = node.First,
        Level = node.Level,
        Value = UnsafeByteOperations.UnsafeWrap(node.Value),
    });

    /// <summary>Generates a stage's units, skipping the leaves that are done.</summary>
    /// <param name="done">For each series, the level of each node that is done, by its first leaf.</param>
    private static IEnumerable<Unit> RemainingUnits(int stageIndex, Stage stage, Dictionary<long, int>[] done)
    {
        foreach (var (index, series) in stage.Series.Index())
        {
            long first = 0;
            while (first < series.Leaves)
            {
                if (!done[index].TryGetValue(first, out var level))
                {
                    level = series.Level;
                    yield return new Unit(stageIndex, index, first, level);
                }

                first += 1L << level;
            }
        }
    }

    private bool Merge(Unit unit, byte[] value)
    {
        var tree = trees[unit.Series];
        var series = Stage!.Series[unit.Series];
        var leavesBefore = tree.LeavesDone;
        if (!tree.Add(unit.First, unit.Level, value))
            return false;

        costDone += series.LeavesUnder(unit.First, unit.Level) * series.LeafCost;
        if (tree.IsComplete)
            incompleteTrees--;

        budget.Add(series, unit, value.Length, leavesBefore);
        return true;
    }

    private void BeginStage()
    {
        stageClock.Restart();
        secondsBeforeResume = 0;
        budget = new CheckpointBudget();
        trees = [];
        Stage = plan.NextStage(finished);
        if (Stage is null)
            return;

        var stageIndex = finished.Count;
        MergeTree NewTree(Series series, int index) =>
            new(series, (left, right) => plan.Merge(stageIndex, index, left, right));

        trees = [.. Stage.Series.Select(NewTree)];
        incompleteTrees = trees.Count(tree => !tree.IsComplete);
        stageCost = Stage.Series.Sum(series => series.Cost);
        costDone = 0;
        if (incompleteTrees == 0)
            EndStage();
    }

    private void EndStage()
    {
        finished.Add(StageOutput.Pack(trees.Select(tree => tree.Root)));
        stageSeconds.Add(StageSeconds);
        progressAtStageStart = Stage!.DoneAfter;
        BeginStage();
    }
}
