using System.Collections;

namespace AdviceWeaver;

/// <summary>
/// A view of a call's arguments, which boxes only those that are read. For a synchronous method it works during the call
/// and on its thread; <see cref="ToArray"/> makes a copy to keep. A ref struct appears as an <see cref="UnavailableValue"/>.
/// </summary>
public sealed class ArgumentList : IReadOnlyList<object?>
{
    private readonly Activation call;

    internal ArgumentList(Activation call) => this.call = call;

    /// <summary>The number of arguments.</summary>
    public int Count => call.Method.ParameterCount;

    /// <summary>The argument at a position counted from 0. Setting a <see langword="ref"/> or <see langword="out"/> one writes to the caller's variable.</summary>
    /// <exception cref="InvalidCastException">The value that is set does not fit the parameter.</exception>
    public object? this[int index]
    {
        get => call.GetArgument(InRange(index));
        set => call.SetArgument(InRange(index), value);
    }

    /// <summary>The argument of the parameter with this name.</summary>
    /// <exception cref="InvalidCastException">The value that is set does not fit the parameter.</exception>
    public object? this[string name]
    {
        get => call.GetArgument(IndexOf(name));
        set => call.SetArgument(IndexOf(name), value);
    }

    /// <summary>Copies the arguments as they are now.</summary>
    public object?[] ToArray()
    {
        var copy = new object?[Count];
        for (var i = 0; i < copy.Length; i++)
        {
            copy[i] = call.GetArgument(i);
        }

        return copy;
    }

    /// <inheritdoc/>
    public IEnumerator<object?> GetEnumerator() => ((IEnumerable<object?>)ToArray()).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private int InRange(int index) => (uint)index < (uint)Count ? index : throw OutOfRange(index);

    private ArgumentOutOfRangeException OutOfRange(int index) => new(nameof(index), $"{call.Method.Signature} has no argument at position {index}.");

    private int IndexOf(string name)
    {
        var parameters = call.Method.Parameters;
        for (var i = 0; i < parameters.Count; i++)
        {
            if (parameters[i].Name == name)
            {
                return i;
            }
        }

        throw new ArgumentException($"{call.Method.Signature} has no parameter '{name}'.", nameof(name));
    }
}
