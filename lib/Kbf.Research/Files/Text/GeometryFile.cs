using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml;
using Kbf.Research.Arrays;

namespace Kbf.Research.Files;

/// <summary>
/// Sensor positions from CSV, JSON, acoular's XML, NPY or MAT: one x, y[, z] per channel, in metres unless a unit is named.
/// </summary>
public static partial class GeometryFile
{
    private static readonly string[] Axes = ["x", "y", "z"];

    /// <summary>Reads an array's geometry.</summary>
    public static ArrayGeometry Read(string path) => Read(path, new Remarks());

    internal static ArrayGeometry Read(string path, Remarks remarks) => InputFile.Read(path, stream =>
    {
        if (DataFile.HasExtension(path, ".npy") || DataFile.HasExtension(path, ".npz") || DataFile.HasExtension(path, ".mat"))
        {
            var matrix = DataFile.Open(path, variable: null, remarks).Load().ToRealMatrix();
            return new ArrayGeometry(FromRows([.. matrix.EnumerateRows().Select(row => row.ToArray())]));
        }
        return new(IsMarkup(stream) ? ReadMarkup(stream) : FromTable(TextTable.Read(path, stream, remarks)));
    });

    internal static bool IsMarkup(Stream stream)
    {
        using var reader = TextFile.Open(stream);
        var start = new char[4096];
        return MarkupStart().IsMatch(start.AsSpan(0, reader.ReadBlock(start)));
    }

    internal static Point3[] ReadMarkup(Stream stream)
    {
        if (TextFile.ReadAll(stream) is ['<', ..] xml)
            return FromXml(xml);
        using var document = TextFile.ReadJson(stream);
        return FromJson(document.RootElement);
    }

    internal static NumericArray ToArray(Point3[] positions) =>
        new([.. positions.SelectMany(p => new[] { p.X, p.Y, p.Z })], positions.Length, 3);

    private static Point3[] FromTable(TextTable table)
    {
        var named = Axes.Select(axis => table.Columns.Where(column => AxisOf(column.Name) == axis).ToArray()).ToArray();
        if (Array.Find(named, matches => matches.Length > 1) is [var one, var other, ..])
            throw new InvalidInputException($"Both {one} and {other} name the same axis. Remove one.");
        List<TextColumn?> columns = [.. named.Select(matches => matches.FirstOrDefault())];
        if (columns.Take(2).Contains(null) && table.DataColumns() is var data && data.Count > columns.Count(column => column is not null))
        {
            var numbered = data[0].Counts && (data.Count == 4 || ChannelName().IsMatch(data[0].Name ?? ""));
            columns = [.. data.Skip(numbered ? 1 : 0)];
            Require.That(!columns.Any(column => PolarName().IsMatch(column!.Name ?? "")),
                "The header names angles. Give x, y[, z] in metres.");
        }
        Require.That(!columns.Any(column => column?.IsComplex == true), "The positions are complex. Give one x, y[, z] row per channel.");
        var scales = columns.Select(column => Metres(column?.Name ?? "")).ToArray();
        return FromRows([.. Enumerable.Range(0, table.RowCount)
            .Select(i => columns.Select((c, k) => scales[k] * c?.Values[i].Real ?? 0).ToArray())]);
    }

    /// <summary>One row per channel; up to three rows of more values than that are one row per axis.</summary>
    private static Point3[] FromRows(double[][] rows)
    {
        Require.That(rows is [{ Length: > 0 }, ..], "There are no positions. Give one x, y[, z] row per channel.");
        var uneven = Array.FindIndex(rows, row => row.Length != rows[0].Length);
        Require.That(uneven < 0, $"Position {uneven + 1} has {rows[uneven].Length} numbers, but the first has {rows[0].Length}.");
        Require.That(Math.Min(rows.Length, rows[0].Length) <= 3,
            $"The rows have {rows[0].Length} numbers. Give one x, y[, z] row per channel.");
        var points = rows[0].Length > 3 ? rows[0].Select((_, m) => rows.Select(row => row[m]).ToArray()) : rows;
        return [.. points.Select(p => new Point3(p[0], p.ElementAtOrDefault(1), p.ElementAtOrDefault(2)))];
    }

