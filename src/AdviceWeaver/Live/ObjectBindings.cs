using System.Runtime.CompilerServices;

namespace AdviceWeaver;

/// <summary>The bindings of one object, which live exactly as long as it does.</summary>
internal sealed class ObjectBindings
{
    private static readonly ConditionalWeakTable<object, ObjectBindings> ByObject = new();

    private volatile LiveBinding[] bindings = [];

    // Detaching lets the object's methods go back to costing one switch check.
    ~ObjectBindings()
    {
        foreach (var binding in bindings)
        {
            LiveBindings.Detach(binding);
        }
    }

    /// <summary>The caller holds the gate.</summary>
    public static void Add(object target, LiveBinding binding)
    {
        var entry = ByObject.GetValue(target, _ => new());
        entry.bindings = [.. entry.bindings, binding];
    }

    /// <summary>The caller holds the gate.</summary>
    public static void Remove(LiveBinding binding)
    {
        if (binding.Target is { } target && ByObject.TryGetValue(target, out var entry))
        {
            entry.bindings = Array.FindAll(entry.bindings, other => other != binding);
        }
    }

    /// <summary>Adds the object's bindings for a method to those that every object has.</summary>
    public static LiveStep? Merge(LiveStep? chain, JoinPoint method, object target)
    {
        foreach (var binding in ByObject.TryGetValue(target, out var entry) ? entry.bindings : [])
        {
            if (binding.IsActive && binding.Covers(method))
            {
                chain = LiveStep.Insert(chain, method, binding);
            }
        }

        return chain;
    }
}
