namespace AdviceWeaver.Stock;

internal static class Chance
{
    /// <summary>A random number from 0 up to 1, on any thread.</summary>
#if NET
    public static double Next() => Random.Shared.NextDouble();
#else
    public static double Next() => new Random(Guid.NewGuid().GetHashCode()).NextDouble();
#endif
}
