using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Kbf.Notebooks;
using Kbf.Research;
using Kbf.Research.Files;

namespace Kbf.Cli.Commands;

/// <summary>The options that reproduce and render share, and the work of turning a notebook into its two files.</summary>
internal sealed class NotebookOptions(Terminal terminal)
{
    private const double LongestTimeoutSeconds = 1e6;

    private readonly Option<string> output =
        new("--out") { Description = "The folder to write into.", HelpName = "DIR", DefaultValueFactory = _ => "out" };

    private readonly Option<bool> quick = new("--quick") { Description = "Run every cell with fewer trials, and say so on the page." };

    private readonly Option<string> timeout =
        new("--timeout") { Description = "The longest that one cell may run. There is no limit by default.", HelpName = "SECONDS" };

    public Command AddTo(Command command)
    {
        command.Add(output);
        command.Add(quick);
        command.Add(timeout);
        return command;
    }

    /// <summary>The output folder, once it is known that every notebook's files can go there and destroy nobody's work.</summary>
    public string Folder(ParseResult parsed, IEnumerable<NotebookDocument> documents)
    {
        var folder = parsed.GetRequiredValue(output);
        Require.That(!string.IsNullOrWhiteSpace(folder), "--out is empty: name a folder.");
        _ = Timeout(parsed);
        foreach (var document in documents)
        {
            var executed = Path.Combine(folder, document.Name + ".ipynb");
            Require.That(!File.Exists(executed) || IsEarlierOutput(executed, document),
                $"The executed notebook would overwrite {executed}. Choose another folder with --out.");
            // Found out now, not after minutes of trials.
            new AtomicFile(executed).Dispose();
            new AtomicFile(Path.ChangeExtension(executed, ".html")).Dispose();
        }
        return folder;
    }

    /// <summary>Runs a notebook and writes NAME.html and NAME.ipynb, with the outputs so far if a cell fails.</summary>
    public NotebookPage Render(ParseResult parsed, NotebookDocument document, string folder, bool linkToIndex)
    {
        var runner = new NotebookRunner { Quick = parsed.GetValue(quick), CellTimeout = Timeout(parsed), Note = terminal.Note };
        var clock = Stopwatch.StartNew();
        NotebookPage page;
        using (var progress = terminal.Progress(document.Name))
            page = new(runner.Run(document, progress, terminal.Cancellation));
        var path = PagePath(folder, document);
        AtomicFile.WriteText(path, page.ToHtml(linkToIndex));
        AtomicFile.WriteText(Path.ChangeExtension(path, ".ipynb"), NotebookWriter.Executed(page.Run));
        if (page.Run.Failure is null)
        {
            terminal.Note($"{document.Name}: {page.Run.Results.Count} cells in {(int)clock.Elapsed.TotalSeconds} s");
            terminal.Output.WriteLine(path);
        }
        return page;
    }

    /// <summary>Ends the command, as a failure if a cell of the last notebook failed.</summary>
    public void Finish(NotebookPage last, string folder)
    {
        if (!Page.HasKatex)
            terminal.Note(WebLibraries.KatexNotice);
        if (last.Run.Failure is { } failure)
            throw new InvalidOperationException($"{failure}\nThe outputs so far are in {PagePath(folder, last.Run.Document)}.");
    }

    private static string PagePath(string folder, NotebookDocument document) => Path.Combine(folder, document.Name + ".html");

    /// <summary>Comparing contents, not paths, also recognises the input behind a link or in another letter case.</summary>
    private static bool IsEarlierOutput(string path, NotebookDocument input)
    {
        var bytes = File.ReadAllBytes(path);
        try
        {
            using var json = JsonDocument.Parse(bytes);
            return json.RootElement.GetProperty("metadata").TryGetProperty(NotebookWriter.RunKey, out _)
                && !bytes.AsSpan().SequenceEqual(File.ReadAllBytes(input.Path));
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return false;
        }
    }

    private TimeSpan? Timeout(ParseResult parsed)
    {
        if (parsed.GetValue(timeout) is not { } text)
            return null;
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds);
        Require.That(isNumber && seconds is > 0 and <= LongestTimeoutSeconds,
            $"--timeout must be a number of seconds above 0 and up to {LongestTimeoutSeconds}, but is '{text}'.");
        return TimeSpan.FromSeconds(seconds);
    }
}
