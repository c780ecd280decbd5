using System.Diagnostics;
using CreditCluster.Jobs.Work;

namespace CreditCluster.Cluster.Aggregation;

/// <summary>A unit's value, and the node that computed it.</summary>
internal sealed record UnitValue(Unit Unit, byte[] Value, string Node, int VectorBits);

/// <summary>How far one job has come: its finished stages, and the merged values of the current one.</summary>
internal sealed class JobRun
{
    private readonly IPlan plan;
    private readonly List<Blob> finished = [];
    private readonly List<double> stageSeconds = [];
    private readonly Dictionary<string, long> unitsByNode = [];
    private readonly Stopwatch stageClock = new();
    private MergeTree[] trees = [];
    private int incomplete;
    private double stageCost;
    private double costDone;
    private double doneBefore;
    private int vectorBits;

    public JobRun(IPlan plan)
    {
        this.plan = plan;
        Begin();
    }

    /// <summary>Null once the result can be assembled.</summary>
    public Stage? Stage { get; private set; }

    public IReadOnlyList<Blob> Finished => finished;

    /// <summary>From 0 to 1.</summary>
    public double Progress => Stage is null ? 1 : double.Lerp(doneBefore, Stage.DoneAfter, Math.Min(costDone / stageCost, 1));

    /// <summary>The current stage's units. They are made as they are asked for, on any one thread, because there may be billions.</summary>
    public IEnumerable<Unit> Units() => UnitsOf(finished.Count, Stage!);

    /// <summary>Takes in a value, unless it is a duplicate or belongs to an earlier stage.</summary>
    /// <returns>Whether it finished the stage.</returns>
    public bool Add(UnitValue done)
    {
        var (stage, index, first, level) = done.Unit;
        if (Stage is null || stage != finished.Count || !trees[index].Add(first, level, done.Value))
            return false;

        var series = Stage.Series[index];
        costDone += series.LeavesUnder(first, level) * series.LeafCost;
        unitsByNode[done.Node] = unitsByNode.GetValueOrDefault(done.Node) + 1;
        vectorBits = Math.Max(vectorBits, done.VectorBits);
        if (!trees[index].IsComplete || --incomplete > 0)
            return false;

        End();
        return true;
    }

    public Outcome Assemble() => plan.Assemble(finished, new RunReport(stageSeconds.Sum(), stageSeconds, unitsByNode, vectorBits));

    private static IEnumerable<Unit> UnitsOf(int number, Stage stage)
    {
        foreach (var (index, series) in stage.Series.Index())
        {
            for (long first = 0; first < series.Leaves; first += 1L << series.Level)
                yield return new Unit(number, index, first, series.Level);
        }
    }

    private void Begin()
    {
        stageClock.Restart();
        Stage = plan.NextStage(finished);
        if (Stage is null)
            return;

        var number = finished.Count;
        trees = [.. Stage.Series.Select((series, i) => new MergeTree(series, (left, right) => plan.Merge(number, i, left, right)))];
        incomplete = trees.Count(tree => !tree.IsComplete);
        stageCost = Stage.Series.Sum(series => series.Leaves * series.LeafCost);
        costDone = 0;
        if (incomplete == 0)
            End();
    }

    private void End()
    {
        finished.Add(StageOutput.Pack(trees.Select(tree => tree.Root)));
        stageSeconds.Add(stageClock.Elapsed.TotalSeconds);
        doneBefore = Stage!.DoneAfter;
        Begin();
    }
}
