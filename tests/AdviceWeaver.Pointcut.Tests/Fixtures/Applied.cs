using Lib;

[AttributeUsage(AttributeTargets.All, AllowMultiple = true)]
public sealed class CountAttribute(string label, DayOfWeek day = DayOfWeek.Sunday) : Attribute
{
    private int calls;

    public int Step { get; set; } = 1;

    [Before] public void Enter(JoinPoint method) => Log.Add($"{label}/{day}/{method.Name}/{calls += Step}");
}

[Count("type")]
public class Till
{
    [Count("property", Step = 10)] public int Total { get; set; }

    [Count("method", DayOfWeek.Friday)] public void Open() { }

    public void Close() { }

    [NoAdvice] public void Quiet() { }
}

public class Backup : IJob
{
    public void Run() { }

    public void Describe() { }
}

public class Channel
{
    public string Name { get; set; }

    private int calls;

    [Before] public void Enter(JoinPoint method) => Log.Add($"{Name}/{method.Name}/{++calls}");
}

public class Cart
{
    public void Add() { }

    public void Remove() { }

    public void Pay() { }

    public void Clear() { }
}

public class Order
{
    public void Ship() { }
}

public static class Cases
{
    public static string PerMethod()
    {
        var till = new Till();
        till.Open();
        till.Open();
        till.Close();
        till.Quiet();
        till.Total++;
        return Events();
    }

    public static string FromAnotherAssembly()
    {
        new Backup().Run();
        new Backup().Describe();
        return Events();
    }

    public static string Layers()
    {
        var cart = new Cart();
        cart.Add();
        cart.Remove();
        cart.Pay();
        cart.Clear();
        new Order().Ship();
        AspectSwitch.For("Channel").Methods("Order.Ship").Enable();
        new Order().Ship();
        return Events();
    }

    private static string Events() => string.Join(" ", Log.Take());
}
