namespace Store;

public class Till
{
    public int Total => 7;

    public static string Currency() => "EUR";

    public virtual int Add(int a, int b)
    {
        Events.Add("add");
        return a + b;
    }

    public void Ring() => Events.Add("ring");

    public void Ring(int times) => Events.Add($"ring{times}");

    public void Scan([AdviceWeaver.Is("string")] object code) => Events.Add("scan");

    public void Woven() => Events.Add("body");

    public void Run(Action body) => body();

    public int Fail(Exception error) => throw error;

    public T Echo<T>(T value) => value;

    public bool TryTake(ref int balance, out int taken)
    {
        (taken, balance) = (balance, 0);
        return true;
    }

    public ReadOnlySpan<char> Skip(ReadOnlySpan<char> text, int count) => text[count..];

    public IEnumerable<int> Lines()
    {
        yield return 1;
    }

    public async Task<int> AddAsync(int a, Task<int> b)
    {
        Events.Add("add");
        return a + await b;
    }

    public async ValueTask PauseAsync(CancellationToken token) => await Task.Delay(Timeout.Infinite, token);

    public Task<SynchronizationContext> ContextAsync() => Task.FromResult(SynchronizationContext.Current);
}

public sealed class ExpressTill : Till
{
    public override int Add(int a, int b) => base.Add(a, b) + 100;
}

public sealed class Drawer
{
    public void Keep() => Events.Add("plain");
}

public sealed class Drawer<T>
{
    public T Keep(T value) => value;
}

public struct Coin
{
    public int Flips { get; private set; }

    public void Flip() => Flips++;
}
