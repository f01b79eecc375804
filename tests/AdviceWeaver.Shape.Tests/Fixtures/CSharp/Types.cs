namespace Shapes;

[Shape("Bump(){ }=1 Fail(){ }!IOException got:11")]
public struct MutableStruct
{
    int count;
    [Here] int Bump() => ++count;
    [Here] void Fail() { count += 10; throw new IOException(); }
    public static int Run() { var value = new MutableStruct(); value.Bump(); try { value.Fail(); } catch (IOException) { } return value.count; }
}

[Shape("Reset(){ } got:0")]
public struct StructThatAssignsThis
{
    int count;
    [Here] void Reset() => this = default;
    public static int Run() { var value = new StructThatAssignsThis { count = 3 }; value.Reset(); return value.count; }
}

[Shape("Bump(){ }=1 Bump(){ }=2 Bump(){ }=1 ToString(){ }=n1 got:n1")]
public static class BoxedAndConstrainedStruct
{
    interface ICounter { int Bump(); }
    struct Counter : ICounter { int count; [Here] public int Bump() => ++count; [Here] public override string ToString() => $"n{count}"; }
    static string? Use<T>(T counter) where T : ICounter { counter.Bump(); return counter.ToString(); }
    public static string? Run() { ICounter boxed = new Counter(); boxed.Bump(); boxed.Bump(); return Use(new Counter()); }
}

[Shape("Twice(){ }=6 got:6")]
public readonly struct ReadonlyStruct(int value)
{
    [Here] int Twice() => value * 2;
    public static int Run() => new ReadonlyStruct(3).Twice();
}

[Shape("AsSpan(){ }=? Lend(?){ } got:true")]
public readonly struct ReadonlyStructThatLendsItsField(int value)
{
    readonly int value = value;
    [Here, UnscopedRef] ReadOnlySpan<int> AsSpan() => new(in value);
    [Here, UnscopedRef] void Lend(out ReadOnlySpan<int> span) => span = new(in value);

    public static bool Run()
    {
        var owner = new ReadonlyStructThatLendsItsField(3);
        var first = owner.AsSpan();
        owner.Lend(out var second);
        return Unsafe.AreSame(in first[0], in owner.value) && first == second;
    }
}

[Shape("Cache(){ } got:5")]
public readonly struct ReadonlyStructThatCaches
{
    readonly int cached;
    [Here] void Cache() => Unsafe.AsRef(in cached) = 5;
    public static int Run() { var value = new ReadonlyStructThatCaches(); value.Cache(); return value.cached; }
}

[Shape("Low(){ }=1 Sum(){ }=3 got:4")]
public static class SpecialLayouts
{
    [StructLayout(LayoutKind.Explicit)] struct Union { [FieldOffset(0)] public int Whole; [FieldOffset(0)] byte low; [Here] public byte Low() => low; }
    [InlineArray(2)] struct Pair { int first; [Here] public int Sum() => this[0] + this[1]; }
    public static int Run() { var pair = new Pair(); (pair[0], pair[1]) = (1, 2); return new Union { Whole = 0x01010101 }.Low() + pair.Sum(); }
}

[Shape("Grow(){ }=obj Area(){ }=9 got:true")]
public static class Records
{
    record Box(int Size) { [Here] public Box Grow() => this with { Size = Size + 1 }; }
    record struct Square(int Side) { [Here] public readonly int Area() => Side * Side; }
    public static bool Run() => new Box(1).Grow() == new Box(2) && new Square(3).Area() == 9;
}

[Shape("Finalize(){ finalized }")]
public class Finalizer
{
    [Here] ~Finalizer() => Log.Add("finalized");
    [MethodImpl(MethodImplOptions.NoInlining)] static void Drop() => _ = new Finalizer();
    public static void Run() { Drop(); GC.Collect(); GC.WaitForPendingFinalizers(); }
}

[Shape("M(obj,1,2,Friday,fn,seq){ }=2 got:2")]
public static class NestedGenerics
{
    class Outer<A> where A : class, IDisposable, new()
    {
        public struct Inner<B> where B : struct, IComparable<B>
        {
            [Here]
            public C M<C, D, E, F>(A a, B b, C c, D d, E e, F f) where C : unmanaged where D : struct, Enum where E : Delegate where F : notnull, IEnumerable<B[]>
            {
                new A().Dispose();
                return b.CompareTo(default) > 0 ? c : default;
            }
        }
    }

