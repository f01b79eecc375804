using System.ComponentModel;
using Lib;

public static class Trace
{
    public static readonly List<string> Calls = [];

    [Before] public static void Enter(JoinPoint method) => Calls.Add(method.FullName);

    public static string Of(Func<object> work)
    {
        Calls.Clear();
        return $"{work()} [{string.Join(", ", Calls)}]";
    }
}

[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class RouteAttribute(Type model, DayOfWeek day) : Attribute
{
    public override string ToString() => $"{model.Name} {day}";
}

public class Entity
{
    [Route(typeof(Uri), DayOfWeek.Friday), Description("saves")]
    public virtual string Save(string note = "none") => $"saved {note}";

    public virtual int Size { get; set; }

    public virtual async Task<int> Load()
    {
        await Task.Yield();
        return 7;
    }

    protected virtual int Split(in int whole, ref int left, out int right, params int[] more) => (right = whole - ++left) + more.Length;

    public virtual T Best<T>(T first, T second) where T : IComparable<T> => first.CompareTo(second) > 0 ? first : second;

    public string CallSplit()
    {
        var left = 1;
        return $"{Split(10, ref left, out var right, 1, 2)} {left} {right}";
    }
}

public class Customer : Entity;

public class Supplier : Entity;

public class Regular : Customer;

public class Vip : Regular
{
    public override string Save(string note) => "vip " + base.Save(note);

    public override T Best<T>(T first, T second) => base.Best(first, second);

    public Func<string, string> Later() => base.Save;

    public async Task<int> Lazily() => await Task.Run(() => base.Load());
}

public class Shelf<T> : NamedStore<List<T>>
{
    public override List<T> Load(string key) => [];
}

public class BookShelf : Shelf<Uri>
{
    public override void Put(string key, List<Uri> value) => base.Put(key, value);
}

public class Pipe : System.IO.MemoryStream;

[Aspect(Inherited = true)]
public sealed class TracedAttribute : Attribute
{
    [Before] public void Enter(JoinPoint method) => Trace.Enter(method);
}

public interface IFlushable
{
    void Flush();
}

public interface IReadable
{
    [Traced] int ReadByte();
}

public class Flushed : System.IO.MemoryStream, IFlushable, IReadable;

public struct Point;

public static class Cases
{
    public static string Subclass() => Trace.Of(() => ((Entity)new Customer()).Save());
    public static string Base() => Trace.Of(() => new Entity().Save());
    public static string Sibling() => Trace.Of(() => new Supplier().Save());
    public static string BothRules() => Trace.Of(() => new Regular().Save());
    public static string BaseCall() => Trace.Of(() => new Vip().Save("x"));
    public static string BaseDelegate() => Trace.Of(() => new Vip().Later()("y"));
    public static string BaseInLambda() => Trace.Of(() => new Vip().Lazily().Result);
    public static string Generic() => Trace.Of(() => new Vip().Best(1, 2) + new Customer().Best("a", "b"));
    public static string Property() => Trace.Of(() => new Customer { Size = 3 }.Size);
    public static string ByReference() => Trace.Of(() => new Customer().CallSplit());
    public static string Struct() => Trace.Of(() => new Point().ToString());
    public static string Framework() => Trace.Of(() => new Pipe().Read(new byte[1].AsSpan()));

    public static string Adopted() => Trace.Of(() =>
    {
        ((IFlushable)new Flushed()).Flush();
        return ((IReadable)new Flushed()).ReadByte() + 1;
    });

    public static string GenericBase() => Trace.Of(() =>
    {
        new BookShelf().Put("key", []);
        return new Shelf<int>().Map<int>([]);
    });

    public static string Reflection()
    {
        var save = typeof(Customer).GetMethod("Save");
        return $"{save.DeclaringType} {save.GetParameters()[0].DefaultValue} {save.GetCustomAttributes(true).OfType<RouteAttribute>().Single()} "
            + save.GetCustomAttributes(true).OfType<DescriptionAttribute>().Single().Description;
    }
}
