using System.Collections;
using System.Globalization;

namespace Probes;

/// <summary>Writes values as the scripts do: with no spaces, and without running any advised code.</summary>
public static class Show
{
    public static string Name(JoinPoint method) => method.Name.StartsWith('.') ? method.Name[1..] : method.Name[(method.Name.LastIndexOf('.') + 1)..];

    public static string Call(JoinPoint method, object?[] arguments) => $"{Name(method)}({string.Join(',', arguments.Select(Boxed))})";

    public static string Value<T>(T value) where T : allows ref struct => Boxed(AdviceWeaver.CompilerServices.Arguments.Box(value));

    private static string Boxed(object? value) => value switch
    {
        null or NoResult => "_",
        UnavailableValue => "?",
        string text => text,
        bool flag => flag ? "true" : "false",
        nint address => address == 0 ? "_" : "ptr",
        IConvertible simple => simple.ToString(CultureInfo.InvariantCulture),
        Array items => $"[{string.Join(';', items.Cast<object?>().Select(Boxed))}]",
        IEnumerable or IEnumerator => "seq",
        _ when value.GetType().GetInterfaces().Any(contract => contract.Name.StartsWith("IAsyncEnumera")) => "seq",
        Delegate => "fn",
        _ => "obj",
    };
}
