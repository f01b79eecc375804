using AdviceWeaver.Weaving.Metadata;
using AdviceWeaver.Weaving.Planning.Guards;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace AdviceWeaver.Weaving.Emission.Guards;

/// <summary>The private methods that one guarded method needs. They have its type parameters, and its access to its type.</summary>
internal sealed class GuardHelpers(MethodContext context)
{
    private readonly Dictionary<(ValueTest, TypeReference), MethodDefinition> tests = [];
    private readonly Dictionary<ValueTest, MethodDefinition> judges = [];

    public MethodContext Context => context;

    /// <summary>Adds an empty method with the guarded one's parameters, which stack traces leave out. Its number sets it apart from those of overloads.</summary>
    public MethodDefinition Sibling(string suffix, TypeReference returnType, bool hasThis)
    {
        var method = context.AddSibling($"{suffix}{context.Method.DeclaringType.Methods.Count}", returnType);
        (method.IsStatic, method.HasThis, method.AggressiveInlining) = (!hasThis, hasThis, false);
        if (context.Runtime.FindCore("System.Diagnostics.StackTraceHiddenAttribute") is { IsPublic: true } hidden)
        {
            method.CustomAttributes.Add(new CustomAttribute(context.Importer.Method(hidden.Method(".ctor"))));
        }

        return method;
    }

    /// <summary>Adds a static method with parameters of its own, and writes its body.</summary>
    public MethodDefinition Add(string suffix, TypeReference returnType, TypeReference[] parameters, Action<Il> write)
    {
        var method = Sibling(suffix, returnType, hasThis: false);
        method.Parameters.Clear();
        foreach (var type in parameters)
        {
            method.Parameters.Add(new ParameterDefinition(context.Importer.Type(type)));
        }

        return Write(method, write);
    }

    public MethodDefinition Write(MethodDefinition method, Action<Il> write)
    {
        var body = context.Edit(method);
        body.Append(body.Code().Do(write));
        body.Commit();
        return method;
    }

    /// <summary><c>static bool Test(T entry, ref GuardTrail trail) => entry is …;</c></summary>
    public MethodDefinition Test(ValueTest test, TypeReference type)
    {
        if (!tests.TryGetValue((test, type), out var method))
        {
            TypeReference[] parameters = [type, new ByReferenceType(context.Runtime.Helper("GuardTrail"))];
            tests[(test, type)] = method = Add("Test", context.Method.Module.TypeSystem.Boolean, parameters, il =>
            {
                var failed = Il.Label();
                new TestEmitter(this, il, code => code.Argument(1)).Jump(test, Operand.Of(il.Body.Method, 1), false, failed);
                il.Bool(true).Return().Mark(failed).Bool(false).Return();
            });
        }

        return method;
    }

    /// <summary>
    /// The same test, of a declared element type in place of a value.
    /// <code>
    /// static TypeFit Judge(Type type) => WithNulls(Is(type, typeof(string), false) | Is(type, typeof(int), false), type, admitsNull);
    /// </code>
    /// </summary>
    public MethodDefinition Judge(ValueTest test)
    {
        if (!judges.TryGetValue(test, out var method))
        {
            judges[test] = method = Add("Judge", context.Runtime.Helper("TypeFit"), [context.Runtime.Core("System.Type")], il =>
                Judge(il, test.NonNull).Argument(0).Bool(test.AdmitsNull).Call(Judgement("WithNulls")).Return());
        }

        return method;
    }

    private Il Judge(Il il, Test test)
    {
        const int Unknown = 0, Proven = 3;
        return test switch
        {
            JunctionTest junction => junction.Parts.Skip(1).Aggregate(Judge(il, junction.Parts[0]), (code, part) => Judge(code, part).Emit(junction.All ? OpCodes.And : OpCodes.Or)),
            TypeTest leaf => il.Argument(0).TypeOf(leaf.Type).Bool(leaf.Negated).Call(Judgement("Is")),
            RespondsToTest leaf => il.Argument(0).Text(leaf.Encoded).Bool(leaf.Negated).Call(Judgement("RespondsTo")),
            QuacksLikeTest leaf => il.Argument(0).Bool(leaf.Negated).Call(Judgement("QuacksLike"), leaf.Model),
            ListTest leaf => il.Argument(0).AddressOf(Judge(leaf.Entry)).Bool(leaf.Negated).Call(Judgement("List")),
            MapTest leaf => il.Argument(0).AddressOf(Judge(leaf.Key)).AddressOf(Judge(leaf.Value)).Bool(leaf.Negated).Call(Judgement("Map")),
            _ => il.Number(test is ConstantTest { Passes: true } ? Proven : Unknown),
        };
    }

    private MethodDefinition Judgement(string name) => context.Runtime.Helper("GuardTypes").Method(name);
}
