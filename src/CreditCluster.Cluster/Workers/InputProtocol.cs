using Akka.Actor;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Workers;

// The messages between a worker and its node's input cache.

/// <summary>Asks for a run's inputs. A worker that gets no <see cref="InputsReady"/> asks again.</summary>
/// <param name="Shared">The hashes of the inputs that the job's later runs need too, which are kept.</param>
/// <param name="Own">The hashes of the inputs that are handed over and not kept.</param>
/// <param name="Source">The coordinator that has the inputs.</param>
internal sealed record NeedInputs(
    ulong Ticket, string Job, IReadOnlyList<string> Shared, IReadOnlyList<string> Own, IActorRef Source)
{
    public IEnumerable<string> Blobs => Shared.Concat(Own);
}

/// <summary>Gives a worker all the inputs that it asked for with <see cref="NeedInputs"/>.</summary>
internal sealed record InputsReady(ulong Ticket, IReadOnlyDictionary<string, Blob> Blobs);

/// <summary>Tells a worker that the node has no memory for an input that it asked for.</summary>
internal sealed record InputsTooLarge(ulong Ticket, OutOfMemoryException Error);

/// <summary>Frees these jobs' inputs, and with them their plans.</summary>
/// <param name="ReturnsMemory">Whether the freed memory then goes back to the system at once.</param>
internal sealed record ForgetInputs(IReadOnlyList<string> Jobs, bool ReturnsMemory);
