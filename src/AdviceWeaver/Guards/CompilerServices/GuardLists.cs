using System.Collections;
using System.ComponentModel;

namespace AdviceWeaver.CompilerServices;

/// <summary>
/// <c>list(…)</c> for a value that is not null. A <c>test</c> is the address of a generated
/// <c>static bool Test(T entry, ref GuardTrail trail)</c>; <see cref="GuardTypes"/> describes a <c>judge</c>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static unsafe class GuardLists
{
    /// <summary>Whether the value is a sequence whose entries all pass.</summary>
    /// <typeparam name="T">The element type as far as the weaver knew it, or else <see cref="object"/>.</typeparam>
    public static bool All<T>(object value, IntPtr test, IntPtr judge, ref GuardTrail trail)
    {
        // The commonest collections need no look-up: their element type is the one that the weaver found wanting.
        if (value.GetType() == typeof(T[]))
        {
            return Indexed<Vector<T>, T>(new Vector<T>((T[])value), test, ref trail);
        }

        if (value is List<T> list)
        {
            return Walk<List<T>.Enumerator, T>(list.GetEnumerator(), test, ref trail);
        }

        var shape = CollectionShape.Of(value.GetType());
        if (shape.Element is not { } element)
        {
            return false;
        }

        var fit = GuardTypes.Judge(judge, element);
        if (shape.InMemory)
        {
            return fit == TypeFit.Proven || WalkAny<T>(value, test, ref trail);
        }

        if (fit == TypeFit.Unknown && value is not string)
        {
            trail.BlameLazy(element);
        }

        return fit != TypeFit.Unknown;
    }

    /// <summary>Whether every entry of a list passes. A struct is walked without boxing it.</summary>
    public static bool Indexed<TList, T>(TList list, IntPtr test, ref GuardTrail trail)
        where TList : IReadOnlyList<T>
    {
        for (var i = 0; i < list.Count; i++)
        {
            if (!Passes(list[i], i, GuardTrail.Entry, test, ref trail))
            {
                return false;
            }
        }

        return true;
    }

    internal static bool Passes<T>(T entry, int index, int part, IntPtr test, ref GuardTrail trail)
    {
        var inner = default(GuardTrail);
        if (((delegate*<T, ref GuardTrail, bool>)test)(entry, ref inner))
        {
            return true;
        }

        trail.Blame(index, part, entry is null ? null : GuardValues.TypeOfValue(entry), ref inner);
        return false;
    }

    private static bool WalkAny<T>(object value, IntPtr test, ref GuardTrail trail) => value switch
    {
        T[] array => Indexed<Vector<T>, T>(new Vector<T>(array), test, ref trail),
        IReadOnlyList<T> list => Indexed<IReadOnlyList<T>, T>(list, test, ref trail),
        HashSet<T> set => Walk<HashSet<T>.Enumerator, T>(set.GetEnumerator(), test, ref trail),
        IEnumerable<T> typed => Walk<IEnumerator<T>, T>(typed.GetEnumerator(), test, ref trail),
        _ => Walk<IEnumerator<T>, T>(((IEnumerable)value).Cast<T>().GetEnumerator(), test, ref trail),
    };

    private static bool Walk<TEntries, T>(TEntries entries, IntPtr test, ref GuardTrail trail)
        where TEntries : IEnumerator<T>
    {
        try
        {
            for (var i = 0; entries.MoveNext(); i++)
            {
                if (!Passes(entries.Current, i, GuardTrail.Entry, test, ref trail))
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

    /// <summary>Spares an array the slow interface calls.</summary>
    private readonly struct Vector<T>(T[] entries) : IReadOnlyList<T>
    {
        public int Count => entries.Length;

        public T this[int index] => entries[index];

        public IEnumerator<T> GetEnumerator() => entries.AsEnumerable().GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => entries.GetEnumerator();
    }
}
