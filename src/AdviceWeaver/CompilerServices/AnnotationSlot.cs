using System.ComponentModel;

namespace AdviceWeaver.CompilerServices;

/// <summary>Holds an attribute that advice reads. It is constructed once, on first use.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AnnotationSlot(Func<object> create)
{
    private volatile object? attribute;

    /// <summary>The attribute.</summary>
    public object Get() => attribute ?? Create();

    private object Create()
    {
        lock (this)
        {
            return attribute ??= create();
        }
    }
}
