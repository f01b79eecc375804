namespace Shapes;

[Shape("M(1){ 2 }(2) got:2", Skipped = "skip got:1")]
public static class RefIsVisibleAtOnce
{
    static int shared;
    [Here] static void M(ref int x) { x++; Log.Add(shared); }
    public static int Run() { shared = 1; M(ref shared); return shared; }
}

[Shape("M(1,0){ }(5,6)!IOException got:56")]
public static class WritesSurviveAThrow
{
    [Here] static void M(ref int x, out int y) { x = 5; y = 6; throw new IOException(); }
    public static int Run() { int x = 1, y = 9; try { M(ref x, out y); } catch (IOException) { } return x * 10 + y; }
}

[Shape("M(1,1,1){ }(2,2,2)=4 got:4")]
public static class ThreeAliases
{
    [Here] static int M(ref int a, in int b, ref readonly int c) { a++; return b + c; }
    public static int Run() { var x = 1; return M(ref x, in x, in x); }
}

[Shape("M(7,0){ }(8,8) got:8")]
public static class OutAliasesAnInput
{
    [Here] static void M(in int input, out int output) => output = input + 1;
    public static int Run() { var x = 7; M(in x, out x); return x; }
}

[Shape("M(_,0){ }(a,3)=true got:a3", Skipped = "skip got:0")]
public static class OutParameters
{
    [Here] static bool M<T>(out string? text, out T value) where T : System.Numerics.INumber<T> { text = "a"; value = T.CreateChecked(3); return true; }
    public static string Run() { string? text = "old"; var value = 9; M(out text, out value); return text + value; }
}

[Shape("M(0,0){ }=true got:true", Skipped = "skip got:false")]
public static class NullReferences
{
    [Here] static bool M(ref int x, out int y) { Unsafe.SkipInit(out y); return Unsafe.IsNullRef(ref x) && Unsafe.IsNullRef(ref y); }
    public static bool Run() => M(ref Unsafe.NullRef<int>(), out Unsafe.NullRef<int>());
}

[Shape("M(1){ }(2) got:2")]
public static class InOutAttributes
{
    [Here] static void M([In, Out] ref int x) => x++;
    public static int Run() { var x = 1; M(ref x); return x; }
}

[Shape("M([0]){ }([4]) got:4")]
public static class OutAttributeOnAnArray
{
    [Here] static void M([Out] int[] cells) => cells[0] = 4;
    public static int Run() { int[] cells = [0]; M(cells); return cells[0]; }
}

[Shape("M([1;2]){ }=2 got:9", "RefReturn")]
public static class RefReturn
{
    [Here] static ref int M(int[] cells) => ref cells[1];
    public static int Run() { int[] cells = [1, 2]; M(cells) = 9; return cells[1]; }
}

[Shape("M(a){ }=a got:true", "RefReturn")]
public class VirtualRefReadonlyReturn
{
    [Here] public virtual ref readonly T M<T>(in T value) => ref value;
    public static bool Run() { var text = "a"; return Unsafe.AreSame(in new VirtualRefReadonlyReturn().M(in text), in text); }
}

[Shape("M(){ }=0 T(){ }!IOException caught:IOException", "RefReturn")]
public static class NullOrNoRefReturn
{
    [Here] static ref int M() => ref Unsafe.NullRef<int>();
    [Here] static ref int T() => throw new IOException();
    public static int Run() => Unsafe.IsNullRef(ref M()) ? T() : 0;
}

[Shape("get_Value(){ }=0 got:4", "RefReturn")]
public struct RefToItsOwnField
{
    int value;
    [UnscopedRef] ref int Value { [Here] get => ref value; }
    public static int Run() { var holder = new RefToItsOwnField(); holder.Value = 4; return holder.value; }
}

[Shape("M(?,?){ }=? got:91", Skipped = "skip caught:IndexOutOfRangeException")]
public static class Spans
{
    [Here] static Span<int> M(Span<int> cells, scoped ReadOnlySpan<char> text) { cells[0] = text.Length; cells = cells[1..]; return cells; }
    public static int Run() { Span<int> cells = stackalloc int[2]; M(cells, "a")[0] = 9; return cells[1] * 10 + cells[0]; }
}

[Shape("M(?,?){ } got:bc/a", Skipped = "skip got:abc/")]
public static class SpansByReference
{
    [Here] static void M(scoped ref ReadOnlySpan<char> rest, out ReadOnlySpan<char> head) { head = rest[..1]; rest = rest[1..]; }
    public static string Run() { ReadOnlySpan<char> rest = "abc"; M(ref rest, out var head); return $"{rest}/{head}"; }
}

[Shape("M(?){ }=3 A([1;2]){ }=2 got:5")]
public static class Params
{
    [Here] static int M(params ReadOnlySpan<int> items) => items.Length;
    [Here] static int A(params int[] items) => items.Length;
    public static int Run() => M(1, 2, 3) + A(1, 2);
}

[Shape("Next(){ }=a Next(){ }=b Rest(){ }=? got:abc")]
public static class RefStructThis
{
    ref struct Reader(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> text = text;
        [Here] public char Next() { var first = text[0]; text = text[1..]; return first; }
        [Here] public readonly ReadOnlySpan<char> Rest() => text;
    }

    public static string Run() { var reader = new Reader("abc"); return $"{reader.Next()}{reader.Next()}{reader.Rest()}"; }
}

