namespace AdviceWeaver;

/// <summary>The bindings of one method. A change replaces the object, so a call reads it without a lock.</summary>
internal sealed class LiveSite
{
    private readonly LiveBinding[] shared;
    private readonly LiveBinding[] active;
    private readonly int objectBindings;

    private LiveSite(LiveBinding[] shared, int objectBindings)
    {
        this.shared = shared;
        this.objectBindings = objectBindings;
        active = Array.FindAll(shared, binding => binding.IsActive);
        Array.Sort(active, LiveBinding.Compare);
    }

    /// <summary>Whether any call might have advice to run.</summary>
    public bool IsActive => active.Length > 0 || objectBindings > 0;

    public bool HasObjectBindings => objectBindings > 0;

    /// <summary>
    /// The site with one more binding. A binding for one object is only counted: the object alone holds it, so that advice
    /// which refers to the object does not keep it alive.
    /// </summary>
    public static LiveSite With(LiveSite? site, LiveBinding binding) => binding.IsForOneObject
        ? new(site?.shared ?? [], (site?.objectBindings ?? 0) + 1)
        : new([.. site?.shared ?? [], binding], site?.objectBindings ?? 0);

    public LiveSite? Without(LiveBinding binding)
    {
        var rest = new LiveSite(Array.FindAll(shared, other => other != binding), objectBindings - (binding.IsForOneObject ? 1 : 0));
        return rest.shared.Length + rest.objectBindings == 0 ? null : rest;
    }

    /// <summary>The site after a binding or its advice was switched.</summary>
    public LiveSite Refreshed() => new(shared, objectBindings);

    /// <summary>The bindings that run for a call, outermost first.</summary>
    public LiveBinding[] Chain(JoinPoint method, object? target) => target is null ? active : ObjectBindings.Merge(active, method, target);
}
