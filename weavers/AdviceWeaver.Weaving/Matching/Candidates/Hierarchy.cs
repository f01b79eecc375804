using AdviceWeaver.Weaving.Metadata;
using Mono.Cecil;

namespace AdviceWeaver.Weaving.Matching.Candidates;

/// <summary>Which methods a method overrides or implements, across assemblies and through generic bases.</summary>
internal sealed class Hierarchy(CandidateIndex index)
{
    private readonly HashSet<TypeDefinition> linked = [];
    private readonly Dictionary<MethodDefinition, List<MethodDefinition>> parents = [];
    private readonly Dictionary<MethodDefinition, IReadOnlyList<Candidate>> ancestors = [];

    /// <summary>Every method that this one overrides or implements, directly or not, nearest first.</summary>
    public IReadOnlyList<Candidate> Overridden(MethodDefinition method)
    {
        if (!method.IsVirtual && !method.HasOverrides)
        {
            return [];
        }

        if (!ancestors.TryGetValue(method, out var found))
        {
            // A subclass can make its base's method implement an interface, so the whole module is linked before any answer.
            foreach (var type in linked.Count == 0 ? index.Types : [])
            {
                Link(type.Definition);
            }

            Link(method.DeclaringType);
            var direct = parents.TryGetValue(method, out var list) ? list : [];
            ancestors.Add(method, found = [.. direct.Select(index.Of).Union(direct.SelectMany(Overridden))]);
        }

        return found;
    }

    /// <summary>Whether two methods take the same parameters, when each is reached through the given form of its type.</summary>
    public static bool SameParameters(MethodDefinition left, TypeReference leftOwner, MethodDefinition right, TypeReference rightOwner) =>
        left.Parameters.Count == right.Parameters.Count
        && left.GenericParameters.Count == right.GenericParameters.Count
        && left.Parameters.All(parameter =>
            parameter.ParameterType.SeenThrough(leftOwner).IsSameAs(right.Parameters[parameter.Index].ParameterType.SeenThrough(rightOwner)));

    private static MethodDefinition? TryResolve(MethodReference method) => method.DeclaringType.TryResolve() is null ? null : method.Resolve();

    private void Link(TypeDefinition type)
    {
        if (!linked.Add(type))
        {
            return;
        }

        foreach (var method in type.Methods)
        {
            if (method.IsVirtual && !method.IsNewSlot && FindVirtual(type.SelfAndBases().Skip(1), method, type) is { } overridden)
            {
                Add(method, overridden);
            }

            foreach (var named in method.HasOverrides ? method.Overrides.Select(TryResolve).OfType<MethodDefinition>() : [])
            {
                Add(method, named);
            }
        }

        foreach (var contract in type.IsInterface ? [] : type.Interfaces.SelectMany(implemented => implemented.InterfaceType.SelfAndSupertypes()))
        {
            LinkImplicit(type, contract);
        }
    }

    private void LinkImplicit(TypeDefinition type, TypeReference contract)
    {
        var taken = type.Methods.Where(method => method.HasOverrides)
            .SelectMany(method => method.Overrides)
            .Where(named => named.DeclaringType.IsSameAs(contract))
            .Select(TryResolve);
        foreach (var required in (contract.TryResolve()?.Methods ?? []).Where(method => method.IsVirtual && !method.IsStatic).Except(taken))
        {
            if (FindVirtual(type.SelfAndBases(), required!, contract) is { IsPublic: true } implementation)
            {
                Add(implementation, required!);
            }
        }
    }

    private MethodDefinition? FindVirtual(IEnumerable<TypeReference> owners, MethodDefinition like, TypeReference likeOwner) => (
        from owner in owners
        let definition = owner.TryResolve()
        where definition is not null
        from candidate in index.Of(definition).MethodsByName[like.Name]
        where candidate.Method.IsVirtual && SameParameters(candidate.Method, owner, like, likeOwner)
        select candidate.Method).FirstOrDefault();

    private void Add(MethodDefinition method, MethodDefinition parent)
    {
        if (!parents.TryGetValue(method, out var list))
        {
            parents.Add(method, list = []);
        }

        if (parent != method && !list.Contains(parent))
        {
            list.Add(parent);
        }
    }
}
