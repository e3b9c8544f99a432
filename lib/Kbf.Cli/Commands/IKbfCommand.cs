using System.CommandLine;

namespace Kbf.Cli.Commands;

/// <summary>One of kbf's subcommands. Its action is synchronous, and reports failure by throwing.</summary>
internal interface IKbfCommand
{
    Command Build(Terminal terminal);
}
