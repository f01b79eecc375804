using System.Diagnostics;
using AdviceWeaver;

namespace Shop.Aspects;

public static class Timing
{
    [Before]
    public static void Start([State] out long start) => start = Stopwatch.GetTimestamp();

    [Finally]
    public static void Stop(JoinPoint method, [State] long start) =>
        Console.WriteLine($"  [timing] {method.Name} took {Stopwatch.GetElapsedTime(start).TotalMilliseconds:0.0} ms");
}
