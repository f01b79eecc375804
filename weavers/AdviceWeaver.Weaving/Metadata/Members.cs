using Mono.Cecil;

namespace AdviceWeaver.Weaving.Metadata;

/// <summary>Picks members that the weaver knows to exist.</summary>
internal static class Members
{
    /// <summary>The public method with this name and, if given, this many parameters.</summary>
    public static MethodDefinition Method(this TypeDefinition type, string name, int? parameters = null)
    {
        foreach (var method in type.Methods)
        {
            if (method.Name == name && method.IsPublic && (parameters is null || method.Parameters.Count == parameters))
            {
                return method;
            }
        }

        throw new InvalidOperationException($"{type.FullName} has no method {name}.");
    }
}
