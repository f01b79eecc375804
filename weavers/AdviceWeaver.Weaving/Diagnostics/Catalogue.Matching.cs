namespace AdviceWeaver.Weaving.Diagnostics;

internal static partial class Catalogue
{
    public static readonly DiagnosticKind UnknownAspectType = new(100, Severity.Error, "An aspect's type was not found");

    public static readonly DiagnosticKind NothingSelected = new(101, Severity.Warning, "A pointcut selects nothing");

    public static readonly DiagnosticKind SlowRegex = new(102, Severity.Error, "A regex takes too long");

    public static readonly DiagnosticKind NoBaseline = new(103, Severity.Error, "Age is used without a baseline");

    public static readonly DiagnosticKind InvalidBaseline = new(104, Severity.Error, "The baseline cannot be read");

    public static readonly DiagnosticKind CannotOverride = new(105, Severity.Error, "An inherited method cannot be advised on a subclass");

    public static readonly DiagnosticKind IdleAttribute = new(106, Severity.Error, "An aspect attribute applies to nothing");

    public static readonly DiagnosticKind IdleSettings = new(107, Severity.Warning, "A <For> covers none of its rule's methods");

    public static readonly DiagnosticKind MisspeltOptOut = new(108, Severity.Warning, "[NoAdvice] seems to misspell a name");
}
