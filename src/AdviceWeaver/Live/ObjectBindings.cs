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
    public static LiveBinding[] Merge(LiveBinding[] chain, JoinPoint method, object target)
    {
        if (!ByObject.TryGetValue(target, out var entry))
        {
            return chain;
        }

        var own = entry.bindings;
        foreach (var binding in own)
        {
            if (binding.IsActive && binding.Covers(method))
            {
                if (chain.Length == 0 && own.Length == 1)
                {
                    return own;
                }

                chain = [.. chain, binding];
                Array.Sort(chain, LiveBinding.Compare);
            }
        }

        return chain;
    }
}
