using System.Collections;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace AdviceWeaver.CompilerServices;

/// <summary><c>map(…)</c> for a value that is not null. Tests and judges are as in <see cref="GuardLists"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class GuardMaps
{
    /// <summary>Whether the value is a dictionary whose keys and values all pass.</summary>
    /// <typeparam name="TKey">The key type as far as the weaver knew it, or else <see cref="object"/>.</typeparam>
    /// <typeparam name="TValue">The same for values.</typeparam>
    public static bool All<TKey, TValue>(object value, IntPtr keyTest, IntPtr keyJudge, IntPtr valueTest, IntPtr valueJudge, ref GuardTrail trail)
        where TKey : notnull
    {
        var walker = new Walker<TKey, TValue>(keyTest, valueTest);
        if (value is Dictionary<TKey, TValue> exact)
        {
            return walker.Walk<Dictionary<TKey, TValue>.Enumerator, TKey, TValue>(exact.GetEnumerator(), ref trail);
        }

        if (CollectionShape.Of(value.GetType()) is not { Key: { } keyType, Value: { } valueType })
        {
            return false;
        }

        return (GuardTypes.Judge(keyJudge, keyType) & GuardTypes.Judge(valueJudge, valueType)) == TypeFit.Proven || value switch
        {
            IEnumerable<KeyValuePair<TKey, TValue>> typed => walker.Walk(typed, ref trail),

            // What deserializers make of an untyped object.
            Dictionary<string, object?> bag => walker.Walk<Dictionary<string, object?>.Enumerator, string, object?>(bag.GetEnumerator(), ref trail),
            IDictionary untyped => walker.Walk(Entries(untyped), ref trail),
            _ => walker.Walk(((IEnumerable)value).Cast<object>().Select(Unpack), ref trail),
        };
    }

    private static IEnumerable<KeyValuePair<object?, object?>> Entries(IDictionary dictionary)
    {
        var entries = dictionary.GetEnumerator();
        using (entries as IDisposable)
        {
            while (entries.MoveNext())
            {
                yield return new(entries.Key, entries.Value);
            }
        }
    }

    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicProperties, typeof(KeyValuePair<,>))]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "The entries are KeyValuePairs, whose properties are kept.")]
    private static KeyValuePair<object?, object?> Unpack(object pair) =>
        new(pair.GetType().GetProperty("Key")?.GetValue(pair), pair.GetType().GetProperty("Value")?.GetValue(pair));

    private readonly struct Walker<TKey, TValue>(IntPtr keyTest, IntPtr valueTest)
    {
        public bool Walk<TK, TV>(IEnumerable<KeyValuePair<TK, TV>> entries, ref GuardTrail trail) =>
            Walk<IEnumerator<KeyValuePair<TK, TV>>, TK, TV>(entries.GetEnumerator(), ref trail);

        public bool Walk<TEntries, TK, TV>(TEntries entries, ref GuardTrail trail)
            where TEntries : IEnumerator<KeyValuePair<TK, TV>>
        {
            try
            {
                for (var i = 0; entries.MoveNext(); i++)
                {
                    var entry = entries.Current;
                    if (!Passes<TK, TKey>(entry.Key, i, GuardTrail.Key, keyTest, ref trail)
                        || !Passes<TV, TValue>(entry.Value, i, GuardTrail.Value, valueTest, ref trail))
                    {
                        return false;
                    }
                }

                return true;
            }
            finally
            {
                entries.Dispose();
            }
        }

        // The test's own type is used where the two are one, because a cast through object would box a struct.
        private static bool Passes<TFound, TTested>(TFound entry, int index, int part, IntPtr test, ref GuardTrail trail) => typeof(TFound) == typeof(TTested)
            ? GuardLists.Passes(entry, index, part, test, ref trail)
            : GuardLists.Passes((TTested)(object)entry!, index, part, test, ref trail);
    }
}
