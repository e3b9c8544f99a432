using Kbf.Research;
using Kbf.Research.Arrays;
using Kbf.Research.Experiments;
using Kbf.Research.Scenes;
using Plotly.NET;
using static Kbf.Notebooks.PlotlyParts;

namespace Kbf.Notebooks;

/// <summary>Figures that are not an experiment's curves. Each is an ordinary Plotly.NET chart.</summary>
public static partial class Figure
{
    /// <summary>The beam pattern of each named set of weights, down to a floor in dB.</summary>
    public static GenericChart BeamPatterns(
        string title, NarrowbandArray array, IEnumerable<(string Name, Vector<Complex> Weights)> beams, double floorDb = -60)
    {
        var scan = array.Scan(0.25);
        Curve[] curves = [.. beams.Select(beam => Curve.Exact(
            beam.Name, scan.Select(direction => direction.Degrees), scan.Select(direction => array.ResponseDb(beam.Weights, direction))))];
        Require.That(curves.Length > 0, "There are no weights to draw.");
        var peak = curves.Max(curve => curve.Y.Max(y => y.Value));
        return new Curves(scan[0].AxisLabel, "Response (dB)", curves).Plot(title, yRange: (floorDb, Math.Max(peak, floorDb) + 5));
    }

    /// <summary>Values over two axes, with one row of <paramref name="values"/> for each y and one column for each x.</summary>
    public static GenericChart HeatMap(
        string title, string xLabel, IEnumerable<double> x, string yLabel, IEnumerable<double> y, string valueLabel, Matrix<double> values,
        (double Low, double High)? valueRange = null)
    {
        double?[] columns = Numbers(x), rows = Numbers(y);
        Require.That(rows.Length == values.RowCount && columns.Length == values.ColumnCount,
            $"A heat map of {rows.Length} y by {columns.Length} x values cannot show a {values.RowCount} × {values.ColumnCount} matrix.");
        var map = new Trace2D("heatmap").With(new
        {
            name = Text(valueLabel),
            x = columns,
            y = rows,
            z = values.EnumerateRows().Select(Numbers).ToArray(),
            zmin = valueRange?.Low,
            zmax = valueRange?.High,
            colorscale = "Viridis",
            colorbar = new { title = new { text = Text(valueLabel), side = "right" }, thickness = 14 },
        });
        return Assemble(title, Axis(xLabel), Axis(yLabel), [map], legend: false);
    }

    /// <summary>A narrowband scene from above: the sensors, each source with its power and path, and the presumed directions.</summary>
    public static GenericChart Scene(string title, ScenePreset preset)
    {
        var scene = preset.ToScene();
        var geometry = scene.Array.Geometry.RelativeToCentre();
        var sensors = geometry.Positions.Select(p => 0.6 / Math.Max(geometry.Aperture, double.Epsilon) * p);
        string[] names = [.. scene.Sources.Select((source, k) => Describe(source, k + 1, scene))];
        var colours = Palette.For(names);
        var times = Enumerable.Range(0, 41).Select(i => 1 + (int)((scene.SnapshotCount - 1L) * i / 40)).ToArray();

        List<Plotly.NET.Trace> traces = [Plan("Sensors", sensors, "markers", Ink)];
        if (scene.Toward.Count > 0)
        {
            var rays = scene.Toward.SelectMany(direction => new[] { default, 0.85 * geometry.UnitVector(direction) });
            traces.Add(Plan("Presumed", rays, "lines", "#808080").With(new { line = new { color = "#808080", dash = "dash", width = 1 } }));
        }
        traces.AddRange(scene.Sources.Select((source, k) =>
        {
            Point3[] path = [default, .. times.Select(t => geometry.UnitVector(source.Path.At(t))).Distinct()];
            var sizes = path.Select((_, i) => i == path.Length - 1 ? 14 : 0).ToArray();
            return Plan(names[k], path, "lines+markers", colours[k])
                .With(new { marker = new { color = colours[k], size = sizes, opacity = 1 } });
        }));
        return Assemble(title, Axis("").With(new { visible = false }), Axis("").With(new { visible = false, scaleanchor = "x" }), traces);
    }

    /// <summary>A room from above, with the microphones and some named sources.</summary>
    public static GenericChart Room(string title, Room room, ArrayGeometry microphones, IEnumerable<(string Name, Point3 Position)> sources)
    {
        (string Name, Point3 Position)[] all = [.. sources];
        var colours = Palette.For(Array.ConvertAll(all, source => source.Name));
        Point3[] walls = [default, new(room.Size.X, 0), room.Size, new(0, room.Size.Y), default];
        var traces = all
            .Select((source, k) => Plan(source.Name, [source.Position], "markers", colours[k])
                .With(new { marker = new { color = colours[k], size = 14 } }))
            .Prepend(Plan("Microphones", microphones.Positions, "markers", Ink).With(new { marker = new { color = Ink, size = 3 } }))
            .Prepend(Plan("Walls", walls, "lines", "#808080"));
        return Assemble(title, Axis("x (m)").With(new { constrain = "domain" }), Axis("y (m)").With(new { scaleanchor = "x" }), traces);
    }

    /// <summary>Points as seen from above.</summary>
    private static Plotly.NET.Trace Plan(string name, IEnumerable<Point3> points, string mode, string colour)
    {
        Point3[] all = [.. points];
        return Scatter(new
        {
            name = Text(name),
            x = Numbers(all.Select(p => p.X)),
            y = Numbers(all.Select(p => p.Y)),
            mode,
            line = new { color = colour, width = 2 },
            marker = new { color = colour, size = 8 },
        });
    }

    private static string Describe(Source source, int number, Scene scene)
    {
        Direction first = source.Path.At(1), last = source.Path.At(scene.SnapshotCount);
        var place = first == last ? first.ToString() : $"{first} to {last}";
        var level = scene.NoisePower > 0
            ? FormattableString.Invariant($", {10 * Math.Log10(source.Power / scene.NoisePower):0.#} dB over the noise")
            : "";
        return $"Source {number}: {place}{level}{(source.Scattering is null ? "" : $", scattered ({source.Scattering})")}";
    }
}
