using System.CommandLine;
using Kbf.Notebooks;

namespace Kbf.Cli.Commands;

/// <summary><c>kbf kernel</c>: lets Jupyter run the notebooks.</summary>
internal sealed class KernelCommand : IKbfCommand
{
    public Command Build(Terminal terminal)
    {
        var library = new Option<bool>("--library") { Description = "Only print the library's folder, which setup.dib asks for." };
        var command = new Command("kernel", "Register the C# and F# kernels with Jupyter, listening on loopback only.") { library };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(library))
            {
                terminal.Output.WriteLine(Installation.Library);
                return;
            }
            var assembly = KernelPackage.Locate(terminal.Note, terminal.Cancellation);
            foreach (var language in new[] { "csharp", "fsharp" })
                terminal.Output.WriteLine(JupyterKernels.Register(language, assembly, terminal.Note));
        });
        return command;
    }
}
