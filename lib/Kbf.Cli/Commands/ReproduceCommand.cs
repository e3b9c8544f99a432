using System.CommandLine;
using Kbf.Notebooks;
using Kbf.Research;
using Kbf.Research.Files;

namespace Kbf.Cli.Commands;

internal sealed class ReproduceCommand : IKbfCommand
{
    private static readonly string[] Leading = ["cherkassky-gannot", "hu-lee", "lam-singer", "liao", "covariance-ekf", "tour"];

    public Command Build(Terminal terminal)
    {
        var papers = new Argument<string[]>("PAPER")
        {
            Description = $"{string.Join(", ", Leading)}, or another notebook's name. All of them by default.",
        };
        var options = new NotebookOptions(terminal);
        var command = options.AddTo(
            new("reproduce", "Run the papers' notebooks, and write their pages, an index and claims.json.") { papers });
        command.SetAction(parsed =>
        {
            var documents = Choose(parsed.GetValue(papers) ?? []);
            var folder = options.Folder(parsed, documents);
            var pages = new List<NotebookPage>();
            foreach (var document in documents)
            {
                pages.Add(options.Render(parsed, document, folder, linkToIndex: true));
                if (pages[^1].Run.Failure is not null)
                    break;
            }
            var index = Path.Combine(folder, "index.html");
            var claims = pages.SelectMany(page => page.Run.Record.Claims);
            AtomicFile.WriteText(Path.Combine(folder, "claims.json"), RecordedClaim.ToJson(claims));
            AtomicFile.WriteText(index, IndexPage.ToHtml(pages));
            options.Finish(pages[^1], folder);
            terminal.Output.WriteLine(index);
        });
        return command;
    }

    private static List<NotebookDocument> Choose(string[] asked)
    {
        var present = Directory.GetFiles(Installation.Notebooks, "*.ipynb").Select(path => Path.GetFileNameWithoutExtension(path)).ToList();
        var known = Leading.Intersect(present).Union(present.Order(StringComparer.Ordinal)).ToList();
        Require.That(known.Count > 0, $"There are no notebooks in {Installation.Notebooks}.");
        var names = asked.Select(name => known.Find(candidate => name == candidate || name == candidate + ".ipynb")
            ?? throw new InvalidInputException(
                $"There is no notebook '{name}'. Choose from {string.Join(", ", known)}, or run a file of your own with 'kbf render'."));
        var chosen = asked.Length == 0 ? known : names.Distinct();
        return [.. chosen.Select(name => NotebookReader.Read(Path.Combine(Installation.Notebooks, name + ".ipynb")))];
    }
}
