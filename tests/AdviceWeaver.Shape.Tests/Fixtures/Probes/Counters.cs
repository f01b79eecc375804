namespace Probes;

// Aspects for whole libraries. They read every value that they can, and only count.

public static class Counters
{
    internal static long Entered, Ended, Left;

    public static long[] Read() => [Interlocked.Read(ref Entered), Interlocked.Read(ref Ended), Interlocked.Read(ref Left)];
}

public static class BoundaryCounter
{
    [Before] public static void Enter([State] out long step) => Interlocked.Add(ref Counters.Entered, step = 1);

    [After] public static void Leave<T>([Result] T result) where T : allows ref struct => Interlocked.Increment(ref Counters.Ended);

    [AfterThrowing] public static void Fail(JoinPoint method, [Args] object?[] arguments, Exception error) => Interlocked.Increment(ref Counters.Ended);

    [Finally] public static void End<T>([This] T? self, [State] long step) where T : allows ref struct => Interlocked.Add(ref Counters.Left, step);
}

public static class AroundCounter
{
    [Around]
    public static TResult Run<TCall, TResult>(ref TCall call) where TCall : ICall<TResult>, allows ref struct where TResult : allows ref struct
    {
        Interlocked.Increment(ref Counters.Entered);
        try { return call.Proceed(); }
        finally { Leave(); }
    }

    [Around]
    public static async ValueTask<TResult> RunAsync<TCall, TResult>(TCall call) where TCall : IAsyncCall<TResult>
    {
        Interlocked.Increment(ref Counters.Entered);
        try { return await call.ProceedAsync().ConfigureAwait(false); }
        finally { Leave(); }
    }

    private static void Leave() { Interlocked.Increment(ref Counters.Ended); Interlocked.Increment(ref Counters.Left); }
}
