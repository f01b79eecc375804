namespace Shapes;

[Shape("call:M(2) made pass:M(2){ yield 2 yield 1 }=seq pass:M(2){ yield 2 yield 1 }=seq", "Iterator", Skipped = "made skip skip")]
public static class IteratorReadTwice
{
    [Here] static IEnumerable<int> M(int n) { for (; n > 0; n--) { Log.Add("yield"); yield return n; } }
    public static void Run() { var items = M(2); Log.Add("made"); foreach (var n in items) Log.Add(n); foreach (var n in items) Log.Add(n); }
}

[Shape("call:M() call:M()", "Iterator")]
public static class IteratorNeverRead
{
    [Here] static IEnumerable<int> M() { Log.Add("unreachable"); yield break; }
    public static void Run() { M(); M().GetEnumerator().Dispose(); }
}

[Shape("call:M() pass:M(){ cleanup }=seq got:1", "Iterator")]
public static class IteratorDisposedEarly
{
    [Here] static IEnumerable<int> M() { try { yield return 1; yield return 2; } finally { Log.Add("cleanup"); } }
    public static int Run() => M().First();
}

[Shape("call:M() pass:M(){ 1 }!IOException caught:IOException", "Iterator")]
public static class IteratorThatThrows
{
    [Here] static IEnumerable<int> M() { yield return 1; throw new IOException(); }
    public static void Run() { foreach (var n in M()) Log.Add(n); }
}

[Shape("call:M() pass:M(){ }!IOException caught:IOException", "Iterator")]
public static class IteratorThatThrowsOnDisposal
{
    [Here] static IEnumerable<int> M() { try { yield return 1; } finally { throw new IOException(); } }
    public static int Run() => M().First();
}

[Shape("call:M() pass:M(){ }=seq got:false", "Iterator")]
public static class IteratorReadPastItsEnd
{
    [Here] static IEnumerator<int> M() { yield break; }
    public static bool Run() { var items = M(); var moved = items.MoveNext() | items.MoveNext(); items.Dispose(); items.Dispose(); return moved | items.MoveNext(); }
}

[Shape("call:A() pass:A(){ a }=seq call:B() pass:B(){ b }=seq", "Iterator", Skipped = "skip skip")]
public static class UntypedIterators
{
    [Here] static IEnumerable A() { yield return "a"; }
    [Here] static IEnumerator B() { yield return "b"; }
    public static void Run() { foreach (var item in A()) Log.Add(item); for (var items = B(); items.MoveNext();) Log.Add(items.Current); }
}

[Shape("call:GetEnumerator() pass:GetEnumerator(){ x }=seq call:get_Items() pass:get_Items(){ x }=seq", "Iterator")]
public static class IteratorMembersOfAGenericStruct
{
    struct One<T>(T item) : IEnumerable<T>
    {
        public IEnumerable<T> Items { [Here] get { yield return item; } }
        [Here] IEnumerator<T> IEnumerable<T>.GetEnumerator() { yield return item; }
        IEnumerator IEnumerable.GetEnumerator() => throw new NotSupportedException();
    }

    public static void Run() { var one = new One<string>("x"); foreach (var item in one) Log.Add(item); foreach (object item in (IEnumerable<object>)one.Items) Log.Add(item); }
}

[Shape("call:M(1) pass:M(1){ call:M(0) pass:M(0){ 0 }=seq 1 }=seq", "Iterator")]
public static class RecursiveIterator
{
    [Here] static IEnumerable<int> M(int n) { if (n > 0) foreach (var inner in M(n - 1)) yield return inner; yield return n; }
    public static void Run() { foreach (var n in M(1)) Log.Add(n); }
}

[Shape("call:M(a) made pass:M(a){ a a }=seq pass:M(a){ a a }=seq", "AsyncIterator", Skipped = "made skip skip")]
public static class AsyncIteratorReadTwice
{
    [Here] static async IAsyncEnumerable<T> M<T>(T item) { yield return item; await Task.Yield(); yield return item; await Task.Yield(); }
    public static async Task Run() { var items = M("a"); Log.Add("made"); await foreach (var item in items) Log.Add(item); await foreach (var item in items) Log.Add(item); }
}

[Shape("call:M() pass:M(){ cleanup }=seq after", "AsyncIterator")]
public static class AsyncIteratorDisposedEarly
{
    [Here] static async IAsyncEnumerable<int> M() { try { yield return 1; yield return 2; } finally { await Task.Yield(); Log.Add("cleanup"); } }
    public static async Task Run() { await foreach (var n in M()) break; Log.Add("after"); }
}

[Shape("call:M() pass:M(){ 1 }!IOException caught:IOException", "AsyncIterator")]
public static class AsyncIteratorThatThrows
{
    [Here] static async IAsyncEnumerable<int> M() { yield return 1; await Task.Yield(); throw new IOException(); }
    public static async Task Run() { await foreach (var n in M()) Log.Add(n); }
}

[Shape("call:M(obj) pass:M(obj){ 1 }!OperationCanceledException caught:OperationCanceledException", "AsyncIterator")]
public static class AsyncIteratorWithCancellation
{
    [Here] static async IAsyncEnumerable<int> M([EnumeratorCancellation] CancellationToken token = default) { yield return 1; await Task.Yield(); token.ThrowIfCancellationRequested(); yield return 2; }
    public static async Task Run() { using var source = new CancellationTokenSource(); await foreach (var n in M().WithCancellation(source.Token)) { Log.Add(n); source.Cancel(); } }
}

[Shape("call:GetAsyncEnumerator() pass:GetAsyncEnumerator(){ 1 }=seq call:GetAsyncEnumerator()", "AsyncIterator", Skipped = "skip")]
public class AsyncEnumerator
{
    [Here] public async IAsyncEnumerator<int> GetAsyncEnumerator() { await Task.Yield(); yield return 1; }
    public static async Task Run() { await foreach (var n in new AsyncEnumerator()) Log.Add(n); await new AsyncEnumerator().GetAsyncEnumerator().DisposeAsync(); }
}
