using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace AdviceWeaver.CompilerServices;

/// <summary>
/// Holds an aspect's instance, which is created on first use. A failure to create it reaches the caller, and the next
/// call tries again. A static aspect has a slot too, whose instance is only a token that it has been started.
/// </summary>
/// <param name="module">The woven assembly.</param>
/// <param name="rule">The rule's position in the assembly's table.</param>
/// <param name="type">The aspect's class.</param>
/// <param name="create">Constructs the aspect. It is null if only a container can.</param>
/// <param name="configure">Applies the options from the rules. For a static aspect the module initializer has done that.</param>
/// <param name="start">Calls the <see cref="OnFirstEnabledAttribute"/> method, if there is one.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AspectSlot(WovenModule module, int rule, Type type, Func<object>? create, Action<object>? configure, Action<object>? start)
{
    private volatile object? instance;
    private ConditionalWeakTable<object, object>? perObject;

    /// <summary>The one instance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public object Get() => instance ?? CreateShared();

    /// <summary>The instance for one advised object.</summary>
    public object GetFor(object target) => LazyInitializer.EnsureInitialized(ref perObject)!.GetValue(target, _ => Create());

    [MethodImpl(MethodImplOptions.NoInlining)]
    private object CreateShared()
    {
        lock (this)
        {
            return instance ??= Create();
        }
    }

    private object Create()
    {
        var created = create?.Invoke() ?? throw new InvalidOperationException($"The aspect '{module.Rules[rule].Name}' ({type}) needs a container.");
        configure?.Invoke(created);
        start?.Invoke(created);
        return created;
    }
}
