using System.Diagnostics;
using System.Reflection;
using Plotly.NET;

namespace Kbf.Notebooks;

/// <summary>The library's half of setup.dib, which calls it by reflection. It runs inside the kernel but uses none of its types.</summary>
internal static class KernelSession
{
    public const string RunnerVariable = "KBF_RUNNER";

    private static readonly string[] Referenced =
    [
        "Kbf.Research", "Kbf.Notebooks", "MathNet.Numerics", "Microsoft.ML.DataView", "Microsoft.Data.Analysis",
        "DynamicObj", "Giraffe.ViewEngine", "Plotly.NET", "Plotly.NET.CSharp",
    ];

    /// <summary>The folder of the imported setup.dib; null outside a kernel.</summary>
    public static string? SetupFolder { get; private set; }

    public static Action<object>? Display { get; private set; }

    /// <summary>Connects the library to a kernel. Every workspace has a copy of setup.dib, so this signature must stay.</summary>
    /// <param name="setupFolder">The folder that holds setup.dib.</param>
    /// <param name="display">Shows a value under the running cell.</param>
    /// <param name="register">Takes a type and its formatters by media type, the preferred one first.</param>
    /// <returns>The assemblies that cells may use, the code that opens each language, and the HTML that outputs rely on.</returns>
    public static (string[] Assemblies, string CSharp, string FSharp, string Html) Start(
        string setupFolder, Action<object> display, Action<Type, (string MediaType, Func<object, string> Format)[]> register)
    {
        Workspace.Check(setupFolder);
        if (SetupFolder is null)
        {
            register(new DisplayedTypes(), [("text/html", DisplayRules.ToHtml)]);
            register(typeof(GenericChart),
                [(ChartView.MediaType, chart => ChartView.ToJson((GenericChart)chart)), ("text/html", DisplayRules.ToHtml)]);
            EndWithRunner();
        }
        (SetupFolder, Display) = (setupFolder, display);

        // Loaded before either language refers to them: otherwise each loads its own copy, and shared values become null.
        var assemblies = Referenced.Select(Assembly.Load).ToArray();
        var paths = assemblies.Select(assembly => assembly.Location).ToArray();
        string[] namespaces =
        [
            "System", "System.IO", "System.Linq", "Microsoft.Data.Analysis", "MathNet.Numerics.LinearAlgebra",
            .. assemblies[..2].SelectMany(a => a.GetExportedTypes()).Select(type => type.Namespace!)
                .Distinct().Order(StringComparer.Ordinal),
        ];
        return (paths, CSharpOpening(namespaces), FSharpOpening(paths, namespaces), WebLibraries.ForFrontEnd());
    }

    /// <summary>Aliases, because System.Numerics has its own Vector and Plotly.NET its own Chart and Trace.</summary>
    private static string CSharpOpening(string[] namespaces) => string.Concat(namespaces.Select(name => $"using {name};\n")) + """
        using Plotly.NET.CSharp;
        using Complex = System.Numerics.Complex;
        using GenericChart = Plotly.NET.GenericChart;
        using StyleParam = Plotly.NET.StyleParam;
        using Color = Plotly.NET.Color;
        """;

    /// <summary>In F# the namespace opened last wins, so ours come last.</summary>
    private static string FSharpOpening(string[] paths, string[] namespaces) => string.Join('\n',
    [
        .. paths.Select(path => $"#r @\"{path.Replace("\"", "\"\"", StringComparison.Ordinal)}\""),
        "open System.Numerics",
        "open Plotly.NET",
        .. namespaces.Select(name => $"open {name}"),
    ]);

    /// <summary>A runner that is killed outright cannot end its kernel, so the kernel watches the runner.</summary>
    private static void EndWithRunner()
    {
        if (!int.TryParse(Environment.GetEnvironmentVariable(RunnerVariable), out var id))
            return;
        var runner = Process.GetProcessById(id);
        new Thread(() =>
        {
            runner.WaitForExit();
            Process.GetCurrentProcess().Kill();
        })
        { IsBackground = true }.Start();
    }

    /// <summary>The kernel picks a formatter by asking a type what is assignable to it. This one answers for all our rules.</summary>
    private sealed class DisplayedTypes() : TypeDelegator(typeof(DisplayedTypes))
    {
        public override bool IsGenericTypeDefinition => false;

        public override bool IsAssignableFrom(Type? c) => c is not null && DisplayRules.Accepts(c);
    }
}
