using System.Diagnostics;

namespace AdviceWeaver;

/// <summary>Runs one binding on a call of a task method.</summary>
[StackTraceHidden]
internal sealed class AsyncActivation<TCall, TResult> : Activation
    where TCall : IAsyncCall<TResult>
{
    // The call is a struct that holds the arguments. Only the outermost record has it, so that all see the same ones.
    private readonly AsyncActivation<TCall, TResult> outermost;
    private TCall call = default!;
    private TResult result = default!;

    public AsyncActivation(TCall call, LiveBinding[] chain)
        : base(chain, 0, call.JoinPoint)
    {
        this.call = call;
        outermost = this;
    }

    private AsyncActivation(AsyncActivation<TCall, TResult> outer)
        : base(outer.Chain, outer.Next, outer.Method) => outermost = outer.outermost;

    public override object? Target => outermost.call.Target;

    public async ValueTask<TResult> RunAsync()
    {
        var advice = Advice;
        if (advice.BeforeAsync is { } before)
        {
            // The body must start on the caller's context.
            await before(this).ConfigureAwait(true);
        }
        else
        {
            advice.Before?.Invoke(this);
        }

        if (Continues)
        {
            try
            {
                if (advice.AroundAsync is { } around)
                {
                    Accept(await around(this).ConfigureAwait(false));
                }
                else
                {
                    result = await RunInner().ConfigureAwait(false);
                    Returned();
                }
            }
            catch (Exception error) when (advice.After is not null || advice.AfterAsync is not null)
            {
                Error = error;
            }

            if (advice.AfterAsync is { } after)
            {
                await after(this).ConfigureAwait(false);
            }
            else
            {
                advice.After?.Invoke(this);
            }
        }

        ThrowIfFailed();
        return HasResult ? result : LiveResults.Skipped<TResult>(Method);
    }

    public override object? Proceed() =>
        throw new InvalidOperationException($"{Method.Signature} is a task method. Await ProceedAsync in AroundAsync instead.");

    public override async ValueTask<object?> ProceedAsync()
    {
        result = await RunInner().ConfigureAwait(false);
        Returned();
        return Result;
    }

    internal override object? GetArgument(int index)
    {
        var picker = new ArgumentPicker(index);
        outermost.call.VisitArguments(ref picker);
        return picker.Value;
    }

    internal override void SetArgument(int index, object? value) => outermost.call.SetArgument(index, value);

    private protected override object? ReadResult() => HasResult ? LiveResults.Box(ref result) : null;

    private protected override void WriteResult(object? value)
    {
        LiveResults.Write(ref result, value, Method);
        HasResult = true;
    }

    private ValueTask<TResult> RunInner() =>
        Next == Chain.Length ? outermost.call.ProceedAsync() : new AsyncActivation<TCall, TResult>(this).RunAsync();
}
