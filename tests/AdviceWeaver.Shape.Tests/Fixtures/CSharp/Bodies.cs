namespace Shapes;

[Shape("M(){ }", Skipped = "skip")]
public static class Empty
{
    [Here] static void M() { }
    public static void Run() => M();
}

[Shape("M(1){ }!IOException caught:IOException", Skipped = "skip got:0")]
public static class OnlyAThrow
{
    [Here] static int M(int x) => throw new IOException();
    public static int Run() => M(1);
}

[Shape("M(){ try catch }!IOException caught:IOException")]
public static class HandlerEndsTheMethod
{
    [Here] static int M() { try { Log.Add("try"); throw new IOException(); } catch (IOException) { Log.Add("catch"); throw; } }
    public static int Run() => M();
}

[Shape("M(){ cleanup }!IOException caught:IOException")]
public static class FinallyEndsTheMethod
{
    [Here] static void M() { try { throw new IOException(); } finally { Log.Add("cleanup"); } }
    public static void Run() => M();
}

[Shape("M(){ }!FormatException caught:FormatException")]
public static class FinallyThatThrows
{
    [Here] static int M() { try { return 1; } finally { throw new FormatException(); } }
    public static int Run() => M();
}

[Shape("M(3){ 3 2 1 }=0 got:0")]
public static class LoopToTheFirstInstruction
{
    [Here] static int M(int n) { do { Log.Add(n); } while (--n > 0); return n; }
    public static int Run() => M(3);
}

[Shape("M(2){ retry retry }=-1 got:-1")]
public static class HandlerThatJumpsToTheFirstInstruction
{
    [Here]
    static int M(int n)
    {
    again:
        try { return n-- > 0 ? throw new IOException() : n; }
        catch (IOException) { Log.Add("retry"); goto again; }
    }

    public static int Run() => M(2);
}

[Shape("M(2){ }!OverflowException caught:OverflowException")]
public static class LoopWithNoWayOut
{
    [Here] static int M(int n) { while (true) n = checked(n * n); }
    public static int Run() => M(2);
}

[Shape("M(0){ }=a M(3){ }=b M(4){ }!IOException M(9){ }=z got:ab!z")]
public static class SwitchTable
{
    [Here]
    static string M(int n)
    {
        switch (n) { case 0: return "a"; case 1: return "b"; case 2: return "c"; case 3: goto case 1; case 4: throw new IOException(); default: return "z"; }
    }

    static string Try(int n) { try { return M(n); } catch (IOException) { return "!"; } }
    public static string Run() => Try(0) + Try(3) + Try(4) + Try(9);
}

[Shape("M(0){ } M(1){ one } M(5){ }")]
public static class SwitchThatJumpsToAReturn
{
    [Here] static void M(int n) { switch (n) { case 0: case 2: return; case 1: Log.Add("one"); break; case 3: Log.Add("three"); break; } }
    public static void Run() { M(0); M(1); M(5); }
}

[Shape("M(1){ first second inner cleanup }=2 got:2")]
public static class Filters
{
    static bool Ask(string name, bool answer) { Log.Add(name); return answer; }

    [Here]
    static int M(int n)
    {
        try { try { throw new IOException(); } finally { Log.Add("inner"); } }
        catch (IOException) when (Ask("first", n == 0)) { return 1; }
        catch (Exception) when (Ask("second", n == 1)) { return 2; }
        finally { Log.Add("cleanup"); }
    }

    public static int Run() => M(1);
}

/// <summary>Each return grows when it is redirected, which pushes the end of the block out of a short branch's reach.</summary>
[Shape("M(0){ }=-1 M(18){ }=8 got:7")]
public static class ShortBranchThatNoLongerReaches
{
    [Here]
    static int M(int n)
    {
        if (n > 0)
        {
            if (n < 11) return 1; if (n < 12) return 2; if (n < 13) return 3; if (n < 14) return 4; if (n < 15) return 5; if (n < 16) return 6;
            if (n < 17) return 7; if (n < 19) return 8; if (n < 20) return 1; if (n < 21) return 2; if (n < 22) return 3; if (n < 23) return 4;
            if (n < 24) return 5; if (n < 25) return 6; if (n < 26) return 7; if (n < 27) return 8; if (n < 28) return 1;
        }

        return -1;
    }

    public static int Run() => M(0) + M(18);
}

[Shape("M(_,false){ }=b M(x,true){ }=x got:bx")]
public static class ValueOnTheStackAcrossBranches
{
    [Here] static string M(string? text, bool flag) => text ?? (flag ? "a" : "b");
    public static string Run() => M(null, false) + M("x", true);
}

