using System.Reflection;
using System.Runtime.CompilerServices;
using AdviceWeaver.CompilerServices;

namespace AdviceWeaver;

/// <summary>Sets an aspect's properties from the configuration, and restores those that it no longer mentions.</summary>
internal static class AspectOptions
{
    // By instance, or by class for a static aspect, because several declarations can share either.
    private static readonly ConditionalWeakTable<object, Dictionary<string, Override>> Overrides = new();

    /// <exception cref="ArgumentException">The class has no such option, or the value does not fit it.</exception>
    public static void Validate(AspectSlot slot, ConfiguredAspect settings)
    {
        foreach (var option in settings.Options)
        {
            Convert(slot, Find(slot, option.Key), option.Value);
        }
    }

    /// <summary>For an aspect that is created after the configuration was accepted, where an advised call must not fail.</summary>
    public static void ApplyOrLog(AspectSlot slot, object target)
    {
        try
        {
            Apply(slot, target);
        }
        catch (ArgumentException error)
        {
            AspectLog.Write(AspectLogLevel.Error, AspectLogEvent.SettingIgnored, slot.Rule.Name, $"Ignored an option. {error.Message}", error);
        }
    }

    /// <exception cref="ArgumentException">An option is not valid, or its setter threw. The other options have been set.</exception>
    public static void Apply(AspectSlot slot, object target)
    {
        var wanted = AspectSettings.Current is { } current && current.TryGetValue(slot.Rule.Name, out var settings) ? settings.Options : [];
        if (wanted.Count == 0 && !Overrides.TryGetValue(target, out _))
        {
            return;
        }

        if (!slot.Rule.Switchable || LoadedModules.Slots().Exists(other => !other.Rule.Switchable && other.OptionTarget == target))
        {
            if (wanted.Count > 0)
            {
                SwitchMessages.LogNotSwitchable(slot.Rule.Name, SettingSource.Configuration);
            }

            return;
        }

        var overrides = Overrides.GetValue(target, _ => new(StringComparer.OrdinalIgnoreCase));
        lock (overrides)
        {
            ArgumentException? first = null;
            var ours = overrides.Where(entry => slot.Rule.IsNamed(entry.Value.Aspect)).Select(entry => entry.Key);
            foreach (var name in ours.Union(wanted.Keys, StringComparer.OrdinalIgnoreCase).ToList())
            {
                try
                {
                    Update(slot, target is Type ? null : target, overrides, name, wanted.TryGetValue(name, out var text) ? text : null);
                }
                catch (ArgumentException error)
                {
                    first ??= error;
                }
            }

            if (first is not null)
            {
                throw first;
            }
        }
    }

    private static void Update(AspectSlot slot, object? instance, Dictionary<string, Override> overrides, string name, string? text)
    {
        if (overrides.TryGetValue(name, out var earlier) && earlier.Text == text)
        {
            return;
        }

        var property = Find(slot, name);
        try
        {
            var original = earlier is null ? property.GetValue(instance) : earlier.Original;
            property.SetValue(instance, text is null ? original : Convert(slot, property, text));
            overrides.Remove(name);
            if (text is not null)
            {
                overrides[name] = new Override(slot.Rule.Name, text, original);
            }
        }
        catch (TargetInvocationException error)
        {
            throw new ArgumentException($"The aspect '{slot.Rule.Name}' refused its option {property.Name}: {error.InnerException?.Message}", error.InnerException);
        }
    }

    private static PropertyInfo Find(AspectSlot slot, string name)
    {
        var isStatic = slot.OptionTarget is Type;
        var options = Array.FindAll(
            slot.Type.GetProperties(),
            property => property.GetGetMethod() is not null && property.GetSetMethod()?.IsStatic == isStatic && property.GetIndexParameters().Length == 0);
        return Array.Find(options, property => string.Equals(property.Name, name, StringComparison.OrdinalIgnoreCase))
            ?? throw new ArgumentException(
                $"The aspect '{slot.Rule.Name}' ({slot.Type}) has no option '{name}'. "
                + $"Its public read-write properties are: {(options.Length == 0 ? "none" : string.Join(", ", options.Select(property => property.Name)))}.");
    }

    private static object? Convert(AspectSlot slot, PropertyInfo property, string text)
    {
        try
        {
            return OptionValues.Parse(text, property.PropertyType);
        }
        catch (Exception error) when (error is FormatException or OverflowException or ArgumentException or NotSupportedException)
        {
            // The cause is left out, because its message would quote the value.
            throw new ArgumentException(error is NotSupportedException
                ? $"The option {property.Name} of '{slot.Rule.Name}' is a {property.PropertyType}, which configuration cannot set. Set it in the rules or in code."
                : $"The option {property.Name} of '{slot.Rule.Name}' must be {OptionValues.Describe(property.PropertyType)}.");
        }
    }

    private sealed record Override(string Aspect, string Text, object? Original);
}
