using Lib;

namespace Names
{
    public class Cart
    {
        [Expect("exact wildcard one-char regex regex-comma dots union")] public void Add() { }
        [Expect("exact wildcard one-char regex regex-comma dots union")] public void Add(int count) { }
        [Expect("wildcard regex dots rule-except")] public void AddAll() { }
        [Expect("regex-case dots")] public void address() { }
        [Expect("exact dots except-except")] public void Clear() { }
        [Expect("dots non-ascii")] public void Größe() { }

        public class Line
        {
            [Expect("dots nested union")] public void Add() { }
        }
    }

    public class Box<T>
    {
        [Expect("dots generic")] public void Put(T item) { }

        public class Lid<TColour>
        {
            [Expect("dots nested-generic metadata-spelling csharp-spelling")] public void Open() { }
        }
    }

    file class Hidden
    {
        [Expect("dots file-local")] public void Work() { }
    }
}

namespace Access
{
    public interface IDoor<T>
    {
        void Open(T key);

        int Width { get; }
    }

    internal class Door : IDoor<List<int>>
    {
        [Expect("default instance")] public void Public() { }
        [Expect("default static class")] public static void Shared() { }
        [Expect("protected")] protected void Protected() { }
        [Expect("internal two-visibilities")] internal void Internal() { }
        [Expect("private two-visibilities")] private void Private() { }
        [Expect("protected internal two-visibilities")] protected internal void Either() { }
        [Expect("protected private two-visibilities")] private protected void Both() { }
        [Expect("default instance explicit")] void IDoor<List<int>>.Open(List<int> key) { }
        int IDoor<List<int>>.Width { [Expect("explicit")] get => 0; }
    }
}

namespace Kinds
{
    public class Gauge
    {
        [Expect("constructor constructor-name")] public Gauge() { }
        [Expect("constructor")] static Gauge() { }
        public int Size { [Expect("getter property-name")] get; [Expect("setter property-name accessor-name")] set; }
        public int Fixed { [Expect("getter")] get; [Expect("setter")] init; }
        public int this[int index] { [Expect("getter")] get => index; }
        public event Action Moved { [Expect("event event-name")] add { } [Expect("event event-name")] remove { } }
        [method: Expect("event")] public event Action Reset;
        [Expect("operator")] public static Gauge operator +(Gauge left, Gauge right) => left;
        [Expect("operator")] public static implicit operator int(Gauge gauge) => 0;
        [Expect("method")] public void op_LooksLikeOne() => Reset();
        [Expect("method")] public int get_LooksLikeOne() => 0;
    }

    public static class Extensions
    {
        extension(Gauge gauge)
        {
            [Expect("method receiver")] public void Tap(string reason) { }
            public int Half { [Expect("getter extension-property receiver")] get => 0; }
            [Expect("operator receiver")] public static Gauge operator -(Gauge left, Gauge right) => left;
        }
    }
}

namespace Signatures
{
    public class Api
    {
        [Expect("no-parameters returns-void synchronous")] public void None() { }
        [Expect("one-string string-first synchronous returns-array")] public int[] One(string text) => null;
        [Expect("string-first string-int out-int synchronous")] public bool Parse(string text, out int value) => (value = 0) == 0;
        [Expect("string-first string-int returns-task async")] public Task Two(string text, int count) => null;
        [Expect("token-last returns-task returns-task-of-int async")] public async Task<int> Token(CancellationToken token) => 0;
        [Expect("token-last string-first async")] public ValueTask Tokens(string text, int count, CancellationToken token) => default;
        [Expect("no-parameters returns-void async")] public async void Forget() { }
        [Expect("no-parameters async")] public async IAsyncEnumerable<int> Stream() { yield break; }
        [Expect("map synchronous returns-void")] public void Map(Dictionary<string, List<int>> map) { }
        [Expect("no-parameters synchronous")] public Task[] Tasks() => null;
    }
}

namespace Marks
{
    public class Open
    {
        [Secure, Expect("attribute attribute-suffix")] public void Marked() { }
        [Expect("not-attribute")] public void Plain() { }
        [Secure] public int Pin { [Expect("attribute")] get => 0; }
    }

    [Secure]
    public class Vault
    {
        [Expect("attribute attribute-suffix")] public void Inside() { }
    }
}
