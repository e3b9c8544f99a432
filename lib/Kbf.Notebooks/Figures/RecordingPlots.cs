using Kbf.Research.Arrays;
using Kbf.Research.Experiments;
using Kbf.Research.Files;
using Kbf.Research.Locating;
using Kbf.Research.Tracking;
using Plotly.NET;
using static Kbf.Notebooks.PlotlyParts;

namespace Kbf.Notebooks;

/// <summary>Figures of a user's own recording: its array, its spatial spectrum and its tracks.</summary>
public static class RecordingPlots
{
    private const double FloorDb = -40;
    private const string ArrayTitle = "The array", ElevationLabel = "Elevation above the xy plane (degrees)";

    /// <summary>The sensors with their channel numbers.</summary>
    public static GenericChart Plot(this ArrayGeometry geometry) => geometry.Plot(ArrayTitle);

    /// <inheritdoc cref="Plot(ArrayGeometry)"/>
    public static GenericChart Plot(this ArrayGeometry geometry, string title) =>
        Sensors(title, "m", [.. geometry.Positions.Select((position, m) => (m + 1, position, true))]);

    /// <summary>The sensors with the file's channel numbers; those that the health check left out are crossed.</summary>
    public static GenericChart PlotGeometry(this Recording recording, string title = ArrayTitle) =>
        Sensors(title, recording is NarrowbandRecording { Array.Wavelength: 1 } ? "wavelengths" : "m",
            [.. recording.Health.Zip(recording.Positions, (c, at) => (c.Channel, at, recording.Channels.Contains(c.Channel)))]);

    /// <summary>The spatial spectrum with the sources marked: a curve for a line, and otherwise a map of azimuth and elevation.</summary>
    public static GenericChart Plot(this Location location) => location.Plot($"Spatial spectrum ({location.Method})");

    /// <inheritdoc cref="Plot(Location)"/>
    public static GenericChart Plot(this Location location, string title)
    {
        if (location.Geometry.IsLine)
        {
            Direction[] scan =
                [.. Enumerable.Range(-360, 721).Select(i => Direction.FromBroadside(i / 4.0)).Union(location.Directions)
                    .OrderBy(d => d.Degrees)];
            var levels = location.SpectrumDb(scan);
            var curve = Curve.Exact("Spectrum", scan.Select(direction => direction.Degrees), levels);
            var chart = new Curves(scan[0].AxisLabel, "Level (dB)", [curve])
                .Plot(title, yRange: Padded(Math.Max(levels.Min(), 1.5 * FloorDb)));
            return chart.MarkPoints("Sources", location.Directions.Select(source => (source.Degrees, levels[Array.IndexOf(scan, source)])));
        }
        var isFlat = new DirectionSpace(location.Geometry).SeesOnlyAbove;
        double[] azimuths = [.. Enumerable.Range(0, 181).Select(i => 2.0 * i)];
        double[] elevations = [.. Enumerable.Range(0, 46).Select(i => isFlat ? 2.0 * i : 4.0 * i - 90)];
        var map = location.SpectrumDb(elevations.SelectMany(elevation =>
            azimuths.Select(azimuth => Direction.FromAzimuth(azimuth, elevation))));
        var values = Matrix<double>.Build.DenseOfRowMajor(elevations.Length, azimuths.Length, map.Select(level => Math.Round(level, 2)));
        var range = (Math.Clamp(map.Min(), FloorDb / 2, -0.1), 0.0);
        return Figure.HeatMap(title, Direction.FromAzimuth(0).AxisLabel, azimuths, ElevationLabel, elevations, "Level (dB)", values, range)
            .MarkPoints("Sources", location.Directions.Select(source => (source.Degrees, source.Elevation.Degrees)));

        static (double Low, double High) Padded(double lowest) => (Math.Min(lowest, -1), -0.08 * Math.Min(lowest, -1));
    }

    /// <summary>Each source's main angle over time: a line, with a dot wherever the source was heard.</summary>
    public static GenericChart Plot(this Tracks tracks) =>
        tracks.Plot("Directions over time: dots where heard, a bare line where coasting");

