using Lib;

namespace App;

public class Orders : NamedStore<List<int>>
{
    [Expect("inherits-class override")] public override List<int> Load(string key) => null;
    [Expect("inherits-class override overrides-of-generic")] public override void Put(string key, List<int> value) { }
    [Expect("inherits-class override")] public override void Put(string key) { }
    [Expect("inherits-class override")] public override T Map<T>(List<int> value) => default;
    [Expect("inherits-class introduced")] public virtual void Put(string key, List<long> other) { }
}

public class Mailer : IUrgentHandler<string>, IHandler<int>, IDisposable
{
    [Expect("inherits-interface inherits-framework override implementations")] public void Handle(string message) { }
    [Expect("inherits-interface inherits-framework override implementations")] void IHandler<int>.Handle(int message) { }
    [Expect("inherits-interface inherits-framework introduced")] public virtual void Handle(int notTheImplementation) { }
    [Expect("inherits-interface inherits-framework override")] public void Dispose() { }
}

// The base class knows nothing of the interface that its method comes to implement.
public class Worker
{
    [Expect("override implementations")] public void Handle(Guid message) { }
}

public class QueueWorker : Worker, IHandler<Guid>;

public class Animal
{
    [Secure, Expect("inherits-self introduced overrides-of-base marked-above named named-narrowed named-union")] public virtual void Speak() { }
    [Expect("inherits-self introduced named-except")] public virtual Animal Clone() => this;
    [Expect("named-union")] private void Breathe() { }
}

public class Dog : Animal
{
    [Expect("inherits-self override overrides-of-base marked-above overrides-only named named-narrowed named-union")] public override void Speak() { }
    [Expect("inherits-self override overrides-only named-except")] public override Dog Clone() => this;
    [Expect("inherits-self override named named-union")] public override string ToString() => "";
}

public class Puppy : Dog
{
    [Expect("inherits-self override overrides-of-base marked-above overrides-only named-except")] public override void Speak() { }
}

public class Mime : Animal
{
    [Expect("inherits-self introduced named-except")] public new virtual void Speak() { }
}

public class QuietMime : Mime
{
    [Expect("inherits-self override named-except")] public override void Speak() { }
}

public interface IShape
{
    static abstract IShape Create();

    [Expect("introduced")] int Sides() => 0;
}

public struct Square : IShape
{
    [Expect("override")] public static IShape Create() => new Square();
}
