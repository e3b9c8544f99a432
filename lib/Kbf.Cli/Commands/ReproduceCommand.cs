using System.CommandLine;
using Kbf.Notebooks;
using Kbf.Research;
using Kbf.Research.Files;

namespace Kbf.Cli.Commands;

/// <summary><c>kbf reproduce</c>: the notebooks that come with Kbf as pages, with an index and claims.json.</summary>
internal sealed class ReproduceCommand : IKbfCommand
{
    public const string Name = "reproduce";

    private static readonly string[] FirstInIndex = ["cherkassky-gannot", "hu-lee", "lam-singer", "liao", "covariance-ekf", "tour"];

    // These start first, so that no long notebook is left to run alone at the end.
    private static readonly string[] Longest = ["cherkassky-gannot", "liao", "hu-lee", "lam-singer", "compare", "covariance-ekf", "speech"];

    public Command Build(Terminal terminal)
    {
        var papers = new Argument<string[]>("PAPER")
        {
            Description = $"{string.Join(", ", FirstInIndex)}, or another notebook's name. All of them by default.",
        };
        InputOptions.RefuseUnknownOptions(papers);
        var options = new NotebookOptions();
        var command = options.AddTo(new(Name, "Run the papers' notebooks, and write their pages, an index and claims.json.") { papers });
        command.SetAction(parsed => Run(parsed.GetValue(papers) ?? [], options.Job(parsed, terminal), terminal));
        return command;
    }

    private static void Run(string[] asked, NotebookJob job, Terminal terminal)
    {
        var known = Leading(FirstInIndex,
            [.. Directory.GetFiles(Installation.Notebooks, "*.ipynb").Select(path => Path.GetFileNameWithoutExtension(path))]);
        Require.That(known.Count > 0, $"There are no notebooks in {Installation.Notebooks}.");
        List<string> chosen = asked.Length == 0 ? known : [.. known.Intersect(asked.Select(name => Find(name, known)))];
        var index = Path.Combine(job.Folder, "index.html");
        var paths = Leading(Longest, chosen).Select(name => Path.Combine(Installation.Notebooks, name + ".ipynb"));
        try
        {
            job.Run([.. paths.Select(NotebookReader.Read)]);
        }
        finally
        {
            // Also after Ctrl-C: the index must not contradict the pages that were replaced.
            if (job.HasWritten)
                WriteIndex(index, known, job, terminal);
        }
        job.Finish(chosen);
        terminal.Output.WriteLine(index);
    }

    private static List<string> Leading(string[] first, List<string> names) =>
        [.. first.Intersect(names).Union(names.Order(StringComparer.Ordinal))];

    private static string Find(string name, List<string> known) =>
        known.Find(candidate => name == candidate || name == candidate + ".ipynb") ?? throw new InvalidInputException(
            $"There is no notebook '{name}'. Choose from {string.Join(", ", known)}, or run a file of your own with 'kbf render'.");

    private static void WriteIndex(string path, List<string> known, NotebookJob job, Terminal terminal)
    {
        List<(string Name, RunSummary Run)> pages = [];
        foreach (var name in known)
        {
            if ((job.SummaryOf(name) ?? Earlier(name, job, terminal)) is { } summary)
                pages.Add((name, summary));
        }
        AtomicFile.WriteText(Path.Combine(job.Folder, "claims.json"), RecordedClaim.ToJson(pages.SelectMany(page => page.Run.Claims)));
        AtomicFile.WriteText(path, IndexPage.ToHtml(pages));

        var kept = pages.Where(page => job.SummaryOf(page.Name) is null).Select(page => page.Name + (page.Run.Quick ? " (quick)" : ""));
        if (kept.Any())
            terminal.Note($"The index and claims.json also hold earlier runs of {string.Join(", ", kept)}.");
    }

    /// <summary>What an earlier reproduce left in the folder. A page from render may be of an edited copy, and is left out.</summary>
    private static RunSummary? Earlier(string name, NotebookJob job, Terminal terminal)
    {
        var path = job.ExecutedPath(name);
        if (!File.Exists(path) || !File.Exists(job.PagePath(name)))
            return null;
        var summary = RunSummary.StoredIn(File.ReadAllBytes(path)) is { } stored ? RunSummary.FromJson(stored) : null;
        if (summary is null)
            terminal.Warn($"{path} is damaged or from a newer Kbf, so the index leaves it out. Run 'kbf reproduce {name}' again.");
        return summary?.Command == Name ? summary : null;
    }
}
