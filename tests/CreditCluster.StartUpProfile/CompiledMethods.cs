using System.Collections.Concurrent;
using System.Diagnostics.Tracing;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace CreditCluster.StartUpProfile;

/// <summary>Records the methods that the runtime compiles in this process.</summary>
internal sealed class CompiledMethods : EventListener
{
    private const EventKeywords JitEvents = (EventKeywords)0x10;
    private const uint DynamicMethodFlag = 0x1;

    private readonly ConcurrentQueue<nint> handles = new();
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Waits for the events that are still on their way, and returns the methods.</summary>
    public async Task<IReadOnlyList<MethodBase>> FinishAsync()
    {
        MarkTheEnd();
        await ended.Task;
        return [.. handles.ToArray().Distinct().Select(MethodAt)];
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "Microsoft-Windows-DotNETRuntime")
            EnableEvents(eventSource, EventLevel.Verbose, JitEvents);
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (ended.Task.IsCompleted || eventData.EventName?.StartsWith("MethodLoadVerbose", StringComparison.Ordinal) != true)
            return;

        T Field<T>(string name) => (T)eventData.Payload[eventData.PayloadNames.IndexOf(name)];
        if (Field<string>("MethodName") == nameof(MarkTheEnd))
            ended.SetResult();
        else if ((Field<uint>("MethodFlags") & DynamicMethodFlag) == 0 && Field<uint>("MethodToken") != 0)
            handles.Enqueue((nint)Field<ulong>("MethodID"));
    }

    private static MethodBase MethodAt(nint handle) =>
        MethodBase.GetMethodFromHandle(RuntimeMethodHandle.FromIntPtr(handle), declaringType: default);

    /// <summary>Is compiled on its first call, so its event follows those of all earlier calls.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void MarkTheEnd()
    {
    }
}