    /// <inheritdoc cref="Plot(Tracks)"/>
    public static GenericChart Plot(this Tracks tracks, string title)
    {
        const int MostPoints = 5000;
        var stride = 1 + (tracks.Points.Count - 1) / MostPoints;
        var points = tracks.Points.Where((_, i) => i % stride == 0).ToArray();
        string[] names = [.. Enumerable.Range(1, tracks.SourceCount).Select(number => $"Source {number}")];
        var colours = Palette.For(names);
        var traces = names.Select((name, k) =>
        {
            // The line breaks where an azimuth wraps around.
            var course = points.SelectMany((point, i) => i > 0
                && Math.Abs(point.Directions[k].Degrees - points[i - 1].Directions[k].Degrees) > 180
                ? new[] { (point.Time, Degrees: double.NaN, Size: 0), Sample(point) }
                : [Sample(point)]).ToArray();
            return Scatter(new
            {
                name,
                x = Numbers(course.Select(sample => Math.Round(sample.Time, 3))),
                y = Numbers(course.Select(sample => Math.Round(sample.Degrees, 3))),
                mode = "lines+markers",
                line = new { color = colours[k], width = 1 },
                marker = new
                {
                    color = colours[k],
                    size = course.Select(sample => sample.Size).ToArray(),
                    opacity = 1,
                    line = new { width = 0 }
                },
            });

            (double Time, double Degrees, int Size) Sample(TrackPoint point) =>
                (point.Time, point.Directions[k].Degrees, point.IsCoasting[k] ? 0 : 5);
        });
        var label = points[0].Directions[0].IsBroadside ? "Angle from broadside (degrees)" : "Azimuth from +x (degrees)";
        return Assemble(title, Axis(tracks.IsInSeconds ? "Time (s)" : "Snapshot"), Axis(label), traces);
    }

    /// <summary>The view along the axis in which the array is thinnest; the third coordinate shows on hovering.</summary>
    private static GenericChart Sensors(string title, string unit, (int Channel, Point3 Position, bool IsUsed)[] sensors)
    {
        (string Name, Func<Point3, double> Of)[] axes = [("x", p => p.X), ("y", p => p.Y), ("z", p => p.Z)];
        double Extent(Func<Point3, double> axis) => sensors.Max(s => axis(s.Position)) - sensors.Min(s => axis(s.Position));
        var hidden = Enumerable.Reverse(axes).MinBy(axis => Extent(axis.Of));
        var shown = Array.FindAll(axes, axis => axis.Name != hidden.Name);
        var traces = sensors.GroupBy(sensor => sensor.IsUsed).OrderByDescending(group => group.Key).Select(group => Scatter(new
        {
            name = group.Key ? "In use" : "Left out",
            x = Numbers(group.Select(sensor => shown[0].Of(sensor.Position))),
            y = Numbers(group.Select(sensor => shown[1].Of(sensor.Position))),
            text = group.Select(sensor => FormattableString.Invariant($"{sensor.Channel}")).ToArray(),
            hovertext = group.Select(s => FormattableString.Invariant(
                $"Channel {s.Channel} at ({s.Position.X:G4}, {s.Position.Y:G4}, {s.Position.Z:G4}) {unit}")).ToArray(),
            hoverinfo = "text",
            mode = "markers+text",
            textposition = group.Select(sensor => sensor.Channel % 2 == 0 && sensors.Length > 24 ? "bottom center" : "top center")
                .ToArray(),
            cliponaxis = false,
            marker = new { color = group.Key ? Ink : "#D55E00", size = 9, symbol = group.Key ? "circle" : "x" },
        }));
        return Assemble(title, Axis($"{shown[0].Name} ({unit})"), Axis($"{shown[1].Name} ({unit})").With(new { scaleanchor = "x" }), traces,
            legend: sensors.Any(sensor => !sensor.IsUsed));
    }
}
