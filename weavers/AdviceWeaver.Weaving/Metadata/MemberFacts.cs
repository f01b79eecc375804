using Mono.Cecil;

namespace AdviceWeaver.Weaving.Metadata;

/// <summary>How an argument is passed. The values equal those of the run-time library's enum.</summary>
internal enum Passing
{
    Value,
    Ref,
    Out,

    /// <summary><c>in</c> or <c>ref readonly</c>.</summary>
    In,
}

/// <summary>What compilers record about members in flags and attributes.</summary>
internal static class MemberFacts
{
    public const string CompilerServices = "System.Runtime.CompilerServices";

    public static Passing Passing(this ParameterDefinition parameter)
    {
        if (!parameter.ParameterType.Unmodified().IsByReference)
        {
            return Metadata.Passing.Value;
        }

        if (parameter.IsOut && !parameter.IsIn)
        {
            return Metadata.Passing.Out;
        }

        return parameter.IsMarkedReadOnly() || parameter.HasAttribute(CompilerServices, "RequiresLocationAttribute")
            ? Metadata.Passing.In
            : Metadata.Passing.Ref;
    }

    public static bool IsMarkedReadOnly(this ICustomAttributeProvider member) => member.HasAttribute(CompilerServices, "IsReadOnlyAttribute");

    public static bool HasAttribute(this ICustomAttributeProvider member, string space, string name) => member.FindAttribute(space, name) is not null;

    public static CustomAttribute? FindAttribute(this ICustomAttributeProvider member, string space, string name) =>
        member.HasCustomAttributes ? member.CustomAttributes.FirstOrDefault(attribute => attribute.AttributeType.Is(space, name)) : null;

    /// <summary>The value of a named argument, or null if the attribute does not set it.</summary>
    public static object? Named(this CustomAttribute attribute, string name) =>
        attribute.Properties.Concat(attribute.Fields).Where(named => named.Name == name).Select(named => named.Argument.Value).FirstOrDefault();
}