    private static Point3[] FromJson(JsonElement element)
    {
        if (element.ValueKind == JsonValueKind.Array)
            return FromRows([.. element.EnumerateArray().Select((point, m) => Coordinates(point, $"A coordinate of position {m + 1}"))]);
        JsonProperty[] members = element.ValueKind == JsonValueKind.Object ? [.. element.EnumerateObject()] : [];
        var unit = members.Where(member => member.Name.ToUpperInvariant() is "UNIT" or "UNITS").Select(member => member.Value.ToString())
            .FirstOrDefault();
        Require.That(unit is null || Unit().IsMatch(unit), $"The unit '{InputFile.Excerpt(unit)}' is unknown. Use m, cm or mm.");
        if (members.Any(member => AxisOf(member.Name) == "x" && member.Value.ValueKind == JsonValueKind.Array))
        {
            var axes = Axes.Select(axis => members.Where(member => AxisOf(member.Name) == axis).Take(1)
                .SelectMany(member => Coordinates(member.Value, member.Name).Select(value => value * Metres(unit ?? member.Name)))
                .ToArray()).ToArray();
            Require.That(axes.All(axis => axis.Length == 0 || axis.Length == axes[0].Length), "The lists x, y and z differ in length.");
            return FromRows([.. axes[0].Select((_, m) => axes.Select(axis => axis.ElementAtOrDefault(m)).ToArray())]);
        }
        var lists = members.Where(member => member.Value.ValueKind is JsonValueKind.Array or JsonValueKind.Object).ToArray();
        var chosen = lists.Length == 1 ? lists : [.. lists.Where(member => PositionsName().IsMatch(member.Name))];
        Require.That(chosen.Length == 1, "The JSON must be a list of [x, y, z], or an object with one such list under \"positions\".");
        return [.. FromJson(chosen[0].Value).Select(position => Metres(unit ?? chosen[0].Name) * position)];
    }

    private static double[] Coordinates(JsonElement point, string name)
    {
        if (point.ValueKind == JsonValueKind.Array)
            return [.. point.EnumerateArray().Select(value => TextFile.Number(value, name))];
        if (point.ValueKind != JsonValueKind.Object)
            return [TextFile.Number(point, name)];
        var members = point.EnumerateObject().ToArray();
        if (members.Any(member => AxisOf(member.Name) == "x"))
            return [.. Axes.Select(axis => members.Where(m => AxisOf(m.Name) == axis).Take(1)
                .Sum(m => Metres(m.Name) * TextFile.Number(m.Value, name)))];
        var inner = members.Where(member => PositionsName().IsMatch(member.Name) && member.Value.ValueKind == JsonValueKind.Array)
            .ToArray();
        Require.That(inner.Length == 1, $"{name} is missing: give \"x\", \"y\" and \"z\".");
        return [.. Coordinates(inner[0].Value, name).Select(value => Metres(inner[0].Name) * value)];
    }

    private static Point3[] FromXml(string xml)
    {
        // The text is already decoded, and .NET refuses the version 1.1 that some of acoular's files declare.
        var body = xml.StartsWith("<?xml", StringComparison.Ordinal) ? xml[(xml.IndexOf('>', StringComparison.Ordinal) + 1)..] : xml;
        var rows = new List<double[]>();
        try
        {
            using var reader = XmlReader.Create(new StringReader(body), new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null });
            while (reader.Read())
            {
                Require.That(reader.Depth <= FileLimits.Nesting,
                    $"The XML is nested more than {FileLimits.Nesting} deep, which is the limit.");
                if (reader.NodeType != XmlNodeType.Element || !reader.LocalName.Equals("pos", StringComparison.OrdinalIgnoreCase))
                    continue;
                rows.Add([.. Axes.Select(axis => TextFile.Number(
                    reader.GetAttribute(axis) ?? reader.GetAttribute(axis.ToUpperInvariant()) ?? (axis == "z" ? "0" : ""),
                    $"{axis} of position {rows.Count + 1}"))]);
            }
        }
        catch (XmlException error)
        {
            throw new InvalidInputException($"The XML is not valid, or uses entities, which are never expanded: {error.Message}", error);
        }
        Require.That(rows.Count > 0, "The XML has no <pos x=\"…\" y=\"…\" z=\"…\"/> elements, as acoular writes them.");
        return FromRows([.. rows]);
    }

    private static string? AxisOf(string? name) =>
        AxisName().Match(name ?? "") is { Success: true } match ? match.Groups["axis"].Value.ToLowerInvariant() : null;

    private static double Metres(string name) => Unit().Match(name).Groups switch
    {
        var groups when groups["milli"].Success => 1e-3,
        var groups when groups["centi"].Success => 1e-2,
        var groups when groups["inch"].Success => 0.0254,
        _ => 1,
    };

    [GeneratedRegex("""\A[\s\uFEFF]*(<[?!a-zA-Z]|\{|//|/\*|\[\s*[\[\]{/0-9-])""")]
    private static partial Regex MarkupStart();

    [GeneratedRegex(@"(?<!\p{L})(pos|position|coord)?(?<axis>[xyz])(pos|coord)?(?!\p{L})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex AxisName();

    [GeneratedRegex(@"(?<!\p{L})((?<milli>mm|millimet\p{L}+)|(?<centi>cm|centimet\p{L}+)"
        + @"|(?<inch>inch|inches|in(?=[)\]]?$))|m|met(re|er)s?)(?!\p{L})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();

    [GeneratedRegex("^(ch|mic|sensor|element|antenna|num)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ChannelName();

    [GeneratedRegex(@"^(az|elevation|theta|phi|angle|lat|lon)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PolarName();

    [GeneratedRegex("pos|mic|sensor|element|antenna|coord|geometry|array|xyz", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PositionsName();
}
