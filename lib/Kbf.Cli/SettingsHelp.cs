using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Kbf.Research.Filtering;

namespace Kbf.Cli;

/// <summary>A command's usual help, followed by its algorithms with their <c>--set</c> keys and defaults.</summary>
internal sealed class SettingsHelp(Func<IEnumerable<(string Name, string Summary, object Defaults)>> algorithms)
    : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void AddTo(Command command, Func<IEnumerable<(string Name, string Summary, object Defaults)>> algorithms) =>
        command.Add(new HelpOption { Action = new SettingsHelp(algorithms) });

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction().Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Algorithms, with their --set keys and defaults:");
        foreach (var (name, summary, defaults) in algorithms())
        {
            output.WriteLine($"{Environment.NewLine}  {name}: {summary}");
            foreach (var (key, value, help) in TextSettings.Describe(defaults))
                output.WriteLine($"      {$"{key}={value}",-30} {help}");
        }
        return 0;
    }
}
