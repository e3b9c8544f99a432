using System.Collections.Concurrent;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Chromiums))]

namespace Kbf.Cli.Tests.Support;

/// <summary>Lends running browsers to one test at a time, because starting one takes longer than most tests.</summary>
public sealed class Chromiums : IAsyncDisposable
{
    internal const float PatienceMilliseconds = 180_000;

    private readonly Lazy<Task<IPlaywright>> playwright = new(Playwright.CreateAsync);
    private readonly ConcurrentBag<IBrowser> idle = [];

    internal async Task<IBrowser> Borrow(string program) => idle.TryTake(out var running) && running.IsConnected
        ? running
        : await (await playwright.Value).Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,
            Args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"],
            Timeout = PatienceMilliseconds,
        });

    internal async Task Return(IBrowser chromium)
    {
        foreach (var context in chromium.Contexts.ToArray())
            await context.CloseAsync();
        idle.Add(chromium);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var chromium in idle)
            await chromium.DisposeAsync();
        if (playwright.IsValueCreated)
            (await playwright.Value).Dispose();
    }
}
