namespace AdviceWeaver;

/// <summary>One binding on one method, and the way on to the next binding further in.</summary>
internal sealed class LiveStep(JoinPoint method, LiveBinding binding, LiveStep? next)
{
    public readonly JoinPoint Method = method;
    public readonly LiveBinding Binding = binding;
    public readonly LiveAdvice Advice = binding.Advice;
    public readonly LiveStep? Next = next;

    /// <summary>A chain with one more binding at its place in the order. The given chain is unchanged.</summary>
    public static LiveStep Insert(LiveStep? chain, JoinPoint method, LiveBinding binding)
    {
        if (chain is null || binding.IsOutside(chain.Binding))
        {
            return new(method, binding, chain);
        }

        return new(method, chain.Binding, Insert(chain.Next, method, binding));
    }
}
