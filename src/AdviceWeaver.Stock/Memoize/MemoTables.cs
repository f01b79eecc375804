using System.Runtime.CompilerServices;

namespace AdviceWeaver.Stock;

/// <summary>
/// The tables of one aspect: one for each instance, and one that belongs to none. An instance's table lives only as long as
/// the instance, even if its results refer back to it.
/// </summary>
internal sealed class MemoTables
{
    private static readonly ConditionalWeakTable<object, Owned> ByOwner = new();
    private static readonly WeakList<MemoTable> OwnedTables = new();
    private static readonly WeakList<MemoTable> SharedTables = new();

    /// <summary>
    /// The table of the first instance that is still alive, which spares a singleton the weak table's lookup. It does not
    /// follow the latest caller, because threads would then contend for it.
    /// </summary>
    private WeakReference<MemoTable> first = new(null!);

    public MemoTables() => SharedTables.Add(Shared);

    public MemoTable Shared { get; } = new(null);

    /// <summary>Every table that can hold results of this instance, or with null, every table.</summary>
    public static IEnumerable<MemoTable> Reaching(object? owner) => SharedTables.Alive().Concat(
        owner is null ? OwnedTables.Alive() : ByOwner.TryGetValue(owner, out var owned) ? owned.Tables.Select(pair => pair.Table) : []);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MemoTable Of(object owner) => first.TryGetTarget(out var table) && table.Owner == owner ? table : LookUp(owner, replaceFirst: table is null);

    private MemoTable LookUp(object owner, bool replaceFirst)
    {
        var owned = ByOwner.TryGetValue(owner, out var found) ? found : ByOwner.GetValue(owner, static _ => new());
        var table = Find(owned) ?? Add(owned, owner);
        if (replaceFirst)
        {
            first = new(table);
        }

        return table;
    }

    private MemoTable? Find(Owned owned)
    {
        foreach (var (aspect, table) in owned.Tables)
        {
            if (aspect == this)
            {
                return table;
            }
        }

        return null;
    }

    private MemoTable Add(Owned owned, object owner)
    {
        lock (owned)
        {
            if (Find(owned) is not { } table)
            {
                OwnedTables.Add(table = new MemoTable(owner));
                owned.Tables = [.. owned.Tables, (this, table)];
            }

            return table;
        }
    }

    private sealed class Owned
    {
        public volatile (MemoTables Aspect, MemoTable Table)[] Tables = [];
    }
}
