using System.Collections.Concurrent;
using CreditCluster.Cluster.Aggregation;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Cluster.Storage;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Tests;

public class SeriesInputTests : ClusterSpec
{
    private static readonly Blob Job = new("job"u8.ToArray());

    [Fact]
    public async Task Each_slice_gets_its_own_input_over_a_faulty_network_and_the_nodes_then_let_go_of_the_job()
    {
        var workload = new SliceWorkload(slices: 40, bytes: 130_000);

        StartCluster(workload, nodes: 2, new Faults(Seed: 1, Lose: 0.02, Repeat: 0.2)).Tell(new StartJob("job", Job), TestActor);

        Assert.Equal(Enumerable.Range(0, 40).Select(slice => (byte)slice), (await OutcomeAt(this)).Json);
        await Eventually.HoldsAsync(() =>
        {
            GC.Collect();
            return workload.Seen.All(blob => !blob.IsAlive);
        });
    }

    [Fact]
    public async Task Each_leaf_gets_its_own_input_over_a_faulty_network()
    {
        var workload = new SliceWorkload(slices: 40, bytes: 1) { HasLeafInputs = true };

        StartCluster(workload, nodes: 2, new Faults(Seed: 2, Lose: 0.02, Repeat: 0.2)).Tell(new StartJob("job", Job), TestActor);

        Assert.Equal(Enumerable.Range(0, 80).Select(leaf => (byte)(leaf / 2)), (await OutcomeAt(this)).Json);
    }

    [Fact]
    public void A_checkpoint_holds_all_the_leaves_that_have_inputs_of_their_own()
    {
        var plan = new SliceWorkload(slices: 12, bytes: 1) { HasLeafInputs = true };
        var run = new JobRun(plan, new Checkpoint());
        run.Units().Take(10).ToList().ForEach(unit => run.Add(new UnitValue(unit, new byte[1 << 20], "node", 128)));

        Assert.Equal([10, 11], new JobRun(plan, run.Save("build")).Units().Select(unit => unit.First));
    }

    [Fact]
    public async Task A_local_run_never_makes_or_hashes_the_bytes_of_its_job()
    {
        var reads = 0;
        var unread = new Blob(() => new byte[Interlocked.Increment(ref reads)]);
        await using var slices = new LocalCluster(new SliceWorkload(slices: 5, bytes: 1), threads: 2);

        Assert.Equal([0, 1, 2, 3, 4], (await slices.RunAsync(unread).WaitAsync(Patience)).Json);
        Assert.Equal(0, reads);
    }

    [Fact]
    public void A_checkpoint_holds_8_MB_of_slices_and_is_not_taken_again_for_the_others()
    {
        var plan = new SliceWorkload(slices: 50, bytes: 1);
        var run = new JobRun(plan, new Checkpoint());
        var value = new byte[1 << 20];
        void Finish(IEnumerable<Unit> units) => units.ToList().ForEach(unit => run.Add(new UnitValue(unit, value, "node", 128)));

        Finish(run.Units().Take(40));
        var resumed = new JobRun(plan, run.Save("build"));
        Finish(run.Units().Take(5));

        Assert.Equal(Enumerable.Range(8, 42), resumed.Units().Select(unit => unit.Series));
        Assert.Equal(42, resumed.UnitCount);
        Assert.False(run.HasProgressToSave);
        Finish(run.Units());
        Assert.False(run.HasProgressToSave);
    }

    [Fact]
    public void Computing_again_a_slice_that_the_checkpoint_has_no_room_for_is_no_progress()
    {
        // The second slice's first unit fits in the checkpoint, and its second does not.
        var plan = new SliceWorkload(slices: 3, bytes: 1) { Units = 2 };
        var value = new byte[(2 << 20) + 1];
        JobRun AfterTwoSlices(Checkpoint saved)
        {
            var run = new JobRun(plan, saved);
            run.Units().Where(unit => unit.Series < 2).ToList().ForEach(unit => run.Add(new UnitValue(unit, value, "node", 128)));
            return run;
        }

        var first = AfterTwoSlices(new Checkpoint());

        Assert.True(first.HasProgressToSave);
        Assert.False(AfterTwoSlices(first.Save("build")).HasProgressToSave);
    }

    /// <summary>Series in which a unit's value is its input twice. The result is the last byte of each value.</summary>
    private sealed class SliceWorkload(int slices, int bytes) : IWorkload, IPlan
    {
        /// <summary>The workers' copies of the job and of the slices.</summary>
        public ConcurrentBag<WeakReference> Seen { get; } = [];

        /// <summary>The units of each series.</summary>
        public int Units { get; init; } = 1;

        /// <summary>True for one series with a leaf for each slice. The result is then its whole value.</summary>
        public bool HasLeafInputs { get; init; }

        public int VectorBits => 128;

        public Blob Probe => Job;

        public IPlan Open(Blob job)
        {
            if (job != Job)
                Seen.Add(new WeakReference(job));

            return this;
        }

        public Stage NextStage(IReadOnlyList<Blob> finished)
        {
            Series[] separate = [.. Enumerable.Range(0, slices).Select(Slice)];
            var joined = new Series(slices, Level: 0) { LeafInputs = Array.ConvertAll(separate, slice => slice.Input) };
            return finished.Count > 0 ? null : new Stage(HasLeafInputs ? [joined] : separate, DoneAfter: 1);
        }

        public byte[] Run(Unit unit, IReadOnlyList<Blob> finished, CancellationToken cancellation)
        {
            Seen.Add(new WeakReference(unit.Input));
            return [.. unit.Input.Bytes.Span, .. unit.Input.Bytes.Span];
        }

        public byte[] Merge(int stage, int series, byte[] left, byte[] right) => [.. left, .. right];

        public Outcome Assemble(IReadOnlyList<Blob> finished, RunReport report) => HasLeafInputs
            ? new(JobStatus.Succeeded, StageOutput.Unpack(finished[0])[0].ToByteArray())
            : new(JobStatus.Succeeded, StageOutput.Unpack(finished[0]).Select(value => value[2 * bytes - 1]).ToArray());

        private Series Slice(int index) =>
            new(1024 * Units, Level: 10) { Input = new Blob(Enumerable.Repeat((byte)index, bytes).ToArray()) };
    }
}
