using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Kbf.Research.Arrays;
using Kbf.Research.Locating;
using Kbf.Research.Tracking;
using static System.FormattableString;

namespace Kbf.Cli.Commands;

/// <summary>The result of <c>kbf locate</c>, which is either a location or tracks, for people and for programs.</summary>
internal sealed class LocateOutput(ArrayGeometry geometry, Location? location, Tracks? tracks)
{
    private IEnumerable<(Direction Direction, double LevelDb)> Sources => location!.Directions.Zip(location.LevelsDb);

    public string Text() => $"{location!.Directions.Count} source(s) by {location.Method}, in {Location.Convention(geometry)}:\n"
        + string.Concat(Sources.Select((source, k) =>
            Invariant($"{k + 1}  {source.Direction}, {Math.Round(source.LevelDb, 1) + 0.0:0.0} dB\n")));

    public string Csv()
    {
        using var writer = new StringWriter();
        if (tracks is not null)
            tracks.WriteCsv(writer);
        else
        {
            writer.Write($"{(geometry.IsLine ? "broadside_deg" : "azimuth_deg,elevation_deg")},level_db\n");
            foreach (var (direction, levelDb) in Sources)
                writer.Write(string.Join(",",
                    Angles(direction).Select(pair => pair.Value!.ToJsonString())) + Invariant($",{Rounded(levelDb)}\n"));
        }
        return writer.ToString();
    }

    public string Json()
    {
        // With tracks, a source's own angles are its last, so that the shape is the same for a script either way.
        var sources = tracks is null
            ? Sources.Select(source => With(Angles(source.Direction), "levelDb", Rounded(source.LevelDb)))
            : tracks.Points[^1].Directions.Select((last, k) => With(Angles(last), "track", Course(k)));
        var root = new JsonObject
        {
            ["convention"] = Location.Convention(geometry),
            ["sources"] = new JsonArray([.. sources]),
            ["method"] = location?.Method ?? tracks!.Method,
        };
        return root.ToJsonString(new JsonSerializerOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }) + "\n";
    }

    private JsonArray Course(int source) => new([.. tracks!.Points.Select(point => With(
        With(Angles(point.Directions[source]), tracks.IsInSeconds ? "seconds" : "snapshot", Rounded(point.Time)),
            "coasting", point.IsCoasting[source]))]);

    private static JsonObject Angles(Direction direction) => direction.IsBroadside
        ? new() { ["broadsideDeg"] = Rounded(direction.Degrees) }
        : new() { ["azimuthDeg"] = Rounded(direction.Degrees) % 360, ["elevationDeg"] = Rounded(direction.Elevation.Degrees) };

    private static JsonObject With(JsonObject target, string name, JsonNode value)
    {
        target[name] = value;
        return target;
    }

    private static double Rounded(double value) => Math.Round(value, 4) + 0.0;
}