    public static long Run() => new Outer<MemoryStream>.Inner<int>().M(new MemoryStream(), 1, 2L, DayOfWeek.Friday, () => { }, new List<int[]>());
}

[Shape("M(a){ }=a Self(){ }=obj got:a")]
public static class ConstraintsOnOtherParameters
{
    class Node<TSelf, T> where TSelf : Node<TSelf, T> { [Here] public T M<U>(U value) where U : T => value; [Here] public TSelf Self() => (TSelf)this; }
    sealed class Leaf : Node<Leaf, object>;
    public static object Run() { var result = new Leaf().M("a"); new Leaf().Self(); return result; }
}

[Shape("M(1){ M(1){ }=1 }=1 M(a){ M(a){ }=a }=a got:1a")]
public static class GenericVirtualMethods
{
    class Base<T> { [Here] public virtual U M<U>(U value) where U : T => value; }
    class Derived : Base<IComparable> { [Here] public override U M<U>(U value) => base.M(value); }
    public static string Run() { Base<IComparable> target = new Derived(); return target.M(1) + target.M("a"); }
}

[Shape("Convert(x){ }=x! Describe(y){ }=y got:x!y")]
public static class VariantInterfaces
{
    interface IConverter<in TIn, out TOut>
    {
        TOut Make(string text);
        [Here] TOut Convert(TIn value) => Make($"{value}!");
        [Here] static TIn Describe(TIn value) => value;
    }

    class Texts : IConverter<object, string> { public string Make(string text) => text; }
    public static string Run() => ((IConverter<string, object>)new Texts()).Convert("x") + IConverter<string, int>.Describe("y");
}

[Shape("Greet(){ Hidden(){ }=a }=a Greet(){ }=b Sealed(){ }=c got:abc")]
public static class DefaultInterfaceMembers
{
    interface IBase { [Here] string Greet() => Hidden(); [Here] private string Hidden() => "a"; [Here] sealed string Sealed() => "c"; }
    interface IDerived : IBase { [Here] string IBase.Greet() => "b"; }
    struct First : IBase;
    class Second : IDerived;
    public static string Run() => ((IBase)new First()).Greet() + ((IBase)new Second()).Greet() + ((IBase)new Second()).Sealed();
}

[Shape("Twice(){ Unit(){ }=4 }=8 Name(){ }=n got:8n")]
public static class StaticAbstractMembers
{
    interface IUnit<T> where T : IUnit<T> { static abstract int Unit(); static abstract string Name(); [Here] static virtual int Twice() => T.Unit() * 2; }
    struct Four : IUnit<Four> { [Here] public static int Unit() => 4; [Here] static string IUnit<Four>.Name() => "n"; }
    static string Use<T>() where T : IUnit<T> => T.Twice() + T.Name();
    public static string Run() => Use<Four>();
}

[Shape("CompareTo(1){ }=1 CompareTo(a){ }=2 got:3")]
public class ExplicitImplementations : IComparable<int>, IComparable<string>
{
    [Here] int IComparable<int>.CompareTo(int other) => 1;
    [Here] int IComparable<string>.CompareTo(string? other) => 2;
    public static int Run() => ((IComparable<int>)new ExplicitImplementations()).CompareTo(1) + ((IComparable<string>)new ExplicitImplementations()).CompareTo("a");
}

[Shape("M(){ M(){ }=base }=base! got:base!")]
public static class CovariantReturn
{
    class Base { [Here] public virtual object M() => "base"; }
    class Derived : Base { [Here] public override string M() => $"{base.M()}!"; }
    public static object Run() => ((Base)new Derived()).M();
}

[Shape("M(){ M(){ M(){ }=a }=ab }=abc got:abc")]
public static class BaseCalls
{
    class A { [Here] protected internal virtual string M() => "a"; }
    class B : A { [Here] protected internal sealed override string M() => base.M() + "b"; }
    class C : B { [Here] public new string M() { Func<string> inherited = base.M; return inherited() + "c"; } }
    public static string Run() => new C().M();
}

[Shape("M(1){ }=int M(a){ }=string M(1){ }=generic got:intstringgeneric")]
public static class Overloads
{
    [Here] static string M(int x) => "int";
    [Here] static string M(string x) => "string";
    [Here] static string M<T>(int x) => "generic";
    public static string Run() => M(1) + M("a") + M<bool>(1);
}

