using System.CommandLine;
using Kbf.Notebooks;

namespace Kbf.Cli.Commands;

/// <summary><c>kbf render</c>: any notebook as a page.</summary>
internal sealed class RenderCommand : IKbfCommand
{
    public Command Build(Terminal terminal)
    {
        var notebook = new Argument<string>("NOTEBOOK") { Description = "An .ipynb or .dib file. Rendering runs its code." };
        var options = new NotebookOptions();
        var command = options.AddTo(
            new("render", "Run a notebook, and write it as a single-file page and an executed .ipynb.") { notebook });
        command.SetAction(parsed =>
        {
            var document = NotebookReader.Read(parsed.GetRequiredValue(notebook));
            Workspace.Check(document.Folder);
            var job = options.Job(parsed, terminal);
            job.Run([document]);
            job.Finish([document.Name]);
        });
        return command;
    }
}
