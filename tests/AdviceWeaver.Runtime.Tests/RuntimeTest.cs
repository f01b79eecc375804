using System.Collections.Concurrent;

// Switches, bindings and the log belong to the process.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace AdviceWeaver.Runtime.Tests;

/// <summary>Records the library's log, and leaves the process as it found it.</summary>
public abstract class RuntimeTest : IDisposable
{
    protected static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    protected RuntimeTest()
    {
        Events.Take();
        AspectLog.Sink = Log.Enqueue;
    }

    protected ConcurrentQueue<AspectLogEntry> Log { get; } = new();

    public virtual void Dispose()
    {
        AspectSwitch.ResetAll();
        AspectSettings.Apply([]);
        AspectLog.Level = null;
        AspectLog.Sink = null;

        // Drops the warnings that the next test's host would otherwise be given.
        AspectLog.Redirect(_ => { }).Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void AssertCollected(WeakReference reference)
    {
        for (var attempt = 0; attempt < 20 && reference.IsAlive; attempt++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(reference.IsAlive);
    }

    protected static async Task Eventually(Func<bool> condition)
    {
        using var limit = new CancellationTokenSource(Patience);
        while (!condition())
        {
            await Task.Delay(20, limit.Token);
        }
    }

    protected string Logged(AspectLogEvent kind) => Assert.Single(Log, entry => entry.Event == kind).Message;
}
