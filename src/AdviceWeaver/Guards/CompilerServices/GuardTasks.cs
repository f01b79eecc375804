using System.ComponentModel;
using System.Diagnostics;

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

/// <summary>Checks a task's result as after advice would: a violation faults the task, and any other outcome is passed on as it is.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[StackTraceHidden]
public static class GuardTasks
{
    /// <summary>The task to hand back in place of the method's own.</summary>
    /// <param name="task">The method's task. Null passes.</param>
    /// <param name="state">What postconditions need of the call.</param>
    /// <param name="check">The address of a generated <c>static void Check(TResult result, TState state)</c>, which throws.</param>
    public static TTask Complete<TShape, TTask, TResult, TState>(TTask task, TState state, IntPtr check)
        where TShape : struct, ITaskShape<TTask, TResult>
    {
        var frame = new Frame<TResult, TState>(state, check);
        return !typeof(TTask).IsValueType && task is null ? task : TaskAdvice.Complete<TShape, TTask, TResult, Frame<TResult, TState>>(task, ref frame, FrameTraits.HasExit);
    }

    [StackTraceHidden]
    private readonly unsafe struct Frame<TResult, TState>(TState state, IntPtr check) : IAdviceFrame<TResult>
    {
        public bool Advise(int stage, ref TResult result, Exception? thrown)
        {
            if (stage == Stages.After)
            {
                ((delegate*<TResult, TState, void>)check)(result, state);
            }

            return true;
        }
    }
}