[Shape("Bump(){ } got:2")]
public static class RefField
{
    readonly ref struct Handle(ref int target) : IDisposable
    {
        readonly ref int target = ref target;
        [Here] public void Bump() => target++;
        public void Dispose() { }
    }

    public static int Run() { var x = 1; new Handle(ref x).Bump(); return x; }
}

[Shape("M(?){ }=? M(5){ }=5 M(s){ }=s M(_){ }=_ got:ab5s")]
public static class AllowsRefStruct
{
    [Here] static T M<T>(T value) where T : allows ref struct => value;
    public static string Run() => $"{M("ab".AsSpan())}{M(5)}{M("s")}{M<int?>(null)}";
}

[Shape("M(?){ } M(1){ }(0) got:0")]
public static class TypeThatAllowsRefStruct
{
    class Cleaner<T> where T : allows ref struct { [Here] public void M(ref T value) => value = default!; }
    public static int Run() { ReadOnlySpan<char> text = "ab"; var n = 1; new Cleaner<ReadOnlySpan<char>>().M(ref text); new Cleaner<int>().M(ref n); return text.Length + n; }
}

[Shape("M(?){ }=3 got:3")]
public static class InterpolatedStringHandler
{
    [Here] static int M(ref DefaultInterpolatedStringHandler text) => text.ToStringAndClear().Length;
    public static int Run() => M($"a{12}");
}

[Shape("M(ptr,_,ptr){ }=ptr got:8", Skipped = "skip got:-1")]
public static unsafe class Pointers
{
    [Here] static int* M(int* cell, void* nothing, int** indirect) { **indirect += 1; cell++; return cell - 1; }
    public static int Run() { var x = 7; var p = &x; var result = M(p, null, &p); return result == null ? -1 : *result; }
}

[Shape("M(_,_){ }(ptr,ptr) got:true")]
public static unsafe class PointersByReference
{
    [Here] static void M<T>(ref T* first, out void* second) where T : unmanaged { first++; second = first; }
    public static bool Run() { long* first = null; M(ref first, out var second); return (long)second == 8; }
}

[Shape("M(ptr,4){ }=ptr got:10", Skipped = "skip got:-1")]
public static unsafe class FunctionPointers
{
    static int Twice(in int x) => x * 2;
    [Here] static delegate*<in int, T> M<T>(delegate*<in int, T> function, int x) { function(in x); return function; }
    public static int Run() { var same = M<int>(&Twice, 4); return same == null ? -1 : same(5); }
}

[Shape("M(ptr){ Native(2){ }=3 }=3 got:3")]
public static unsafe class UnmanagedCallersOnly
{
    [Here, System.Runtime.InteropServices.UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])] static int Native(int x) => x + 1;
    [Here] static int M(delegate* unmanaged[Cdecl]<int, int> function) => function(2);
    public static int Run() => M(&Native);
}

[Shape("M(?){ }=4 got:4", "Restricted")]
public static class TypedReferenceArgument
{
    [Here] static int M(TypedReference reference) => ++__refvalue(reference, int);
    public static int Run() { var x = 3; M(__makeref(x)); return x; }
}

[Shape("set_Size(3){ } set_Name(a){ } got:a3", Skipped = "skip skip got:0")]
public class InitAccessors
{
    readonly string? name;
    public int Size { get; [Here] init; }
    public virtual string? Name { get => name; [Here] init => name = value; }
    public static string Run() { var made = new InitAccessors { Size = 3, Name = "a" }; return made.Name + made.Size; }
}

[Shape("M(2,3){ M(2,3){ }=5 }=10 got:10")]
public static class VirtualIn
{
    class Base { [Here] public virtual int M(in int x, ref readonly int y) => x + y; }
    class Derived : Base { [Here] public override int M(in int x, ref readonly int y) => base.M(in x, in y) * 2; }
    public static int Run() { var y = 3; return ((Base)new Derived()).M(2, in y); }
}

[Shape("M(1,a,1.5,Friday,_,obj,Run){ }=1 got:1")]
public static class DefaultValues
{
    [Here]
    static int M(int n = 1, string text = "a", decimal price = 1.5m, DayOfWeek? day = DayOfWeek.Friday, nint none = 0, CancellationToken token = default, [CallerMemberName] string caller = "") => n;
    public static int Run() => M();
}

[Shape("M(1,2,3,4,5,6,7,8,9.5,10.5,c,true){ }=11 got:11")]
public static class EveryPrimitive
{
    [Here] static ulong M(sbyte a, byte b, short c, ushort d, int e, uint f, long g, ulong h, float i, double j, char k, bool l) => h + (ulong)c;
    public static ulong Run() => M(1, 2, 3, 4, 5, 6, 7, 8, 9.5f, 10.5, 'c', true);
}

[Shape("M(_,obj,[1;2],[[3]]){ }=obj got:6", Skipped = "skip got:0")]
public static class NullablesTuplesAndArrays
{
    [Here] static (int Sum, Guid Id) M(int? none, (int A, string B) pair, int[,] grid, int[][] rows) => (pair.A + grid[0, 1] + rows[0][0], Guid.Empty);
    public static int Run() => M(null, (1, "b"), new[,] { { 1, 2 } }, [[3]]).Sum;
}

[Shape("M(){ }=seq got:2", Skipped = "skip got:0")]
public static class SequenceThatIsNoIterator
{
    [Here] static IEnumerable<int> M() => new List<int> { 1, 2 };
    public static int Run() => M().Count();
}
