using System.CommandLine;
using Kbf.Cli.Commands;
using Kbf.Research;

namespace Kbf.Cli;

/// <summary>Parses a command line, runs it, and turns every failure into a short message and an exit code.</summary>
internal static class KbfApplication
{
    private const int Failure = 1, BadInput = 2;

    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new Command("kbf", "A workbench for Kalman-filter beamforming and direction tracking.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
        };
        foreach (var command in Commands().Select(c => c.Build(terminal)).OrderBy(c => c.Name, StringComparer.Ordinal))
            root.Add(command);

        // No response files: a name that starts with @ is a name.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            var command = parsed.CommandResult.Command == root ? "kbf" : $"kbf {parsed.CommandResult.Command.Name}";
            return Fail(BadInput, $"{string.Join(" ", parsed.Errors.Select(error => error.Message))} See '{command} --help'.");
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (Exception thrown)
        {
            var error = thrown is AggregateException several ? several.Flatten().InnerExceptions[0] : thrown;
            return error is OperationCanceledException
                ? Fail(Failure, "Interrupted.")
                : Fail(error is InvalidInputException ? BadInput : Failure, error.Message);
        }

        int Fail(int code, string message)
        {
            terminal.Error.WriteLine($"kbf: {message}");
            return code;
        }
    }

    private static IEnumerable<IKbfCommand> Commands() => typeof(KbfApplication).Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IKbfCommand)))
        .Select(type => (IKbfCommand)Activator.CreateInstance(type)!);
}
