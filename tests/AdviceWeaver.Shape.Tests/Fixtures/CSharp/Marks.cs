global using System.Collections;
global using System.Diagnostics.CodeAnalysis;
global using System.Runtime.CompilerServices;
global using System.Runtime.InteropServices;

namespace Shapes;

/// <summary>Marks a class whose <c>Run</c> exercises one shape. The matrix's <c>Script</c> and <c>Kind</c> explain the arguments.</summary>
public sealed class ShapeAttribute(string script, string kind = "Plain") : Attribute
{
    public string Script => script;

    public string Kind => kind;

    /// <summary>What happens if a filter says no to every call.</summary>
    public string? Skipped { get; set; }
}

/// <summary>Marks a method to advise.</summary>
public sealed class HereAttribute : Attribute;
