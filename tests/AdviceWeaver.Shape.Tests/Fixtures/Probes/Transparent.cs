namespace Probes;

// Aspects that take values in the less common ways, and hand each back as it was. They must change no shape's events.

public static class Touch
{
    public static long Count;

    public static long Take() => Interlocked.Exchange(ref Count, 0);

    public static void Read<T>(scoped in T value) where T : allows ref struct { Show.Value(value); Interlocked.Increment(ref Count); }
}

public static class ReadsByValue
{
    [Before] public static void Enter<T>([Arg(0)] scoped T first) where T : allows ref struct => Touch.Read(first);

    [Finally] public static void End<T>([Arg(0)] scoped T first) where T : allows ref struct => Touch.Read(first);
}

public static class ReadsByReference
{
    [Before] public static void Enter<T>([Arg(0)] scoped in T first) where T : allows ref struct => Touch.Read(first);

    [AfterThrowing] public static void Fail<T>([Arg(0)] scoped in T first) where T : allows ref struct => Touch.Read(first);
}

public static class ReadsAsObjects
{
    [After] public static void Leave([Arg(0)] object? first, [Result] object? result, [This] object? self) => Touch.Read(first ?? result ?? self);
}

public static class MayReplaceArgument
{
    [Before] public static void Enter<T>([Arg(0)] scoped ref T first) where T : allows ref struct => Touch.Read(0);

    [Finally] public static void End([Args] object?[] arguments) => Touch.Read(arguments);
}

public static class MayReplaceResult
{
    [After] public static void Leave<T>([Result] scoped ref T result) where T : allows ref struct => Touch.Read(0);
}

public static class FilterWithResult
{
    [Before] public static bool Enter<T>([Result] scoped ref T result) where T : allows ref struct { Touch.Read(result); return true; }
}

public static class TakesThis
{
    [Before] public static void Enter<T>([This] scoped in T self, [State] out (Guid, string) state) where T : allows ref struct { Touch.Read(self); state = (Guid.AllBitsSet, "s"); }

    [Finally] public static void End<T>([This] scoped in T self, [State] (Guid, string) state) where T : allows ref struct { if (state != (Guid.AllBitsSet, "s")) Log.Add("lost-state"); }
}

public static class MayChangeThis
{
    [Before] public static void Enter<T>([This] scoped ref T self) where T : struct, allows ref struct => Touch.Read(self);
}

public static class CarriesArgument
{
    [Before] public static void Enter<T>([Arg(0)] T first, [State] out T kept) => kept = first;

    [After] public static void Leave<T>([State] T kept) => Touch.Read(kept);
}

public static class AroundWithoutRefStructs
{
    [Around] public static TResult Run<TCall, TResult>(ref TCall call) where TCall : ICall<TResult> { ICall<TResult> boxed = call; Touch.Read(boxed.Target); return boxed.Proceed(); }

    [Around] public static ValueTask<TResult> RunAsync<TCall, TResult>(TCall call) where TCall : IAsyncCall<TResult> { Touch.Read(call.Target); return call.ProceedAsync(); }
}

public static class SetsEveryArgument
{
    [Around]
    public static TResult Run<TCall, TResult>(ref TCall call) where TCall : ICall<TResult>, allows ref struct where TResult : allows ref struct { SetAll(ref call); return call.Proceed(); }

    [Around]
    public static ValueTask<TResult> RunAsync<TCall, TResult>(TCall call) where TCall : IAsyncCall<TResult> { SetAll(ref call); return call.ProceedAsync(); }

    [Finally] public static void End() => Touch.Read(0);

    private static void SetAll<TCall>(ref TCall call) where TCall : ICallContext, allows ref struct
    {
        foreach (var (i, parameter) in call.JoinPoint.Method.GetParameters().Index())
        {
            // Writing to a reference would show through its aliases.
            if (!parameter.ParameterType.IsByRef && call.GetArgument<object?>(i) is var value and not UnavailableValue) call.SetArgument(i, value);
        }
    }
}
