using System.CommandLine;
using Kbf.Notebooks;

namespace Kbf.Cli.Commands;

internal sealed class RenderCommand : IKbfCommand
{
    public Command Build(Terminal terminal)
    {
        var notebook = new Argument<string>("NOTEBOOK") { Description = "An .ipynb or .dib file. Rendering runs its code." };
        var options = new NotebookOptions(terminal);
        var command = options.AddTo(
            new("render", "Run a notebook, and write it as a single-file page and an executed .ipynb.") { notebook });
        command.SetAction(parsed =>
        {
            var document = NotebookReader.Read(parsed.GetRequiredValue(notebook));
            var folder = options.Folder(parsed, [document]);
            options.Finish(options.Render(parsed, document, folder, linkToIndex: false), folder);
        });
        return command;
    }
}
