using System.Globalization;
using Mono.Cecil;

namespace AdviceWeaver.Weaving.Metadata;

/// <summary>Reads the text of a rule file as a constant, in the same way under every culture.</summary>
internal static class Constants
{
    /// <summary>A string, a primitive or an enum's underlying value. Null if the text is not a value of the type.</summary>
    public static object? Parse(string text, TypeReference type)
    {
        if (type.TryResolve() is { IsEnum: true } definition)
        {
            return ParseEnum(text, definition);
        }

        var code = type.Namespace == "System" && Enum.TryParse<TypeCode>(type.Name, out var known) ? known : TypeCode.Object;
        try
        {
            return code switch
            {
                TypeCode.String => text,

                // The default style would read 1,5 as 15.
                TypeCode.Single => float.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture),
                TypeCode.Double => double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture),
                >= TypeCode.Boolean and <= TypeCode.UInt64 => Convert.ChangeType(text, code, CultureInfo.InvariantCulture),
                _ => null,
            };
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            return null;
        }
    }

    private static object? ParseEnum(string text, TypeDefinition type)
    {
        var members = type.Fields.Where(field => field.HasConstant).ToList();
        var values = text.Split(',', '|')
            .Select(word => word.Trim())
            .Select(word => (members.Find(field => field.Name == word) ?? members.Find(field => field.Name.Equals(word, StringComparison.OrdinalIgnoreCase)))?.Constant)
            .ToList();
        if (values.Contains(null) || (values.Count > 1 && !type.HasAttribute("System", "FlagsAttribute")))
        {
            return null;
        }

        return values[0] is ulong
            ? values.Aggregate(0UL, (union, value) => union | (ulong)value!)
            : Convert.ChangeType(values.Aggregate(0L, (union, value) => union | Convert.ToInt64(value, CultureInfo.InvariantCulture)), values[0]!.GetType(), CultureInfo.InvariantCulture);
    }
}
