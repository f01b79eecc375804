namespace AdviceWeaver.Benchmarks;

public static class Boundary
{
    [Before]
    public static void Enter([Arg(0)] int n) => Watch.See(n);

    [After]
    public static void Leave([Result] int result) => Watch.See(result);
}

public static class Wrap
{
    [Around]
    public static TResult Run<TCall, TResult>(ref TCall call)
        where TCall : ICall<TResult>, allows ref struct
        where TResult : allows ref struct
    {
        Watch.See(0);
        var result = call.Proceed();
        Watch.See(1);
        return result;
    }
}
