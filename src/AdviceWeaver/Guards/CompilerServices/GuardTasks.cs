using System.ComponentModel;

namespace AdviceWeaver.CompilerServices;

/// <summary>Two values that the check of an awaited result needs. Pairs nest, to carry any number without allocating.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct GuardState<TFirst, TRest>(TFirst first, TRest rest)
{
    /// <summary>One value.</summary>
    public TFirst First { get; } = first;

    /// <summary>The others.</summary>
    public TRest Rest { get; } = rest;
}

/// <summary>
/// Checks a task's result when it arrives. A <c>check</c> is the address of a generated
/// <c>static void Check(T result, TState state)</c>, which throws; for a task without a result, <c>T</c> is <see cref="NoResult"/>.
/// A violation faults the task that is handed back. A task that faults, is cancelled or is null is not checked.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static unsafe class GuardTasks
{
    private const TaskContinuationOptions Inline = TaskContinuationOptions.ExecuteSynchronously | TaskContinuationOptions.DenyChildAttach;

    /// <summary>For <see cref="Task{TResult}"/>.</summary>
    public static Task<T>? OfResult<T, TState>(Task<T>? task, TState state, IntPtr check)
    {
        if (task is null || task.IsCompleted)
        {
            return task?.Status == TaskStatus.RanToCompletion && Violation(task.Result, state, check) is { } error ? Task.FromException<T>(error) : task;
        }

        return Later(task, state, check);
    }

    /// <summary>For <see cref="Task"/>.</summary>
    public static Task? Of<TState>(Task? task, TState state, IntPtr check)
    {
        if (task is null || task.IsCompleted)
        {
            return task?.Status == TaskStatus.RanToCompletion && Violation(default(NoResult), state, check) is { } error ? Task.FromException(error) : task;
        }

        return Later(task, state, check);
    }

    /// <summary>For <see cref="ValueTask{TResult}"/>.</summary>
    public static ValueTask<T> OfValueResult<T, TState>(ValueTask<T> task, TState state, IntPtr check)
    {
        if (!task.IsCompletedSuccessfully)
        {
            return new(OfResult(task.AsTask(), state, check)!);
        }

        // Reading the result may hand a pooled source back, so the caller gets the result and not the task.
        var result = task.Result;
        return Violation(result, state, check) is { } error ? new(Task.FromException<T>(error)) : new(result);
    }

    /// <summary>For <see cref="ValueTask"/>.</summary>
    public static ValueTask OfValue<TState>(ValueTask task, TState state, IntPtr check) => new(Of(task.AsTask(), state, check)!);

    // Unlike await, Unwrap passes on every exception of a faulted task, and the token of a cancelled one.
    private static Task<T> Later<T, TState>(Task<T> task, TState state, IntPtr check) =>
        task.ContinueWith(done => OfResult(done, state, check)!, CancellationToken.None, Inline, TaskScheduler.Default).Unwrap();

    private static Task Later<TState>(Task task, TState state, IntPtr check) =>
        task.ContinueWith(done => Of(done, state, check)!, CancellationToken.None, Inline, TaskScheduler.Default).Unwrap();

    private static Exception? Violation<T, TState>(T result, TState state, IntPtr check)
    {
        try
        {
            ((delegate*<T, TState, void>)check)(result, state);
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }
}
