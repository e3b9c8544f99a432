using System.Globalization;
using Kbf.Research.Arrays;

namespace Kbf.Research.Files;

/// <summary>An array as a user names it: ula:5:0.08, ula:8:0.5w, uca:6:0.05 or a file.</summary>
internal sealed record ArrayDescription(ArrayGeometry Geometry, bool InWavelengths)
{
    public const string Forms = "ula:COUNT:SPACING, uca:COUNT:RADIUS (metres, or wavelengths as in 0.5w), or a file of x, y[, z] rows";

    public static ArrayDescription Parse(string text, Remarks remarks)
    {
        var fields = text.Split(':', StringSplitOptions.TrimEntries);
        var shape = fields[0].ToUpperInvariant();
        if (File.Exists(text))
            return new(GeometryFile.Read(text, remarks), InWavelengths: false);
        Require.That(shape is "ULA" or "UCA", $"--array {text}: there is no such file. Give {Forms}.");
        Require.That(fields.Length == 3, $"--array {text}: give {Forms}.");
        var inWavelengths = fields[2].EndsWith('w') || fields[2].EndsWith('W');
        var valid = int.TryParse(fields[1], CultureInfo.InvariantCulture, out var count)
            & double.TryParse(inWavelengths ? fields[2][..^1] : fields[2], NumberStyles.Float, CultureInfo.InvariantCulture, out var size);
        Require.That(valid, $"--array {text}: give {Forms}. Numbers take a decimal point.");
        return new(InputFile.Named($"--array {text}", () => shape == "ULA"
            ? ArrayGeometry.Line(count, size)
            : ArrayGeometry.Circle(count, size)),
            inWavelengths);
    }

    /// <summary>The positions of the chosen channels. The array may list either those, or all that the file has.</summary>
    public ArrayGeometry For(int[] channels, int available, string name)
    {
        if (Geometry.Count == channels.Length)
            return Geometry;
        var chosen = channels.Length == available ? "" : FormattableString.Invariant($", of which {channels.Length} are chosen");
        Require.That(Geometry.Count == available,
            $"{name} has {available} channel(s){chosen}, but the array has {Geometry.Count} positions. "
            + $"Correct --array, or choose the array's channels with --channels.");
        return Geometry.Select(channels);
    }
}
