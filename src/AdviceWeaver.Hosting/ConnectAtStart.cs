using Microsoft.Extensions.Hosting;

namespace AdviceWeaver.Hosting;

/// <summary>Makes a starting host create the connection, which does its work when it is constructed.</summary>
internal sealed class ConnectAtStart : IHostedService
{
    public ConnectAtStart(HostConnection connection) => _ = connection;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
