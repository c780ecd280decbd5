using Akka.Actor;
using Akka.Event;
using CreditCluster.Cluster.Wire;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Workers;

/// <summary>The units that came to a worker in one message, and those of their values that are not yet sent.</summary>
internal sealed class AssignedRun
{
    /// <summary>Larger values are left for the aggregator to merge, so that the worker's actor stays prompt.</summary>
    private const int MaxMergedBytes = 1 << 20;

    private const int MaxCauseLength = 2_000;

    private readonly SortedList<ulong, MergedValue> unsent = [];
    private readonly IWorkload workload;
    private Blob? job;
    private IPlan? plan;

    public AssignedRun(Assign assignment, IActorRef coordinator, IWorkload workload)
    {
        this.workload = workload;
        Assignment = assignment;
        Coordinator = coordinator;
        Unfinished = [.. Enumerable.Range(0, assignment.Units.Count).Select(index => new UnitTask(this, index))];
    }

    public Assign Assignment { get; }

    public IActorRef Coordinator { get; }

    /// <summary>The units that are waiting or running.</summary>
    public HashSet<UnitTask> Unfinished { get; }

    /// <summary>The output of each finished stage.</summary>
    public Blob[] Finished { get; private set; } = [];

    public bool HasInputs => job is not null;

    public int UnsentCount => unsent.Count;

    /// <summary>When the oldest unsent value was collected.</summary>
    public TimeSpan UnsentSince { get; private set; }

    /// <summary>When the coordinator that assigned the run was last heard from.</summary>
    public TimeSpan LastHeard { get; set; }

    public IEnumerable<ulong> AllTickets => Assignment.Units.Select((_, index) => Assignment.Ticket + (ulong)index);

    /// <summary>The tickets of the units that are unfinished or unsent.</summary>
    public IEnumerable<ulong> Tickets => Unfinished.Select(task => task.Ticket).Concat(unsent.Keys);

    public NeedInputs Need => new(
        Assignment.Ticket,
        Assignment.Job,
        Assignment.Inputs,
        [.. Assignment.Units.Select(unit => unit.Input).Where(id => id is not "")],
        Coordinator);

    /// <summary>Gives the units their inputs, and returns them in order.</summary>
    public List<UnitTask> Supply(RunInputs inputs)
    {
        job = inputs.Stage[0];
        Finished = inputs.Stage[1..];
        List<UnitTask> tasks = [.. Unfinished.OrderBy(task => task.Ticket)];
        foreach (var task in tasks)
            task.Input = inputs.Units[task.Ticket - Assignment.Ticket];

        return tasks;
    }

    /// <summary>Called on compute threads, since opening a large job takes seconds.</summary>
    public IPlan OpenPlan() => plan ??= workload.Open(job!);

    /// <summary>Keeps a computed unit's value until it is sent.</summary>
    public void Collect(UnitTask task, TimeSpan now)
    {
        if (unsent.Count == 0)
            UnsentSince = now;

        unsent.Add(task.Ticket, task.Value!);
        task.Value = null;
    }

    /// <summary>Sends the coordinator the unsent values, if there are any.</summary>
    public void ReportValues()
    {
        if (unsent.Count == 0)
            return;

        if (Assignment.LocalInputs is not null)
        {
            Coordinator.Tell(new DoneLocally(TakeValues()));
            return;
        }

        foreach (var message in MergedValue.ToMessages(TakeValues()))
            Coordinator.Tell(message);
    }

    /// <summary>Tells the coordinator that these attempts have failed.</summary>
    public void ReportFailure(IEnumerable<ulong> tickets, Exception error, ILoggingAdapter log)
    {
        log.Warning(error, "A unit of job {JobId} failed", Assignment.Job);
        var description = $"{error.GetType().Name}: {error.Message}";
        var cause = description[..Math.Min(description.Length, MaxCauseLength)];
        foreach (var ticket in tickets)
            Coordinator.Tell(new Failed { Ticket = ticket, Cause = cause, IsOutOfMemory = error.IsOutOfMemory() });
    }

    /// <summary>
    /// Takes the unsent values, with siblings in their series' tree merged. The aggregator would make the same merges,
    /// so no bit changes.
    /// </summary>
    private List<MergedValue> TakeValues()
    {
        List<MergedValue> values = [];
        foreach (var next in unsent.Values)
        {
            var value = next;
            while (values.Count > 0 && TryMerge(values[^1], value) is { } parent)
            {
                values.RemoveAt(values.Count - 1);
                value = parent;
            }

            values.Add(value);
        }

        unsent.Clear();
        return values;
    }

    private MergedValue? TryMerge(MergedValue left, MergedValue right)
    {
        if (!AreSiblings(left, right) || (long)left.Value.Length + right.Value.Length > MaxMergedBytes)
            return null;

        try
        {
            var value = plan!.Merge(Finished.Length, FirstUnitOf(left).Series, left.Value, right.Value);
            var seconds = left.Seconds + right.Seconds;
            return new MergedValue(left.Ticket, 2 * left.Units, seconds, left.Bytes + right.Bytes, value);
        }
        catch (Exception)
        {
            // The aggregator tries the same merge, and fails the job with the cause if it throws there too.
            return null;
        }
    }

    private bool AreSiblings(MergedValue left, MergedValue right)
    {
        var leftUnit = FirstUnitOf(left);
        var rightUnit = FirstUnitOf(right);
        var leaves = (long)left.Units << leftUnit.Level;
        return left.Units == right.Units
            && left.Ticket + (ulong)left.Units == right.Ticket
            && leftUnit.Series == rightUnit.Series
            && leftUnit.First % (2 * leaves) == 0
            && leftUnit.First + leaves == rightUnit.First;
    }

    private AssignedUnit FirstUnitOf(MergedValue value) => Assignment.Units[(int)(value.Ticket - Assignment.Ticket)];
}
