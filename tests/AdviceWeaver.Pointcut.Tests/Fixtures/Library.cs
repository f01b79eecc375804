namespace Lib;

[AttributeUsage(AttributeTargets.Method | AttributeTargets.Constructor)]
public sealed class ExpectAttribute(string rules) : Attribute
{
    public string Rules => rules;
}

public sealed class SecureAttribute : Attribute;

public interface IHandler<T>
{
    void Handle(T message);
}

public interface IUrgentHandler<T> : IHandler<T>;

public abstract class Store<TKey, TValue>
{
    public abstract TValue Load(TKey key);

    public virtual void Put(TKey key, TValue value) { }

    public virtual void Put(string key) { }

    public virtual TOther Map<TOther>(TValue value) => default;
}

public abstract class NamedStore<TValue> : Store<string, TValue>;

public static class Quiet
{
    [Before] public static void Enter() { }
}

[Aspect(Inherited = true, Name = "handed-down")]
public sealed class HandedDownAttribute(string label = "") : Attribute
{
    [Before] public void Enter() => Log.Add($"handed-down/{label}");
}

public interface IJob
{
    [HandedDown("job")] void Run();

    void Describe();
}
