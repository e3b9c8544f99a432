using System.Globalization;

namespace Kbf.Notebooks;

/// <summary>One colour per algorithm in every figure, from Okabe and Ito's and Tol's palettes for colour-blind readers.</summary>
internal static class Palette
{
    private const string Blue = "#0072B2", Vermilion = "#D55E00", Green = "#009E73", Pink = "#CC79A7", Orange = "#E69F00", Sky = "#56B4E9";
    private const string Indigo = "#332288", Wine = "#882255", Olive = "#999933", Grey = "#808080", Brown = "#663300", Pine = "#225555";

    private static readonly string[] Colours = [Blue, Vermilion, Green, Pink, Orange, Sky, Indigo, Wine, Olive, Grey, Brown, Pine];

    // Algorithms that never meet in a figure share a colour. Any other name keeps the colour that it first gets.
    private static readonly Dictionary<string, string> Assigned = new(StringComparer.OrdinalIgnoreCase)
    {
        ["LCMP"] = Blue,
        ["KFB"] = Vermilion,
        ["APA"] = Green,
        ["KFB, static model"] = Orange,
    };

    /// <summary>A different colour for each curve of one figure, as far as there are colours.</summary>
    public static string[] For(IReadOnlyList<string> names)
    {
        lock (Assigned)
        {
            var chosen = new string[names.Count];
            for (var i = 0; i < names.Count; i++)
            {
                if (Assigned.TryGetValue(names[i], out var colour) && !chosen.Contains(colour))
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

    public static string Faded(string colour)
    {
        var rgb = Convert.FromHexString(colour[1..]);
        return string.Create(CultureInfo.InvariantCulture, $"rgba({rgb[0]},{rgb[1]},{rgb[2]},0.16)");
    }
}
