using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CreditCluster.Cluster.Workers;

/// <summary>
/// Computes units on dedicated threads, in the order of a <see cref="UnitQueue"/>. On an Akka dispatcher, a long
/// computation would starve the cluster's heartbeats. A dedicated thread also goes from one unit to the next without
/// waiting for its actor.
/// </summary>
/// <param name="onEnded">Called on a compute thread with each unit that has been computed, or has thrown.</param>
internal sealed class ComputePool(int threads, Timing timing, Action<UnitTask> onEnded) : IDisposable
{
    private readonly object gate = new();
    private readonly UnitQueue queue = new(threads, timing.RunTime);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private int liveThreads;
    private int sleepingThreads;
    private bool isPulsed;
    private bool isDisposed;

    public int Threads => threads;

    public void Add(IEnumerable<UnitTask> tasks)
    {
        lock (gate)
        {
            foreach (var task in tasks)
                queue.Add(task);

            Wake();
        }
    }

    /// <summary>Finds a thread for the next unit, if one may start. That changes as running units age.</summary>
    public void Wake()
    {
        lock (gate)
        {
            // A thread that is neither computing nor asleep is about to look for a unit.
            var isThreadComing = isPulsed || liveThreads > queue.Running + sleepingThreads;
            if (isThreadComing || isDisposed || !queue.CanStart(clock.Elapsed))
                return;

            if (sleepingThreads > 0)
            {
                Monitor.Pulse(gate);
                isPulsed = true;
            }
            else
            {
                new Thread(Serve) { IsBackground = true, Name = "compute" }.Start();
                liveThreads++;
            }
        }
    }

    /// <summary>Lets each thread end once its present unit has.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            Monitor.PulseAll(gate);
        }
    }

    private void Serve()
    {
        while (ComputeNext() || Sleep())
        {
        }
    }

    /// <summary>Returns false if no unit may start. Inlined, it could keep a job's plan alive on the stack.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool ComputeNext()
    {
        UnitTask? task;
        lock (gate)
        {
            task = isDisposed ? null : queue.Start(clock.Elapsed);
            if (task is null)
                return false;

            Wake();
        }

        task.Compute();
        lock (gate)
            queue.End(task, clock.Elapsed);

        onEnded(task);
        return true;
    }

    /// <summary>Waits until a unit may start. Returns false if the thread is spare, and should end.</summary>
    private bool Sleep()
    {
        lock (gate)
        {
            if (!isDisposed && queue.CanStart(clock.Elapsed))
                return true;

            if (isDisposed || liveThreads > threads)
            {
                liveThreads--;
                return false;
            }

            sleepingThreads++;
            Monitor.Wait(gate);
            sleepingThreads--;
            isPulsed = false;
            return true;
        }
    }
}
