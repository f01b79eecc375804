namespace Shapes;

[Shape("ctor(2){ field base:3 body } got:2", "Constructor")]
public static class Constructor
{
    class Base { protected Base(int n) => Log.Add($"base:{n}"); }
    class Derived : Base
    {
        readonly object made = Make();
        public readonly int N;
        [Here] public Derived(int n) : base(n > 0 ? n + 1 : throw new IOException()) { Log.Add("body"); N = n; }
        static object Make() { Log.Add("field"); return new object(); }
    }

    public static int Run() => new Derived(2).N;
}

[Shape("ctor(){ ctor(1){ one } none }", "Constructor")]
public class ChainedConstructors
{
    [Here] ChainedConstructors() : this(1) => Log.Add("none");
    [Here] ChainedConstructors(int n) => Log.Add("one");
    public static void Run() => _ = new ChainedConstructors();
}

[Shape("ctor(a){ } ctor(4){ } got:a4", "Constructor")]
public static class PrimaryConstructors
{
    [method: Here] class Named<T>(T name) { public T Name => name; }
    [method: Here] record struct Sized(int Size);
    public static string Run() => new Named<string>("a").Name + new Sized(4).Size;
}

[Shape("ctor(){ ctor(5){ } } got:6", "Constructor")]
public struct StructConstructors
{
    int value;
    [Here] public StructConstructors() : this(5) => value++;
    [Here] StructConstructors(int n) => value = n;
    public static int Run() => new StructConstructors().value;
}

[Shape("ctor(){ ctor(0){ }!IOException }!IOException caught:IOException", "Constructor")]
public static class BaseConstructorThrows
{
    class Base { [Here] protected Base(int n) => throw new IOException(); }
    class Derived : Base { [Here] public Derived() : base(0) => Log.Add("unreachable"); }
    public static void Run() => _ = new Derived();
}

[Shape("ctor(?,0){ }(?,2) got:2", "Constructor")]
public static class RefStructConstructor
{
    ref struct Reader { readonly ReadOnlySpan<char> text; [Here] public Reader(ReadOnlySpan<char> text, out int length) { this.text = text; length = text.Length; } }
    public static int Run() { _ = new Reader("ab", out var length); return length; }
}

[Shape("cctor(){ Int32 } cctor(){ String } got:11", "Constructor")]
public static class StaticConstructors
{
    static class Cache<T> { public static readonly int Length; [Here] static Cache() { Log.Add(typeof(T).Name); Length = typeof(T).Name.Length; } }
    public static int Run() => Cache<int>.Length + Cache<string>.Length;
}

[Shape("ctor(1){ ctor(fn){ 2 } 3 }", "Constructor")]
public static class ConstructorThatCapturesBeforeItsBaseCall
{
    class Base { [Here] protected Base(Func<int> next) => Log.Add(next()); }
    class Derived<T> : Base { [Here] public Derived(int n) : base(n switch { > 0 when Pass(out var step) => () => n += step, _ => () => 0 }) => Log.Add(n + 1); }
    static bool Pass(out int step) => (step = 1) > 0;
    public static void Run() => _ = new Derived<string>(1);
}

[Shape("ctor(1){ ctor(0){ } } ctor(0){ }", "Constructor")]
public class ConstructorThatMakesAnotherOfItsType
{
    [Here] ConstructorThatMakesAnotherOfItsType(int depth) { if (depth > 0) _ = new ConstructorThatMakesAnotherOfItsType(depth - 1); }
    public static void Run() => _ = new[] { new ConstructorThatMakesAnotherOfItsType(1), new ConstructorThatMakesAnotherOfItsType(0) };
}
