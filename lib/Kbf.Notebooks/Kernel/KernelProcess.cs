using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Kbf.Notebooks;

/// <summary>A running kernel, spoken to in JSON lines over its standard streams. It opens no port, and ends when disposed.</summary>
internal sealed class KernelProcess : IDisposable
{
    private const int ErrorLinesKept = 12;
    private static readonly TimeSpan StartLimit = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly BlockingCollection<string?> lines = [];
    private readonly ConcurrentQueue<string> errorLines = [];
    private int submissions;

    private KernelProcess(ProcessStartInfo start)
    {
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => lines.Add(line.Data);
        process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is { Length: > 0 } && errorLines.Count < ErrorLinesKept)
                errorLines.Enqueue(line.Data);
        };
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public static KernelProcess Start(string kernel, string folder, Dictionary<string, string> environment, CancellationToken cancellation)
    {
        var start = KernelPackage.StartInfo([kernel, "stdio", "--working-dir", folder]);
        start.WorkingDirectory = folder;
        // Pages must not depend on the locale, yet a cell may still name a culture.
        start.Environment["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1";
        start.Environment["DOTNET_SYSTEM_GLOBALIZATION_PREDEFINED_CULTURES_ONLY"] = "0";
        // The server collector that the kernel asks for takes a heap per core, and spins when cores are shared.
        start.Environment["DOTNET_gcServer"] = "0";
        // Compilers make much short-lived garbage, and nothing here minds a pause. The size is hex: 64 MiB.
        start.Environment["DOTNET_gcConcurrent"] = "0";
        start.Environment["DOTNET_GCgen0size"] = "4000000";
        // Otherwise the library's hot loops wait unoptimised behind thousands of the compilers' lukewarm methods. The count is hex.
        start.Environment["DOTNET_TieredPGO"] = "0";
        start.Environment["DOTNET_TC_CallCountThreshold"] = "1000";
        // A kernel is always killed, and would leave its debugger's sockets in the temporary folder.
        start.Environment.TryAdd("DOTNET_EnableDiagnostics", "0");
        foreach (var (name, value) in environment)
            start.Environment[name] = value;

        var started = new KernelProcess(start);
        try
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limit.CancelAfter(StartLimit);
            if (!started.Messages(limit.Token).Any(message => (string?)message["eventType"] == "KernelReady"))
                throw new IOException($"The notebook kernel did not start. {started.LastWords(cancellation)}");
            return started;
        }
        catch (Exception error)
        {
            started.Dispose();
            if (error is OperationCanceledException && !cancellation.IsCancellationRequested)
                throw new TimeoutException($"The notebook kernel did not start in {StartLimit.TotalMinutes} minutes.");
            throw;
        }
    }

    /// <summary>Runs code and adds what it shows to the outputs. Returns the error, or null. After an error, dispose the kernel.</summary>
    public string? Submit(string code, string language, CellOutputs outputs, CancellationToken cancellation)
    {
        var token = (++submissions).ToString(CultureInfo.InvariantCulture);
        var command = new JsonObject { ["code"] = code, ["targetKernelName"] = language };
        try
        {
            process.StandardInput.WriteLine(
                new JsonObject { ["token"] = token, ["commandType"] = "SubmitCode", ["command"] = command }.ToJsonString());
        }
        catch (IOException)
        {
            return LastWords(cancellation);
        }

        // #!import reports success even if setup.dib does not compile, so compile errors are gathered on the way.
        string? compileErrors = null;
        foreach (var message in Messages(cancellation))
        {
            if (message["event"] is not JsonObject body)
                continue;
            var isOwn = (string?)message["command"]?["token"] == token;
            switch ((string?)message["eventType"])
            {
                case "CommandSucceeded" when isOwn:
                    return compileErrors;
                case "CommandFailed" when isOwn:
                    return (string?)body["message"] ?? compileErrors ?? "The kernel gave no reason.";
                case "DiagnosticsProduced":
                    compileErrors ??= CompileErrors(body);
                    break;
                case { } type:
                    outputs.Receive(type, body);
                    break;
            }
        }
        return LastWords(cancellation);
    }

    /// <summary>The kernel does not end when its input closes, and a cell may have started processes of its own.</summary>
    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(TimeSpan.FromSeconds(10));
        process.Dispose();
    }

    private static string? CompileErrors(JsonObject body)
    {
        var errors = body["diagnostics"]!.AsArray().Where(diagnostic => (string?)diagnostic!["severity"] == "error").ToList();
        return errors.Count == 0 ? null : string.Join('\n', errors.Select(error => $"error {error!["code"]}: {error["message"]}"));
    }

    private IEnumerable<JsonObject> Messages(CancellationToken cancellation)
    {
        while (lines.Take(cancellation) is { } line)
        {
            if (Parse(line) is { } message)
                yield return message;
        }
    }

    /// <summary>Native code and child processes can write to the same stream; their lines are not messages.</summary>
    private static JsonObject? Parse(string line)
    {
        try
        {
            var start = line.IndexOf("{\"", StringComparison.Ordinal);
            return start < 0 ? null : JsonNode.Parse(line[start..]) as JsonObject;
        }
        catch (System.Text.Json.JsonException)
        {
            return null;
        }
    }

    private string LastWords(CancellationToken cancellation)
    {
        // Ctrl-C at a terminal reaches the kernel as well, and may end it just before we hear of the signal.
        cancellation.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(200));
        cancellation.ThrowIfCancellationRequested();
        var exit = process.WaitForExit(TimeSpan.FromSeconds(5)) ? $" with exit code {process.ExitCode}" : "";
        return $"The kernel ended{exit}. {string.Join('\n', errorLines)}".TrimEnd();
    }
}
