using System.ComponentModel;
using System.Reflection;
using System.Text.Json;

public interface IPage
{
    string Render();
}

public abstract class Entity<TKey>
{
    public TKey Id { get; set; }

    public virtual string Label => "";

    public abstract void Save();
}

public class Customer : Entity<int>, IPage
{
    public const int Limit = 3;
    private readonly string secret = "";

    public override string Label => secret;

    public string this[int index] => "";

    public string Note { get; set; }

    public override void Save() { }

    public void Save(bool force) { }

    public string Render() => "";

    public T Map<T>(T value) => value;

    private class Cache<T>
    {
        private void Flush() { }
    }
}

public class Supplier : Entity<Guid>
{
    public override void Save() { }
}

public enum Colour { Red }

public sealed class ShapesAttribute : Attribute
{
    public Colour[] Colours;

    public ShapesAttribute(string text) => Made = $"string {text}";

    public ShapesAttribute(int number) => Made = $"int {number}";

    public ShapesAttribute(Type type, Small small, object boxed, double ratio = 0.5, params long[] rest) => Made = $"{type.Name} {small} {boxed.GetType().Name} {ratio * 2} {rest.Length}";

    [Flags] public enum Small : byte { A = 1, B = 2 }

    public string Made { get; }

    public AttributeTargets Targets { get; set; }
}

public static class Reader
{
    public static string Seen;

    [Before] public static void Enter(JoinPoint method) => Seen = string.Join("; ", method.Annotations.Select(annotation => $"{annotation.Name} {annotation.Member.Name}"));
}

public static class Described
{
    public static string Seen;

    [Before] public static void Enter([Annotation] DescriptionAttribute description) => Seen = description.Description;
}

public static class Routes
{
    public static string Seen;

    [Before] public static void Enter([Annotation("web:route")] Annotation route, [Annotation("absent")] Annotation? absent) => Seen = route["path"] + absent;
}

public static class Cases
{
    public static string OnType() => Of(typeof(Entity<>)) + " | " + Of(typeof(Customer)) + " | " + Of(typeof(Supplier));
    public static string OnOverride() => Of(typeof(Customer).GetMethod("Save", [])) + " | " + Of(typeof(Customer).GetMethod("Save", [typeof(bool)]));
    public static string OnImplementation() => Of(typeof(Customer).GetMethod("Render"));
    public static string OnInheritedProperty() => Of(typeof(Customer).GetProperty("Id")) + " | " + Of(typeof(Supplier).GetProperty("Id"));
    public static string OnOverridingProperty() => Of(typeof(Customer).GetProperty("Label"));
    public static string OnGenericMethod() => Of(typeof(Customer).GetMethod("Map").MakeGenericMethod(typeof(int)));
    public static string Listed() => string.Join(", ", WovenCatalog.Annotations("odd").Select(found => $"{found.Type.Name}.{found.Member.Name} {found.Member.MemberType}"));
    public static string ListedWithInherited() => string.Join(", ", WovenCatalog.Annotations("web:route").Select(found => $"{found.Type.Name}.{found.Member.Name} {found.IsInherited}"));
    public static string UsableMember() => $"{((PropertyInfo)WovenCatalog.Annotations("db:column").Single(found => found.Type == typeof(Customer) && found.Member.Name == "Id").Member).GetValue(new Customer { Id = 4 })}";
    public static string Typed() => WovenCatalog.FindAnnotation(typeof(Customer), "db:table") is var table ? $"{table.Namespace} {table.Get<int>("version") + 1} {table.Get("missing", DayOfWeek.Monday)}" : "";
    public static string Defined() => WovenCatalog.FindAnnotation(typeof(Customer).GetMethod("Render"), "web:route").Definition is var route
        ? $"{route.Description} {route.Targets} {route.Keys[0].IsRequired} {string.Join("|", route.Keys[1].AllowedValues)} {route.Keys[1].DefaultValue}" : "";

    public static string InAdvice()
    {
        _ = new Customer().Label;
        return Reader.Seen;
    }

    public static string Selected() => string.Join(", ", WovenCatalog.MethodsWithAspect("ROUTES").Select(point => point.Signature));
    public static string Carried() => string.Join(", ", WovenCatalog.AspectsOf(typeof(Customer).GetMethod("Save", []))) + " | " + WovenCatalog.AspectsOf(typeof(Cases).GetMethod("Carried")).Count;
    public static string Aspects() => string.Join(", ", WovenCatalog.Aspects.Select(aspect => $"{aspect} {aspect.Kind} {aspect.IsSwitchable}"));

    public static string Allocation()
    {
        var customer = new Customer();
        return $"{Enumerable.Range(0, 50).Min(_ => Allocated(customer.Save))} {Routes.Seen}";
    }

    public static string Serialized() => JsonSerializer.Serialize(new Customer { Note = "n" });

    public static string Arguments() => string.Join(" | ", new MemberInfo[] { typeof(Customer), typeof(Supplier), typeof(Colour) }
        .Select(member => member.GetCustomAttribute<ShapesAttribute>())
        .Select(shapes => $"{shapes.Made} {shapes.Targets} {shapes.Colours?.Length}".Trim()));

    public static string AddedInAdvice()
    {
        new Customer().Save(true);
        return Described.Seen;
    }

    private static long Allocated(Action work)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static string Of(MemberInfo member) => string.Join("; ", WovenCatalog.AnnotationsOf(member).Select(annotation =>
        $"{annotation.Name}{(annotation.IsInherited ? "^" : "")}({string.Join(" ", annotation.Values.OrderBy(value => value.Key).Select(value => $"{value.Key}={value.Value}"))})"));
}
