namespace AdviceWeaver.Stock;

/// <summary>A thread-safe list that keeps nothing alive.</summary>
internal sealed class WeakList<T>
    where T : class
{
    private readonly List<WeakReference<T>> items = [];
    private int pruneAt;

    public void Add(T item)
    {
        lock (items)
        {
            if (items.Count >= pruneAt)
            {
                items.RemoveAll(reference => !reference.TryGetTarget(out _));
                pruneAt = 16 + (2 * items.Count);
            }

            items.Add(new(item));
        }
    }

    public List<T> Alive()
    {
        lock (items)
        {
            return [.. items.Select(reference => reference.TryGetTarget(out var item) ? item : null).OfType<T>()];
        }
    }
}
