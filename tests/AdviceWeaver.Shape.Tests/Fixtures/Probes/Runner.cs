using System.Collections.Concurrent;
using System.Reflection;

namespace Probes;

public static class Runner
{
    /// <summary>Calls a shape's <c>Run</c>, waits for it, and records how it ended.</summary>
    public static void Run(Type shape, bool onUiThread)
    {
        // The F# and VB shapes reference nothing of ours, so they record through a delegate.
        shape.Assembly.GetType("Shapes.Log")?.GetProperty("Sink")!.SetValue(null, (Action<object>)Log.Add);

        var pump = onUiThread ? Pump.Install() : null;
        var run = shape.GetMethod("Run")!;
        Attempt(() =>
        {
            var result = run.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null);
            pump?.Until(() => pump.Operations == 0 && result is not Task { IsCompleted: false });
            (result as Task)?.GetAwaiter().GetResult();
            if (run.ReturnType != typeof(void) && run.ReturnType != typeof(Task))
            {
                Log.Add($"got:{Show.Value(result is Task ? run.ReturnType.GetProperty("Result")!.GetValue(result) : result)}");
            }
        });
    }

    public static void Attempt(Action action)
    {
        try { action(); }
        catch (Exception error) { Log.Add($"caught:{error.GetType().Name}"); }
    }
}

/// <summary>A UI thread: it runs what is posted only while it is pumped.</summary>
public sealed class Pump : SynchronizationContext
{
    private readonly BlockingCollection<Action> posted = [];
    private int operations;

    public int Operations => Volatile.Read(ref operations);

    public int Waiting => posted.Count;

    public static Pump Install()
    {
        var pump = new Pump();
        SetSynchronizationContext(pump);
        return pump;
    }

    public override void Post(SendOrPostCallback callback, object? state) => posted.Add(() => callback(state));

    public override void OperationStarted() => Interlocked.Increment(ref operations);

    public override void OperationCompleted() => Interlocked.Decrement(ref operations);

    public void Until(Func<bool> done)
    {
        while (!done() || posted.Count > 0)
        {
            if (posted.TryTake(out var next, 1)) Runner.Attempt(next);
        }
    }
}
