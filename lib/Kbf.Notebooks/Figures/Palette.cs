using System.Globalization;

namespace Kbf.Notebooks;

/// <summary>One colour per algorithm in every figure, from Okabe and Ito's and Tol's palettes for colour-blind readers.</summary>
internal static class Palette
{
    private const string Blue = "#0072B2", Vermilion = "#D55E00", Green = "#009E73", Pink = "#CC79A7", Orange = "#E69F00", Sky = "#56B4E9";
    private const string Indigo = "#332288", Wine = "#882255", Olive = "#999933", Grey = "#808080", Brown = "#663300", Pine = "#225555";

    private static readonly string[] Colours = [Blue, Vermilion, Green, Pink, Orange, Sky, Indigo, Wine, Olive, Grey, Brown, Pine];

    private static readonly string[] Symbols =
        ["circle", "square", "diamond", "triangle-up", "cross", "triangle-down", "x", "star", "pentagon", "hourglass", "bowtie"];

    // Colours repeat between papers; a figure of several papers tells them apart by symbol. Any other name keeps its first colour.
    private static readonly Dictionary<string, string> Assigned = new(StringComparer.OrdinalIgnoreCase)
    {
        ["LCMP"] = Blue,
        ["KFB"] = Vermilion,
        ["APA"] = Green,
        ["KFB, static model"] = Orange,
        ["Static Kalman"] = Pink,

        ["MRSMI"] = Grey,
        ["MRLSMI"] = Sky,
        ["Rob"] = Green,
        ["CKF"] = Olive,
        ["RLSVL"] = Pink,
        ["MRNCKF-FOE"] = Vermilion,
        ["MRNCKF-SOE"] = Orange,
        ["MRNCKF-U"] = Indigo,
        ["NCCB"] = Blue,
        ["Matched filter"] = Brown,
        ["Reconstruction"] = Wine,
        ["Recursive reconstruction"] = Pine,

        ["Bayesian"] = Vermilion,
        ["Kalman estimator"] = Blue,
        ["Pointed at 0.123"] = Sky,
        ["Pointed at 0.09"] = Blue,
        ["Filter bank"] = Green,

        ["PAST"] = Sky,
        ["OPAST"] = Olive,
        ["KFVNM"] = Orange,
        ["Robust PAST"] = Blue,
        ["Robust KFVNM"] = Vermilion,
        ["Velocity filter"] = Pink,
        ["Velocity bank"] = Green,

        ["EKF, printed"] = Sky,
        ["EKF, white"] = Vermilion,
        ["EKF, column"] = Orange,
        ["EKF, full"] = Blue,
        ["Covariance EKF"] = Vermilion,
        ["Coupled filters"] = Brown,
        ["Covariance velocity"] = Wine,

        ["Root-MUSIC"] = Grey,
        ["MUSIC"] = Indigo,
        ["Capon"] = Pine,
        ["Bartlett"] = Olive,
        ["ESPRIT"] = Pink,
        ["TLS ESPRIT"] = Green,
    };

    /// <summary>A different colour for each curve of one figure; where there are more curves than colours, each keeps its own.</summary>
    public static string[] For(IReadOnlyList<string> names)
    {
        lock (Assigned)
        {
            var chosen = new string[names.Count];
            for (var i = 0; i < names.Count; i++)
            {
                if (Assigned.TryGetValue(names[i], out var colour) && (names.Count > Colours.Length || !chosen.Contains(colour)))
                    chosen[i] = colour;
            }
            for (var i = 0; i < names.Count; i++)
            {
                chosen[i] ??= Colours.Except(chosen).FirstOrDefault(Colours[i % Colours.Length]);
                Assigned.TryAdd(names[i], chosen[i]);
            }
            return chosen;
        }
    }

    /// <summary>A symbol for each curve, in turn, but never the same for two curves of one colour while there is another.</summary>
    public static string[] SymbolsFor(string[] colours)
    {
        var used = new HashSet<(string Colour, string Symbol)>();
        return [.. colours.Select((colour, i) => Enumerable.Range(i, Symbols.Length).Select(n => Symbols[n % Symbols.Length])
            .FirstOrDefault(symbol => used.Add((colour, symbol)), Symbols[i % Symbols.Length]))];
    }

    public static string Faded(string colour)
    {
        var rgb = Convert.FromHexString(colour[1..]);
        return string.Create(CultureInfo.InvariantCulture, $"rgba({rgb[0]},{rgb[1]},{rgb[2]},0.16)");
    }
}
