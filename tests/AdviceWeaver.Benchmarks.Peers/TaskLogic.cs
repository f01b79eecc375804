namespace AdviceWeaver.Benchmarks;

/// <summary>What a peer that does not await has to wrap a method's task in.</summary>
internal static class TaskLogic
{
    public static async Task<int> After(Task<int> task)
    {
        var result = await task.ConfigureAwait(false);
        Watch.See(result);
        return result;
    }

    public static async ValueTask<int> After(ValueTask<int> task)
    {
        var result = await task.ConfigureAwait(false);
        Watch.See(result);
        return result;
    }

#pragma warning disable CA2012 // Boxing the value task is what these peers require.
    public static object After(object task) => task is Task<int> plain ? After(plain) : After((ValueTask<int>)task);
#pragma warning restore CA2012
}