[Shape("set_Auto(2){ } get_Auto(){ }=2 set_Item(1,2){ } get_Item(1){ }=3 got:3")]
public class Accessors
{
    int stored;
    int Auto { [Here] get; [Here] set; }
    int this[int index] { [Here] get => stored + index; [Here] set => stored = value; }
    public static int Run() { var target = new Accessors { Auto = 2 }; target[1] = target.Auto; return target[1]; }
}

[Shape("add_Changed(fn){ } raised remove_Changed(fn){ } got:true")]
public class Events
{
    [method: Here] event Action? Changed;
    public static bool Run() { var target = new Events(); Action handler = () => Log.Add("raised"); target.Changed += handler; target.Changed(); target.Changed -= handler; return target.Changed is null; }
}

[Shape("op_Implicit(2){ }=obj op_CheckedAddition(obj,3){ }=obj op_AdditionAssignment(4){ } op_Explicit(obj){ }=9 got:9")]
public struct Operators
{
    int value;
    [Here] public static implicit operator Operators(int n) => new() { value = n };
    [Here] public static explicit operator long(in Operators x) => x.value;
    public static Operators operator +(Operators x, int n) => default;
    [Here] public static Operators operator checked +(Operators x, int n) => new() { value = x.value + n };
    [Here] public void operator +=(int n) => value += n;
    public static long Run() { Operators x = 2; x = checked(x + 3); x += 4; return (long)x; }
}

[Shape("Old(a){ }=a1 Second(seq){ }=2 get_IsLong(abc){ }=true Bump(1){ }(2) Make(){ }=m got:a12True2m")]
public static class ExtensionMembers
{
    [Here] static string Old(this string text) => text + 1;
    extension<T>(List<T> items) { [Here] T Second() => items[1]; }
    extension(string text) { bool IsLong { [Here] get => text.Length > 2; } [Here] static string Make() => "m"; }
    extension(ref int number) { [Here] void Bump() => number++; }
    public static string Run() { var n = 1; var start = $"{"a".Old()}{new List<int> { 1, 2 }.Second()}{"abc".IsLong}"; n.Bump(); return start + n + string.Make(); }
}

[Shape("set_Name(a){ } get_Name(){ }=A got:A")]
public class FieldKeyword
{
    string Name { [Here] get => field ?? "none"; [Here] set => field = value.ToUpperInvariant(); }
    public static string Run() => new FieldKeyword { Name = "a" }.Name;
}

[Shape("M(){ }=1 got:1")]
public static partial class PartialMethod
{
    [Here] private static partial int M();
    private static partial int M() => 1;
    public static int Run() => M();
}

[Shape("M(obj){ }=obj got:true")]
public static class PrivateTypesInTheSignature
{
    class Base { protected struct Secret; protected class Hidden<T>; }
    class Derived : Base { [Here] Hidden<Secret> M(Secret secret) => new(); public bool Use() => M(default) is not null; }
    public static bool Run() => new Derived().Use();
}

[Shape("M(1){ }=1 got:1")]
public static class ReadonlyMemberOfAMutableStruct
{
    struct Holder<T> { [Here] public readonly T M(T value) => value; }
    public static int Run() => new Holder<int>().M(1);
}

[Shape("Dispose(){ } Length(?){ }=2 got:2")]
public static class RefStructThatImplementsAnInterface
{
    interface ISized<T> where T : allows ref struct { int Length(T value); }
    ref struct Sizer : IDisposable, ISized<ReadOnlySpan<char>> { [Here] void IDisposable.Dispose() { } [Here] public int Length(ReadOnlySpan<char> value) => value.Length; }
    static void Close<T>(T resource) where T : IDisposable, allows ref struct => resource.Dispose();
    public static int Run() { Close(new Sizer()); return new Sizer().Length("ab"); }
}

[Shape("Wrap(1){ Wrap(0){ }=0 }=0 got:0")]
public static class StructThatNestsItself
{
    struct Nest<T> { [Here] public int Wrap(int depth) => depth == 0 ? 0 : new Nest<Nest<T>>().Wrap(depth - 1); }
    public static int Run() => new Nest<int>().Wrap(1);
}
