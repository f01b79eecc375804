using AdviceWeaver.Weaving.Metadata;
using AdviceWeaver.Weaving.Planning.Guards;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace AdviceWeaver.Weaving.Emission.Guards;

/// <summary>
/// Defers a guard's checks of an awaited result until the task completes.
/// <code>
/// task = GuardTasks.Complete(task, new GuardState&lt;int, NoResult&gt;(limit, default), &amp;Find$Check);
///
/// static void Find$Check(object result, GuardState&lt;int, NoResult&gt; state) { var limit = state.First; …checks… }
/// </code>
/// </summary>
internal sealed class CompletionEmitter(GuardHelpers helpers, GuardLayer layer, Func<int, Operand> values)
{
    private readonly List<int> carried = [.. layer.OnCompletion.SelectMany(check => check.Reads).Where(position => position != Positions.Result).Distinct()];

    private MethodContext Context => helpers.Context;

    private TypeDefinition Pair => Context.Runtime.Helper("GuardState`2");

    public void Emit(Il il, VariableDefinition task, ViolationHandler violated)
    {
        var result = Context.Shape.Result;
        var check = helpers.Add("Check", Context.Method.Module.TypeSystem.Void, [result ?? Context.Runtime.NoResult, StateFrom(0)], code => Check(code, violated));

        il.Load(task);
        carried.ForEach(position => values(position).Load(il));
        il.Default(Context.Runtime.NoResult);
        for (var i = carried.Count - 1; i >= 0; i--)
        {
            il.New(Pair.Method(".ctor"), StateFrom(i));
        }

        il.AddressOf(check).CallTaskHelper("GuardTasks", "Complete", Context.Method.ReturnType, StateFrom(0)).Store(task);
    }

    private TypeReference StateFrom(int index) => index == carried.Count
        ? Context.Runtime.NoResult
        : Pair.Instantiate(values(carried[index]).Type is var type && type.IsAnyPointer() ? Context.Method.Module.TypeSystem.IntPtr : type, StateFrom(index + 1));

    private void Check(Il il, ViolationHandler violated)
    {
        var unpacked = new Dictionary<int, Operand> { [Positions.Result] = Operand.Of(il.Body.Method, 1) };
        var state = Operand.Of(il.Body.Method, 2);
        foreach (var (position, index) in carried.Select((position, index) => (position, index)))
        {
            var pair = state;
            unpacked[position] = new Operand(values(position).Type, code => pair.Call(code, "get_First", 0)).Copy(il);
            state = new Operand(StateFrom(index + 1), code => pair.Call(code, "get_Rest", 0));
        }

        new CheckEmitter(helpers, il, position => unpacked[position], violated).Checks(layer.OnCompletion, onEntry: false);
        il.Return();
    }
}
