using Kbf.Research.Arrays;

namespace Kbf.Research.Files;

/// <summary>A user's data together with its array, and what was noticed while loading it.</summary>
public abstract class Recording
{
    private protected Recording(string name, Remarks remarks) => (Name, Remarks) = (name, remarks);

    /// <summary>The file's name as it was given.</summary>
    public string Name { get; }

    /// <summary>The positions of the channels in use.</summary>
    public abstract ArrayGeometry Geometry { get; }

    /// <summary>The file's numbers, from 1, of the channels in use: those chosen, less the dead and the duplicated.</summary>
    public IReadOnlyList<int> Channels { get; private set; } = [];

    /// <summary>The state of every chosen channel, those left out included.</summary>
    public IReadOnlyList<ChannelHealth> Health { get; private set; } = [];

    /// <summary>The positions of the channels in <see cref="Health"/>.</summary>
    public IReadOnlyList<Point3> Positions { get; private set; } = [];

    /// <summary>How the file was understood.</summary>
    public IReadOnlyList<string> Notes => Remarks.Notes;

    /// <summary>What looks wrong, and what was done about it.</summary>
    public IReadOnlyList<string> Warnings => Remarks.Warnings;

    private protected Remarks Remarks { get; }

    /// <summary>Opens audio or narrowband data, whichever the files hold.</summary>
    internal static Recording Open(IReadOnlyList<string> paths, InputSettings settings, Remarks remarks, CancellationToken cancellation)
    {
        var data = OpenData(paths, settings, remarks);
        return data is { RateHz: not null, IsComplex: false } && !settings.IsCovariance
            ? new AudioRecording(data, settings, remarks, cancellation)
            : new NarrowbandRecording(data, settings, remarks, cancellation);
    }

    internal static InputData OpenData(IReadOnlyList<string> paths, InputSettings settings, Remarks remarks)
    {
        var data = DataFile.Open(paths, settings.Variable, remarks);
        if (data.RateHz is not null && settings.RateHz is not null && data.RateHz != settings.RateHz)
            remarks.Warnings.Add(FormattableString.Invariant($"{data.Name} says {data.RateHz} Hz, but --rate {settings.RateHz} is used."));
        return data with { RateHz = settings.RateHz ?? data.RateHz };
    }

    /// <summary>The table with time in its rows. The geometry decides; without one, the shorter side is the sensors.</summary>
    internal static InputData Oriented(InputData data, int? sensors, Remarks remarks)
    {
        var (rows, columns) = data.Size;
        Require.That(rows > 0 && columns > 0, $"{data.Name} holds no values.");
        if (data.IsRecording)
            return data;
        var inRows = columns != sensors
            && (rows == sensors || (Math.Min(rows, columns) == 1 ? columns == 1 && !data.IsStreamed : rows < columns));
        var side = inRows ? $"{rows} rows" : $"{columns} columns";
        if (rows == columns)
            remarks.Warnings.Add($"{data.Name} is square, so its rows are read as snapshots. Transpose it if they are sensors.");
        else if (inRows || columns != sensors)
            remarks.Notes.Add($"{data.Name} is {rows} × {columns}: its {side} are read as the sensors.");
        var count = inRows ? rows : columns;
        Require.That(count <= FileLimits.Channels, $"{data.Name} would have {count} sensors; the limit is {FileLimits.Channels}.");
        return inRows ? data.Transposed() : data;
    }

    /// <summary>Records the health check's result, and returns the places, from 1, of the channels to carry on with.</summary>
    private protected int[] Accept(ChannelHealth[] health, ArrayGeometry geometry, InputSettings settings)
    {
        var kept = HealthCheck.Report(Name, health, settings.KeepFaultyChannels, Remarks.Warnings);
        (Health, Positions, Channels) = (health, geometry.Positions, [.. kept.Select(m => health[m].Channel)]);
        var places = Array.ConvertAll(kept, m => m + 1);
        if (!geometry.IsLine && geometry.Select(places).IsLine)
            Remarks.Warnings.Add("The channels that are left lie on a line, so directions are now angles from its broadside.");
        return places;
    }
}
