public static class Workload
{
    private static async IAsyncEnumerable<int> Slow(int count)
    {
        try { for (var i = 1; i <= count; i++) { await Task.Yield(); yield return i; } }
        finally { Log.Add($"closed {count}"); }
    }

    private static async Task Show<T>(IAsyncEnumerable<T> items) => Log.Add(string.Join(',', await items.ToListAsync()));

    public static async Task Run()
    {
        await Show(Slow(30).Where(n => n % 2 == 0).Select((n, i) => n * i).Skip(2).Take(5));
        await Show(Slow(9).GroupBy(n => n % 3).SelectAwait(async group => $"{group.Key}:{await group.SumAsync()}"));
        await Show(Slow(8).OrderBy(n => n % 3).ThenByDescending(n => n).Reverse());
        await Show(Slow(4).SelectMany(n => AsyncEnumerable.Repeat(n, n)).Distinct().Zip(AsyncEnumerable.Range(10, 3), (a, b) => a + b));
        await Show(Slow(5).Join(Slow(6), n => n, n => n / 2, (a, b) => (a, b)));
        await Show(Slow(3).Concat(Slow(2)).Append(7).Prepend(0).Union(Slow(4)).Except(Slow(1)).TakeLast(4).SkipWhile(n => n < 3));
        Log.Add(await Slow(10).AggregateAsync(1L, (product, n) => product * n));
        Log.Add(await Slow(10).Select(n => (decimal?)n).AverageAsync());
        Log.Add(await Slow(10).FirstAsync(n => n > 3));
        Log.Add((await Slow(5).ToDictionaryAsync(n => $"k{n}"))["k4"]);
        Log.Add(await Slow(3).SequenceEqualAsync(new[] { 1, 2, 3 }.ToAsyncEnumerable()));

        try { await Slow(2).SingleAsync(); } catch (InvalidOperationException error) { Log.Add(error.Message); }
        try { await Show(Slow(5).Select(n => 6 / (3 - n))); } catch (DivideByZeroException error) { Log.Add(error.Message); }

        using var source = new CancellationTokenSource();
        try { await foreach (var n in AsyncEnumerable.Range(1, 5).ToEnumerable().ToAsyncEnumerable().WithCancellation(source.Token)) { Log.Add(n); source.Cancel(); } }
        catch (OperationCanceledException) { Log.Add("cancelled"); }
    }
}
