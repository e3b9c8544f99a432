using Kbf.Research.Files;
using Kbf.Research.Locating;
using Kbf.Research.Tracking;
using static System.FormattableString;
using Cell = Kbf.Notebooks.HtmlTable.Cell;

namespace Kbf.Notebooks;

/// <summary>Shows a recording's health and the sources found in it, in a cell and on the page of <c>kbf locate</c>.</summary>
internal sealed class RecordingView : IDisplayRule
{
    public bool Accepts(Type type) => type.IsAssignableTo(typeof(Recording)) || type == typeof(Location) || type == typeof(Tracks);

    public string ToHtml(object value) => value switch
    {
        Recording recording => Health(recording),
        Location location => Sources(location),
        _ => Summary((Tracks)value),
    };

    /// <summary>A page that opens offline, with the spectrum or the tracks first and then what they rest on.</summary>
    public static string Report(Recording recording, Location? location, Tracks? tracks)
    {
        var title = $"Sources in {Path.GetFileName(recording.Name)}";
        return Page.Standalone(title, $"""
            <h1>{Page.Escape(title)}</h1>
            <p>Angles are in {Location.Convention(recording.Geometry)}.</p>
            {(location is null ? "" : Sources(location) + Page.Figure(location.Plot()))}
            {(tracks is null ? "" : Summary(tracks) + Page.Figure(tracks.Plot()))}
            <h2>The recording</h2>
            {Page.Figure(recording.PlotGeometry())}
            {Health(recording)}
            """);
    }

    private static string Health(Recording recording) => HtmlTable.Caption(Unfoldered(recording.ToString()!, recording))
        + List(recording.Warnings.Select(warning => $"Warning: {warning}").Concat(recording.Notes)
            .Select(text => Unfoldered(text, recording)))
        + HtmlTable.Of(recording.Health,
            ("Channel", channel => new(Invariant($"{channel.Channel}"))),
            ("Level (dB)", channel => new(Invariant($"{channel.LevelDb:0.0}"))),
            ("State", channel => Cell.Text(State(channel))),
            ("In use", channel => Cell.Text(recording.Channels.Contains(channel.Channel) ? "yes" : "no")));

    /// <summary>A page is sent to others, who have no use for the sender's folders.</summary>
    private static string Unfoldered(string text, Recording recording) => text.Replace(recording.Name, Path.GetFileName(recording.Name));

    private static string State(ChannelHealth channel)
    {
        string?[] faults =
        [
            channel.IsDead ? "dead" : null,
            channel.CopyOf is { } original ? $"a copy of channel {original}" : null,
            channel.ClippedShare > 0 ? Invariant($"{100 * channel.ClippedShare:G2}% clipped") : null,
            channel.Offset != 0 ? Invariant($"offset {channel.Offset:G3}") : null,
        ];
        return string.Join(", ", faults.OfType<string>().DefaultIfEmpty("healthy"));
    }

    private static string Sources(Location location) => HtmlTable.Caption($"{location.Directions.Count} source(s) by {location.Method}")
        + List(location.Notes)
        + HtmlTable.Of([.. location.Directions.Zip(location.LevelsDb)],
            ("Direction", source => Cell.Text(source.First.ToString())),
            ("Relative level (dB)", source => new(Invariant($"{source.Second:0.0}"))));

    private static string Summary(Tracks tracks) => HtmlTable.Caption(tracks.ToString())
        + List(tracks.Notes)
        + HtmlTable.Of([.. Enumerable.Range(0, tracks.SourceCount)],
            ("Starts at", k => Cell.Text(tracks.Points[0].Directions[k].ToString())),
            ("Ends at", k => Cell.Text(tracks.Points[^1].Directions[k].ToString())),
            ("Heard (% of the time)", k => new(Invariant($"{100 * tracks.Points.Average(point => point.IsCoasting[k] ? 0 : 1):0}"))));

    private static string List(IEnumerable<string> remarks) =>
        string.Concat(remarks.Select(remark => $"<li>{Page.Escape(remark)}</li>")) is { Length: > 0 } items ? $"<ul>{items}</ul>" : "";
}
