namespace Resilience;

/// <summary>It knows nothing of faults or retries. FodyWeavers.xml adds both.</summary>
internal sealed class Warehouse
{
    private readonly Dictionary<string, int> stock = new() { ["tea"] = 12 };

    public int Count(string product, CancellationToken token)
    {
        token.ThrowIfCancellationRequested();
        return stock[product];
    }

    public async Task<int> TakeAsync(string product, CancellationToken token)
    {
        await Task.Delay(1, token);
        return --stock[product];
    }
}
