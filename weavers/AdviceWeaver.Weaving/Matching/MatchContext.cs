using AdviceWeaver.Weaving.Configuration;
using AdviceWeaver.Weaving.Diagnostics;
using AdviceWeaver.Weaving.Matching.Baselines;
using AdviceWeaver.Weaving.Matching.Candidates;
using AdviceWeaver.Weaving.Matching.Selectors;
using AdviceWeaver.Weaving.Metadata;
using Mono.Cecil;

namespace AdviceWeaver.Weaving.Matching;

/// <summary>What pointcuts are evaluated against: the assembly, the named pointcuts and the baseline.</summary>
internal sealed class MatchContext(TypeFinder types, RuleSet rules, DiagnosticBag diagnostics, CandidateIndex index, IAges ages)
{
    private readonly Dictionary<string, Selector> named = [];

    public MatchContext(TypeFinder types, RuleSet rules, DiagnosticBag diagnostics)
        : this(types, rules, diagnostics, new CandidateIndex(types.Module), new BaselineAges(types.Module, rules, diagnostics))
    {
    }

    public TypeFinder Types => types;

    public RuleSet Rules => rules;

    public DiagnosticBag Diagnostics => diagnostics;

    public CandidateIndex Index => index;

    public IAges Ages => ages;

    /// <summary>The member's place in the source. Without symbols, the rule file has to stand in.</summary>
    public SourceLocation Locate(ICustomAttributeProvider member) => SourceLines.Of(member) ?? rules.Location;

    public Selector Named(string name)
    {
        if (!named.TryGetValue(name, out var selector))
        {
            named[name] = selector = new Selector(rules.All<NamedPointcut>().First(pointcut => pointcut.Name == name).Pointcut, this);
        }

        return selector;
    }

    /// <summary>Whether the pointcut depends on <c>Age</c>, and would select a method if all were new or all were old.</summary>
    public bool SelectsAtSomeAge(Pointcut pointcut) => new[] { new UniformAges(true), new UniformAges(false) }.Any(pretended =>
    {
        var selector = new Selector(pointcut, new MatchContext(types, rules, diagnostics, index, pretended));
        return pretended.WasAsked && index.Types.Where(selector.Covers).SelectMany(type => type.Methods).Any(method => method.CanBeSelected && selector.Selects(method));
    });
}
