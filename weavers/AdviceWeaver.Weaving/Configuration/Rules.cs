using AdviceWeaver.Weaving.Diagnostics;

namespace AdviceWeaver.Weaving.Configuration;

/// <summary>What to do with a selected method that cannot take the advice.</summary>
internal enum OnUnsupported
{
    Error,
    Warn,
    Skip,
}

internal enum AdviceKind
{
    Before,
    Around,
    After,
    AfterThrowing,
    Finally,
}

/// <summary>How many instances an aspect has. The values equal those of the run-time library's enum.</summary>
internal enum AspectLifetime
{
    Declaration,
    Method,
    Instance,
}

/// <summary>
/// One declaration that weaves code: an XML element, or an attribute in the source. Rules are compared by identity.
/// A setting is null where the user left it out.
/// </summary>
internal abstract class Rule
{
    public required SourceLocation Location { get; init; }

    public string? Name { get; init; }

    public bool? Enabled { get; init; }

    public bool? Switchable { get; init; }

    public int? Order { get; init; }

    public OnUnsupported OnUnsupported { get; init; }
}

/// <summary><c>&lt;Aspect&gt;</c>, or an aspect applied as an attribute.</summary>
internal sealed class AspectRule : Rule
{
    public string? TypeName { get; init; }

    public AspectLifetime? Lifetime { get; init; }

    public IReadOnlyList<AdviceCall> Calls { get; init; } = [];

    public IReadOnlyList<OptionSetting> Options { get; init; } = [];
}

/// <summary><c>&lt;Hookable&gt;</c>: prepares methods for advice that is attached at run time.</summary>
internal sealed class HookableRule : Rule;

/// <summary><c>&lt;Before Call="…"&gt;</c> and its siblings.</summary>
internal sealed record AdviceCall(AdviceKind Kind, string Method, bool? Filter, bool AtCall, SourceLocation Location);

/// <summary><c>&lt;Option&gt;</c>, with its value still as text.</summary>
internal sealed record OptionSetting(string Name, string Value, SourceLocation Location);
