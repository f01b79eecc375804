using AdviceWeaver.Weaving.Metadata;
using AdviceWeaver.Weaving.Planning.Guards;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace AdviceWeaver.Weaving.Emission.Guards;

/// <summary>Writes what happens on a violation, given the code that builds its exception. Control may go on afterwards.</summary>
internal delegate void ViolationHandler(Il il, Action<Il> exception);

/// <summary>
/// Writes checks, in the guarded method or in one of its helpers.
/// <code>
/// if (!(item is string || item is Sku)) throw GuardFailures.Mismatch(item?.GetType(), joinPoint, 1, "string | Shop.Sku");
/// if (!InOrder(from, to)) throw GuardFailures.Precondition(joinPoint, "InOrder", message);
/// </code>
/// </summary>
/// <param name="helpers">The method's helpers.</param>
/// <param name="il">Where the code goes.</param>
/// <param name="values">The value at each of the <see cref="Positions"/>.</param>
/// <param name="violated">What a violation does.</param>
internal sealed class CheckEmitter(GuardHelpers helpers, Il il, Func<int, Operand> values, ViolationHandler violated)
{
    private MethodContext Context => helpers.Context;

    /// <summary>All that a guard asks of a call's arguments. Matching signatures routes nothing here.</summary>
    public void Arguments(GuardLayer layer, bool signatures = true)
    {
        Checks(layer.OnEntry, onEntry: true);
        if (signatures && layer.Dispatch is { } dispatch)
        {
            new DispatchEmitter(helpers, il, dispatch, values).Emit(violated, route: false);
        }
    }

    public void Checks(IEnumerable<Check> checks, bool onEntry)
    {
        foreach (var check in checks)
        {
            if (check is ValueCheck value)
            {
                Value(value, onEntry);
            }
            else
            {
                Condition((ConditionCheck)check, onEntry);
            }
        }
    }

    private void Value(ValueCheck check, bool onEntry)
    {
        var (value, passed) = (values(check.Position), Il.Label());
        var trail = TestEmitter.HasEntries(check.Test) ? TestEmitter.NewTrail(il) : null;
        if (check.OnlyIfResultIs is { } result)
        {
            il.Do(values(Positions.Result).Load);
            _ = result ? il.GotoUnless(passed) : il.GotoIf(passed);
        }

        if (value.IsBorrowed)
        {
            // A null reference says "not found", and refers to nothing that could be checked.
            il.Do(value.Address).Emit(OpCodes.Conv_U).GotoUnless(passed);
        }

        new TestEmitter(helpers, il, trail).Jump(check.Test, value, true, passed);
        violated(il, code => _ = check.Expected is null
            ? code.Do(Context.LoadJoinPoint).Number(check.Position).Call(Failure(onEntry ? "NullArgument" : "NullResult"))
            : code.Do(value.LoadActualType).Do(Context.LoadJoinPoint).Number(check.Position).Text(check.Expected)
                .Do(trail ?? (_ => { })).Call(Failure(trail is null ? "Mismatch" : "EntryMismatch")));
        il.Mark(passed);
    }

    private void Condition(ConditionCheck check, bool onEntry)
    {
        il.Receiver(check.Predicate, values);
        foreach (var (position, type) in check.Arguments.Zip(check.Predicate.ParameterTypes, (position, type) => (position, type)))
        {
            values(position).LoadAs(il, type);
        }

        il.Call(check.Predicate).Unless(failed => violated(failed, code =>
            code.Do(Context.LoadJoinPoint).Text(check.Clause.Call).Text(check.Clause.Message).Call(Failure(onEntry ? "Precondition" : "Postcondition"))));
    }

    private MethodDefinition Failure(string name) => Context.Runtime.Helper("GuardFailures").Method(name);
}
