namespace AdviceWeaver.Weaving.Diagnostics;

/// <summary>Collects what the stages report, so that one build shows every mistake, and each only once.</summary>
internal sealed class DiagnosticBag
{
    private readonly List<Diagnostic> items = [];
    private readonly HashSet<Diagnostic> seen = [];

    public IReadOnlyList<Diagnostic> Items => items;

    public bool HasErrors { get; private set; }

    public void Add(Diagnostic diagnostic)
    {
        if (seen.Add(diagnostic))
        {
            items.Add(diagnostic);
            HasErrors |= diagnostic.Severity == Severity.Error;
        }
    }
}
