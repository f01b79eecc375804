using AdviceWeaver.Weaving.Configuration.Patterns;
using AdviceWeaver.Weaving.Diagnostics;
using AdviceWeaver.Weaving.Matching.Candidates;

namespace AdviceWeaver.Weaving.Matching.Selectors;

/// <summary>Words the warning for a pointcut that selects nothing, around the method that came closest.</summary>
internal static class NearMiss
{
    /// <summary>Spelling is compared for this many names at most, so that a mistake in a huge assembly is still reported quickly.</summary>
    private const int MostNames = 20_000;

    /// <param name="selector">The pointcut.</param>
    /// <param name="owner">What holds it: "the rule 'audit'".</param>
    /// <param name="context">The assembly.</param>
    /// <param name="leftOut">Why the rule drops a method that the pointcut takes.</param>
    public static Diagnostic Report(Selector selector, string owner, MatchContext context, Func<Candidate, string?> leftOut)
    {
        var (miss, fix) = Describe(selector, context, leftOut);
        return Catalogue.NothingSelected.At(selector.Pointcut.Location, $"A pointcut of {owner} selects no method. {miss}", fix);
    }

    /// <summary>The name that needs the fewest edits to fit one of the pattern's items.</summary>
    public static string? NearestName(Pattern pattern, IEnumerable<string> names) => names
        .Distinct()
        .Take(MostNames)
        .Select(name => (Name: name, Distance: pattern.Names.DefaultIfEmpty(pattern.Text).Take(8).Min(item => Distance(item, name))))
        .OrderBy(entry => entry.Distance)
        .Select(entry => entry.Name)
        .FirstOrDefault();

    private static (string Miss, string Fix) Describe(Selector selector, MatchContext context, Func<Candidate, string?> leftOut)
    {
        const string Fix = "Correct the pointcut, or remove it.";
        var types = context.Index.Types.Where(type => !type.IsPlumbing).ToList();
        if (selector.Pointcut.Types is { } pattern && !types.Any(type => pattern.IsMatch(type.Name)))
        {
            var nearest = NearestName(pattern, types.Select(type => type.Name));
            return !selector.Pointcut.IncludeOverrides && pattern.ExactNames.Select(name => context.Types.Find(name)).FirstOrDefault(type => type is not null) is { } foreign
                && foreign.Module != context.Index.Module
                ? ($"{TypeCandidate.NameOf(foreign)} is in {foreign.Module.Assembly.Name.Name}, and a build weaves only its own assembly.",
                    "Move the rule to that project, or use Inherits or IncludeOverrides=\"true\" to reach this one's subclasses.")
                : ($"No type matches Types=\"{pattern.Text}\"{(nearest is null ? "" : $"; the nearest is {nearest}")}.", $"Types go by their full names, and case counts. {Fix}");
        }

        if (Closest(selector, types) is not { } method)
        {
            return ("The assembly has no method that a pointcut could select.", Fix);
        }

        var abstractHint = method.Method.IsAbstract ? "To select its overrides and implementations, add IncludeOverrides=\"true\"." : Fix;
        return selector.Objection(method) is { } objection ? ($"The nearest miss is {method.Signature}: {objection}.", Fix)
            : !method.Method.HasBody ? ($"The nearest miss is {method.Signature}: it has no body.", abstractHint)
            : ($"The nearest miss is {method.Signature}: {leftOut(method) ?? "it is left out"}.", Fix);
    }

    private static Candidate? Closest(Selector selector, List<TypeCandidate> types)
    {
        var covered = types.Where(type => selector.Covers(type) && type.Methods.Count > 0).ToList();
        var scored = (covered.Count > 0 ? covered : types)
            .SelectMany(type => type.Methods)
            .Where(method => !method.IsPlumbing)
            .Select(method => (Method: method, Failures: selector.Tests.Sum(criterion => criterion.Admits(method) ? 0 : Weight(criterion))))
            .ToList();
        var fewest = scored.Count == 0 ? 0 : scored.Min(entry => entry.Failures);
        var best = scored.Where(entry => entry.Failures == fewest).Select(entry => entry.Method).ToList();
        var name = selector.Pointcut.Methods is { } pattern ? NearestName(pattern, best.Select(method => method.OwnerName ?? method.Name)) : null;
        return best.FirstOrDefault(method => name is null || (method.OwnerName ?? method.Name) == name);
    }

    /// <summary>A method with the right name but the wrong visibility and kind is nearer than one with only the wrong name.</summary>
    private static int Weight(Criterion criterion) => criterion.AdmitsType is not null ? 100 : criterion.Setting.StartsWith("Methods=", StringComparison.Ordinal) ? 10 : 1;

    private static int Distance(string item, string name)
    {
        var literal = item.Trim('*', '/', '^', '$');
        var whole = Spelling.Distance(literal, name);
        if (literal.Length >= name.Length)
        {
            return whole;
        }

        // The user may have left out the namespace, or meant only the start of the name.
        var tail = Spelling.Distance(literal, name.Substring(name.Length - literal.Length));
        var head = item.EndsWith("*", StringComparison.Ordinal) ? Spelling.Distance(literal, name.Substring(0, literal.Length)) : whole;
        return Math.Min(whole, Math.Min(head, tail + 1));
    }
}
