using System.Runtime.InteropServices;
using Lib;

namespace App;

public abstract class Plumbing
{
    private static readonly int[] Table = [1, 2, 3, 4, 5, 6, 7, 8];

    [Expect("everything")] static Plumbing() { }
    [Expect("everything")] protected Plumbing() { }
    [Expect("everything")] public Func<int> Lambdas(int captured) => captured > 0 ? () => captured : captured < 0 ? () => GetHashCode() : static () => 1;
    [Expect("everything")] public int Local() { return Inner(); int Inner() => Table[0]; }
    [Expect("everything")] public async Task Async() => await Task.Run(() => base.ToString());
    [Expect("everything")] public IEnumerable<int> Iterator() { yield return 1; }
    [Expect("everything")] public object Anonymous() => new { Name = "" };
    [Expect("everything")] public IReadOnlyList<int> Collection() => [GetHashCode(), 2];
    [Expect("everything")] public int Switch(string text) => text switch { "a" => 1, "bb" => 2, "cc" => 3, "dd" => 4, "ee" => 5, "ff" => 6, "gg" => 7, _ => 0 };
    public int Auto { [Expect("everything")] get; [Expect("everything")] private set; }
    public abstract void Abstract();
    [DllImport("c")] public static extern int getpid();
}

public delegate void Callback();

public record Person
{
    [Expect("everything")] public Person() { }
    public string Name { [Expect("everything")] get; [Expect("everything")] init; }
    [Expect("everything")] public override string ToString() => Name;
}

public record struct Empty;

public class OwnAspect
{
    [Before] public void Enter() => Helper.Help();

    private static class Helper
    {
        public static void Help() { }
    }
}

public class DerivedAspect : OwnAspect
{
    public void More() { }
}

public static class Calls
{
    [Expect("everything calls")] public static void Work() { }
    [Expect("everything")] public static void Prepare() { }
    [Expect("everything")] public static void Finish() { }
}

public static class OptOuts
{
    [Expect("everything other fixed")] public static void Plain() { }
    [NoAdvice, Expect("fixed")] public static void All() { }
    [NoAdvice("OTHER"), Expect("everything fixed")] public static void Named() { }
    [NoAdvice("fixed", "other"), Expect("everything")] public static void Lifted() { }
    [NoAdvice] public static int Property => 0;

    [NoAdvice]
    public static class Outer
    {
        public static class Inner
        {
            [Expect("fixed")] public static void Work() { }
        }
    }
}
