using CreditCluster.Cluster.Wire;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Coordination;

/// <summary>Attempts at one stage's units, with consecutive tickets, that go to a worker in one message.</summary>
/// <param name="ClearsMemory">Whether the node must first free what it keeps for other jobs.</param>
internal sealed record Run(IReadOnlyList<UnitAttempt> Attempts, bool ClearsMemory)
{
    public Assign ToMessage()
    {
        var slot = Attempts[0].Slot;
        var backlog = Attempts[0].Backlog;
        var stage = backlog.Stage;

        Blob? InputOf(UnitAttempt attempt) =>
            stage.Stage.Series[attempt.Pending.Unit.Series].InputOf(attempt.Pending.Unit.First);

        AssignedUnit Describe(UnitAttempt attempt) => new()
        {
            Series = attempt.Pending.Unit.Series,
            First = attempt.Pending.Unit.First,
            Level = attempt.Pending.Unit.Level,
            Input = !slot.IsLocal && InputOf(attempt) is { } input ? backlog.Publish(input) : "",
        };

        return new Assign
        {
            Worker = slot.Id,
            Threads = slot.Threads,
            Ticket = Attempts[0].Ticket,
            Job = stage.Job,
            Priority = backlog.Priority,
            ClearsMemory = ClearsMemory,
            Units = { Attempts.Select(Describe) },
            Inputs = { slot.IsLocal ? [] : stage.Inputs.Select(backlog.Publish) },
            LocalInputs = slot.IsLocal ? new RunInputs(stage.Inputs, [.. Attempts.Select(InputOf)]) : null,
        };
    }
}
