using System.CommandLine;
using System.Text;
using Kbf.Notebooks;
using Kbf.Research;
using Kbf.Research.Files;

namespace Kbf.Cli.Commands;

/// <summary><c>kbf new</c>: makes a workspace. Nothing in one names a path, so it can be moved or sent.</summary>
internal sealed class NewCommand : IKbfCommand
{
    private const string Starter = "starter.ipynb";

    public Command Build(Terminal terminal)
    {
        var target = new Argument<string>("DIR") { Description = "The folder to fill. No file in it is ever replaced." };
        var command = new Command("new", "Make a workspace with the notebooks, their data and a starter notebook.") { target };
        command.SetAction(parsed =>
        {
            var folder = parsed.GetRequiredValue(target);
            Require.That(!string.IsNullOrWhiteSpace(folder), "The workspace's name is empty.");
            Require.That(!File.Exists(folder), $"{folder} is a file: name a new folder.");
            var files = Contents().Select(file => (Path: Path.Combine(folder, file.Name), file.Open)).ToList();
            foreach (var (path, _) in files)
                Require.That(!Path.Exists(path), $"{path} already exists, and nothing was written. Name a new folder.");
            foreach (var (path, open) in files)
            {
                using var source = open();
                AtomicFile.Write(path, source.CopyTo);
            }
            terminal.Output.WriteLine(files[0].Path);
            terminal.Note("Open it in VS Code, or in Jupyter after 'kbf kernel', or make a page of it with 'kbf render'.");
        });
        return command;
    }

    private static IEnumerable<(string Name, Func<Stream> Open)> Contents() =>
    [
        Embedded(Starter),
        Embedded(Path.Combine(".vscode", "extensions.json")),
        (Workspace.FileName, () => new MemoryStream(Encoding.UTF8.GetBytes(Workspace.Description()))),
        .. Copied(Installation.Notebooks, "", SearchOption.TopDirectoryOnly),
        .. Copied(Installation.Data, "data", SearchOption.AllDirectories),
    ];

    private static (string, Func<Stream>) Embedded(string name) =>
        (name, () => typeof(NewCommand).Assembly.GetManifestResourceStream(Path.GetFileName(name))!);

    private static IEnumerable<(string, Func<Stream>)> Copied(string from, string to, SearchOption depth) => Directory
        .GetFiles(from, "*", depth)
        .Where(path => !Path.GetFileName(path).StartsWith('.'))
        .Select(path => (Path.Combine(to, Path.GetRelativePath(from, path)), (Func<Stream>)(() => File.OpenRead(path))));
}
