using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace AdviceWeaver;

/// <summary>The record of one call, which the delegates of one <see cref="LiveAdvice"/> share.</summary>
public abstract class Activation
{
    private readonly LiveBinding[] chain;
    private readonly int position;
    private object? result;

    private protected Activation(LiveBinding[] chain, int position, JoinPoint method)
    {
        this.chain = chain;
        this.position = position;
        Method = method;
    }

    /// <summary>The method that was called.</summary>
    public JoinPoint Method { get; }

    /// <summary>The receiver, or null for a static method. A struct is a boxed copy.</summary>
    /// <exception cref="InvalidOperationException">The call is synchronous, and has ended or belongs to another thread.</exception>
    public abstract object? Target { get; }

    /// <summary>The arguments, which can be replaced.</summary>
    public ArgumentList Arguments => new(this);

    /// <summary>The result, awaited for a task method. It is null before the method has run, and if the method gives none.</summary>
    /// <exception cref="InvalidCastException">The value that is set does not fit the method's result.</exception>
    public object? Result
    {
        get => result ??= ReadResult();
        set
        {
            WriteResult(value);
            result = null;
        }
    }

    /// <summary>
    /// What the call is about to throw. After advice may clear it, so that the call returns <see cref="Result"/>, or replace
    /// it. Setting it in before advice also halts the call.
    /// </summary>
    public Exception? Error { get; set; }

    /// <summary>Anything that the advice wants to carry from one of its delegates to the next within this call.</summary>
    public object? Data { get; set; }

    /// <summary>The binding through which the call reached the advice.</summary>
    public LiveBinding Binding => chain[position];

    /// <summary>The advice that is running.</summary>
    public LiveAdvice Advice => Binding.Advice;

    /// <summary>Whether <see cref="Halt()"/> has been called.</summary>
    public bool IsHalted { get; private set; }

    private protected LiveBinding[] Chain => chain;

    private protected int Next => position + 1;

    /// <summary>Whether the method or the advice has given a result.</summary>
    private protected bool HasResult { get; set; }

    private protected bool Continues => !IsHalted && Error is null;

    /// <summary>
    /// In before advice, skips the method, the live advice further in and the rest of this advice. The call returns
    /// <see cref="Result"/> if that was set, and otherwise the default.
    /// </summary>
    public void Halt() => IsHalted = true;

    /// <summary>Sets <see cref="Result"/> and halts the call.</summary>
    public void Halt(object? result)
    {
        Result = result;
        Halt();
    }

    /// <summary>Reads an option of the binding, or else of the advice.</summary>
    /// <param name="name">The option's name.</param>
    /// <param name="fallback">What to return if neither has it.</param>
    public T? Option<T>(string name, T? fallback = default) => Binding.TryGetOption(name, out var value) ? (T?)value : fallback;

    /// <summary>In <see cref="LiveAdvice.Around"/>, runs the method and returns its result. It may be called any number of times.</summary>
    /// <exception cref="InvalidOperationException">The method returns a task, or the call has ended or belongs to another thread.</exception>
    public abstract object? Proceed();

    /// <summary>In <see cref="LiveAdvice.AroundAsync"/>, runs the method and awaits its result. It may be called any number of times.</summary>
    /// <exception cref="InvalidOperationException">The method is synchronous.</exception>
    public abstract ValueTask<object?> ProceedAsync();

    internal abstract object? GetArgument(int index);

    internal abstract void SetArgument(int index, object? value);

    /// <summary>Boxes the result, which happens only if the advice looks at it.</summary>
    private protected abstract object? ReadResult();

    private protected abstract void WriteResult(object? value);

    /// <summary>Notes that the method has given a new result.</summary>
    private protected void Returned()
    {
        result = null;
        HasResult = true;
    }

    /// <summary>Takes what around advice returned, unless that is the method's own result.</summary>
    private protected void Accept(object? returned)
    {
        if (returned is null || returned != result)
        {
            Result = returned;
        }
    }

    [StackTraceHidden]
    private protected void ThrowIfFailed()
    {
        if (Error is { } error)
        {
            ExceptionDispatchInfo.Capture(error).Throw();
        }
    }

    /// <summary>Picks one argument out of a call, and boxes only that.</summary>
    private protected struct ArgumentPicker(int wanted) : IArgumentVisitor
    {
        public object? Value;

        public void Visit<T>(int index, T value)
        {
            if (index == wanted)
            {
                Value = value;
            }
        }
    }
}
