namespace Kbf.Benchmarks;

/// <summary>Prints Markdown tables, row by row as they are measured.</summary>
internal static class Table
{
    public static void Start(string title, params string[] headings)
    {
        Console.WriteLine($"{Environment.NewLine}{title}{Environment.NewLine}");
        Row(headings);
        Row([.. headings.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Time(double seconds) => seconds switch
    {
        < 1e-6 => $"{seconds * 1e9:0} ns",
        < 1e-3 => $"{Rounded(seconds * 1e6)} µs",
        < 1 => $"{Rounded(seconds * 1e3)} ms",
        _ => $"{Rounded(seconds)} s",
    };

    public static string Times(double ratio) => $"{ratio:0.0} ×";

    private static string Rounded(double value) => value < 10 ? $"{value:0.00}" : value < 100 ? $"{value:0.0}" : $"{value:0}";
}
