namespace AdviceWeaver;

/// <summary>Stands in for a value that cannot be boxed, such as a <c>Span&lt;T&gt;</c>.</summary>
public sealed class UnavailableValue
{
    internal UnavailableValue(Type type) => Type = type;

    /// <summary>The type of the value that this stands for.</summary>
    public Type Type { get; }

    /// <summary>Names the type, in angle brackets.</summary>
    public override string ToString() => $"<{Type}>";
}
