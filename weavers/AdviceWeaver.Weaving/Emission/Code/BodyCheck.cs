using AdviceWeaver.Weaving.Metadata;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Collections.Generic;

namespace AdviceWeaver.Weaving.Emission;

/// <summary>A body that the runtime would reject.</summary>
internal sealed class InvalidCodeException(string message) : Exception(message);

/// <summary>Checks stack balance and handler bounds, so that a fault of the weaver fails the build and not the program.</summary>
internal sealed class BodyCheck
{
    private readonly MethodDefinition method;
    private readonly Collection<Instruction> code;
    private readonly List<(int Start, int End, bool IsTry)> regions = [];
    private readonly Stack<int> pending = new();
    private readonly int?[] depths;

    private BodyCheck(MethodDefinition method)
    {
        this.method = method;
        code = method.Body.Instructions;
        depths = new int?[code.Count];
        Layout.Number(code);
    }

    /// <exception cref="InvalidCodeException">The body is not valid.</exception>
    public static void Run(MethodDefinition method) => new BodyCheck(method).Run();

    private static int Count(StackBehaviour behaviour) => behaviour switch
    {
        StackBehaviour.Pop0 or StackBehaviour.Push0 or StackBehaviour.PopAll => 0,
        StackBehaviour.Pop1_pop1 or StackBehaviour.Popi_pop1 or StackBehaviour.Popi_popi or StackBehaviour.Popi_popi8 or StackBehaviour.Popi_popr4
            or StackBehaviour.Popi_popr8 or StackBehaviour.Popref_pop1 or StackBehaviour.Popref_popi or StackBehaviour.Push1_push1 => 2,
        StackBehaviour.Popi_popi_popi or StackBehaviour.Popref_popi_popi or StackBehaviour.Popref_popi_popi8 or StackBehaviour.Popref_popi_popr4
            or StackBehaviour.Popref_popi_popr8 or StackBehaviour.Popref_popi_popref => 3,
        _ => 1,
    };

    private void Run()
    {
        Reach(0, 0);
        foreach (var handler in method.Body.ExceptionHandlers)
        {
            var start = Region(handler.HandlerStart, handler.HandlerEnd, isTry: false);
            Reach(start, handler.HandlerType is ExceptionHandlerType.Catch or ExceptionHandlerType.Filter ? 1 : 0);
            Reach(Region(handler.TryStart, handler.TryEnd, isTry: true), 0);
            if (handler.HandlerType == ExceptionHandlerType.Filter)
            {
                Reach(Region(handler.FilterStart, handler.HandlerStart, isTry: false), 1);
            }
        }

        while (pending.Count > 0)
        {
            Follow(pending.Pop());
        }
    }

    private int Region(Instruction? first, Instruction? after, bool isTry)
    {
        var (start, end) = (Position(first), after is null ? code.Count : Position(after));
        Require(start < end, start, "a handler's range is empty");
        Require(regions.All(other => end <= other.Start || other.End <= start || (start <= other.Start && other.End <= end) || (other.Start <= start && end <= other.End)), start, "handlers overlap");
        regions.Add((start, end, isTry));
        return start;
    }

    private void Follow(int at)
    {
        var instruction = code[at];
        var (pops, pushes) = Effect(instruction);
        var depth = depths[at]!.Value - pops;
        Require(depth >= 0, at, "the stack underflows");
        depth += pushes;
        switch (instruction.OpCode.Code)
        {
            case Code.Ret or Code.Jmp:
                Require(depth == 0, at, "values are left on the stack");
                Require(!IsProtected(at), at, "it returns from inside a handler's range");
                return;
            case Code.Leave or Code.Leave_S:
                Reach(Position(instruction.Operand as Instruction), 0);
                return;
        }

        if (instruction.Operand is Instruction branch)
        {
            Move(at, Position(branch), depth);
        }

        foreach (var target in instruction.Operand as Instruction[] ?? [])
        {
            Move(at, Position(target), depth);
        }

        if (instruction.OpCode.FlowControl is not (FlowControl.Branch or FlowControl.Throw or FlowControl.Return))
        {
            Move(at, at + 1, depth);
        }
    }

    private bool IsProtected(int at) => regions.Exists(region => region.Start <= at && at < region.End);

    private (int Pops, int Pushes) Effect(Instruction instruction)
    {
        var opCode = instruction.OpCode;
        if (opCode.Code == Code.Ret)
        {
            return (method.ReturnType.IsVoid() ? 0 : 1, 0);
        }

        if (opCode.Code is not (Code.Call or Code.Callvirt or Code.Calli or Code.Newobj))
        {
            return (Count(opCode.StackBehaviourPop), Count(opCode.StackBehaviourPush));
        }

        var callee = (IMethodSignature)instruction.Operand;
        return opCode.Code == Code.Newobj
            ? (callee.Parameters.Count, 1)
            : (callee.Parameters.Count + (callee.HasThis && !callee.ExplicitThis ? 1 : 0) + (opCode.Code == Code.Calli ? 1 : 0), callee.ReturnType.IsVoid() ? 0 : 1);
    }

    private void Move(int from, int to, int depth)
    {
        foreach (var (start, end, isTry) in regions)
        {
            var (wasInside, isInside) = (start <= from && from < end, start <= to && to < end);
            Require(wasInside == isInside || (isInside && isTry && to == start), from, "control crosses a handler's bounds");
        }

        Reach(to, depth);
    }

    private void Reach(int at, int depth)
    {
        Require(at < code.Count, code.Count - 1, "control runs past the end");
        if (depths[at] is null)
        {
            depths[at] = depth;
            pending.Push(at);
        }

        Require(depths[at] == depth, at, "the stack's depth depends on the path");
    }

    private int Position(Instruction? instruction)
    {
        var (low, high) = (0, code.Count - 1);
        while (instruction is not null && low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = code[middle].Offset < instruction.Offset ? (middle + 1, high) : (low, middle);
        }

        return code[low] == instruction ? low : throw new InvalidCodeException($"in {method.Name}, a branch or a handler points outside the body");
    }

    private void Require(bool condition, int at, string fault)
    {
        if (!condition)
        {
            throw new InvalidCodeException($"at IL_{(at < 0 ? 0 : code[at].Offset):x4} of {method.Name}, {fault}");
        }
    }
}
