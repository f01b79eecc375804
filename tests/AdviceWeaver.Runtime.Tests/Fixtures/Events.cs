using System.Collections.Concurrent;

namespace Store;

/// <summary>What advice and advised methods did, in order.</summary>
public static class Events
{
    private static readonly ConcurrentQueue<string> Recorded = new();

    public static void Add(string text) => Recorded.Enqueue(text);

    public static string Of(Action action)
    {
        Recorded.Clear();
        action();
        return Take();
    }

    public static string Take()
    {
        var text = string.Join(' ', Recorded);
        Recorded.Clear();
        return text;
    }
}
