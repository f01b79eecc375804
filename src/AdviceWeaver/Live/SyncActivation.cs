using System.Diagnostics;

// The call and the result may be ref structs, which no field can hold. They stay on the stack, where nothing moves them.
#pragma warning disable CS8500

namespace AdviceWeaver;

/// <summary>
/// Runs one binding on a synchronous call. The record points into the stack frame of <see cref="Run"/>, so it lets only that
/// thread follow the pointer, and only until the frame ends.
/// </summary>
[StackTraceHidden]
internal sealed unsafe class SyncActivation<TCall, TResult> : Activation
#if NET9_0_OR_GREATER
    where TCall : ICall<TResult>, allows ref struct
    where TResult : allows ref struct
#else
    where TCall : ICall<TResult>
#endif
{
    private readonly int thread = Environment.CurrentManagedThreadId;
    private TCall* call;
    private TResult* result;

    private SyncActivation(LiveBinding[] chain, int position, JoinPoint method)
        : base(chain, position, method)
    {
    }

    public override object? Target => Call->Target;

    private TCall* Call => call is not null && thread == Environment.CurrentManagedThreadId ? call : throw OutOfReach();

    /// <summary>Runs the bindings from a position inward, and then the method.</summary>
    public static TResult Run(TCall* call, LiveBinding[] chain, int position)
    {
        if (position == chain.Length)
        {
            return call->Proceed();
        }

        TResult result = default!;
        var activation = new SyncActivation<TCall, TResult>(chain, position, call->JoinPoint) { call = call, result = &result };
        try
        {
            activation.RunAdvice();
        }
        finally
        {
            activation.call = null;
        }

        activation.ThrowIfFailed();
        return activation.HasResult ? result : LiveResults.Skipped<TResult>(activation.Method);
    }

    public override object? Proceed()
    {
        RunInner(Call);
        return Result;
    }

    public override ValueTask<object?> ProceedAsync() =>
        throw new InvalidOperationException($"{Method.Signature} is synchronous. Call Proceed instead.");

    internal override object? GetArgument(int index)
    {
        var picker = new ArgumentPicker(index);
        Call->VisitArguments(ref picker);
        return picker.Value;
    }

    internal override void SetArgument(int index, object? value) => Call->SetArgument(index, value);

    private protected override object? ReadResult()
    {
        _ = Call;
        return HasResult ? LiveResults.Box(ref *result) : null;
    }

    private protected override void WriteResult(object? value)
    {
        _ = Call;
        LiveResults.Write(ref *result, value, Method);
        HasResult = true;
    }

    private void RunAdvice()
    {
        var advice = Advice;
        advice.Before?.Invoke(this);
        if (!Continues)
        {
            return;
        }

        if (advice.After is not { } after)
        {
            RunAround(advice);
            return;
        }

        try
        {
            RunAround(advice);
        }
        catch (Exception error)
        {
            Error = error;
        }

        after(this);
    }

    private void RunAround(LiveAdvice advice)
    {
        if (advice.Around is { } around)
        {
            Accept(around(this));
        }
        else
        {
            RunInner(call);
        }
    }

    private void RunInner(TCall* inner)
    {
        *result = Run(inner, Chain, Next);
        Returned();
    }

    private InvalidOperationException OutOfReach() => new(
        $"This call of {Method.Signature} has ended, or is running on another thread. "
        + "Copy the target, the arguments or the result inside the advice if you need them later.");
}