[Shape("M(4){ }=6 got:6")]
public static class StackAlloc
{
    [Here] static int M(int n) { Span<int> cells = stackalloc int[n]; for (var i = 1; i < n; i++) cells[i] += cells[i - 1] + i; return cells[^1]; }
    public static int Run() => M(4);
}

[Shape("M(2,0){ }(2,2)=5 got:7", Skipped = "skip got:0")]
public static class UninitialisedLocals
{
    [Here, SkipLocalsInit] static unsafe int M(int n, out int copy) { var cells = stackalloc int[n]; cells[1] = 5; copy = n; return cells[1]; }
    public static int Run() => M(2, out var copy) + copy;
}

[Shape("M([1;2],abc){ }=100 got:100")]
public static class Fixed
{
    [Here] static unsafe int M(int[] numbers, string text) { fixed (int* n = numbers) fixed (char* c = text) { GC.Collect(0); return n[1] + c[1]; } }
    public static int Run() => M([1, 2], "abc");
}

[Shape("M(){ }=true got:true")]
public static class Locks
{
    static readonly object Gate = new();
    static readonly Lock Modern = new();
    [Here] static bool M() { lock (Gate) lock (Modern) return Monitor.IsEntered(Gate) && Modern.IsHeldByCurrentThread; }
    public static bool Run() => M() && !Monitor.IsEntered(Gate);
}

[Shape("M(){ }=true S(){ }=true got:true")]
public class Synchronized
{
    [Here, MethodImpl(MethodImplOptions.Synchronized)] bool M() => Monitor.IsEntered(this);
    [Here, MethodImpl(MethodImplOptions.Synchronized)] static bool S() => Monitor.IsEntered(typeof(Synchronized));
    public static bool Run() => new Synchronized().M() && S() && !Monitor.IsEntered(typeof(Synchronized));
}

[Shape("A(){ }=1 B(){ }=2 C(){ }=3 got:6")]
public static class InliningFlags
{
    [Here, MethodImpl(MethodImplOptions.AggressiveInlining)] static int A() => 1;
    [Here, MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.NoOptimization)] static int B() => 2;
    [Here, MethodImpl(MethodImplOptions.AggressiveOptimization)] static int C() => 3;
    public static int Run() => A() + B() + C();
}

[Shape("M(1,a){ }=b2 got:b2")]
public static class AssignsItsParameters
{
    static void Change(ref string text) => text = "b";
    [Here] static string M(int n, string text) { n++; Change(ref text); return text + n; }
    public static string Run() => M(1, "a");
}

[Shape("M(1){ }=12 got:12")]
public static class LambdasAndLocalFunctions
{
    [Here] static int M(int n) { Action bump = () => n++; int Add(int more) => n + more; bump(); return Add(10); }
    public static int Run() => M(1);
}

[Shape("M(2){ M(1){ M(0){ }=0 }=1 }=3 got:3")]
public static class Recursion
{
    [Here] static int M(int n) => n == 0 ? 0 : n + M(n - 1);
    public static int Run() => M(2);
}

[Shape("M(){ disposed }=2 got:2")]
public static class UsingAndForeach
{
    readonly struct Resource : IDisposable { public void Dispose() => Log.Add("disposed"); }
    [Here] static int M() { using var resource = new Resource(); foreach (var n in new List<int> { 1, 2 }) if (n > 1) return n; return 0; }
    public static int Run() => M();
}

[Shape("M(abc){ }=3 got:3")]
public static class Dynamic
{
    [Here] static dynamic M(dynamic value) => value.Length;
    public static object Run() => M("abc");
}

[Shape("M(){ }=M G(){ }=G got:MG")]
public static class AsksForTheCurrentMethod
{
    [Here] static string M() => System.Reflection.MethodBase.GetCurrentMethod()!.Name;
    [Here] static string G<T>() => System.Reflection.MethodBase.GetCurrentMethod()!.Name;
    public static string Run() => M() + G<int>();
}

[Shape("M(){ }=1.5ab got:1.5ab")]
public static class LocalConstantsAndTupleNames
{
    [Here]
    static string M()
    {
        const decimal Price = 1.5m; const string? None = null; const DayOfWeek Day = DayOfWeek.Friday; const List<int>? NoList = null;
        (string Left, string Right) pair = ("a", "b");
        { var text = FormattableString.Invariant($"{Price}{None}{NoList}"); return Day > 0 ? text + pair.Left + pair.Right : ""; }
    }

    public static string Run() => M();
}
