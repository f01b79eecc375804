using Lib;

public class Members
{
    [Tag("constructor"), Expect("constructor")] public Members() { }
    [Tag("first"), Tag("second"), Expect("first second")] private void Twice() { }
    [Tag("property")] public int Size { [Expect("property")] get; [Tag("setter"), Expect("property setter")] private set; }
    [Tag("event")] public event Action Moved { [Expect("event")] add { } [Expect("event")] remove { } }
    [Tag("async"), Expect("async")] public async Task Wait() => await Task.Yield();
}

public static class Extensions
{
    extension(Members members)
    {
        [Tag("extension"), Expect("extension")] public void Tap() { }
        [Tag("extension-property")] public int Half { [Expect("extension-property")] get => 0; }
    }
}

[Tag("type")]
public class Marked
{
    [Expect("type")] public virtual void Public() { }
    [Expect("type")] public static void Shared() { }
    [NoAdvice] public void OptedOut() { }
    [NoAdvice("Tag")] public void OptedOutByName() { }
    internal void Internal() { }
    public int Size { get; set; }

    public class Nested
    {
        public void Work() { }
    }
}

public class BelowMarked : Marked
{
    public override void Public() { }
}

[Role("base-type")]
public abstract class Controller
{
    [Role("abstract")] public abstract void Act();
    [Role("abstract-property")] public abstract int Size { get; }
}

public class Orders : Controller
{
    [Expect("base-type abstract")] public override void Act() { }
    [Expect("base-type")] public void Added() { }
    public override int Size { [Expect("abstract-property")] get => 0; }
}

[Role("own-type")]
public class Refunds : Orders
{
    [Role("own"), Expect("base-type own-type abstract own")] public override void Act() { }
}

[Role("interface")]
public interface IStore<T>
{
    void Put(T item);
}

public class Store : IStore<int>
{
    [Expect("interface")] void IStore<int>.Put(int item) { }
    public void Other() { }
}

public class Job : IJob
{
    [Expect("job")] public virtual void Run() { }
    public void Describe() { }
}

public class NightJob : Job
{
    [HandedDown("nearer"), Expect("nearer")] public override void Run() { }
}

public class LateJob : NightJob
{
    [Expect("nearer")] public override void Run() { }
}

