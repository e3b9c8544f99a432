namespace Kbf.Research.Files;

/// <summary>What a file does not say about itself. The names follow the command line's options.</summary>
public sealed record InputSettings
{
    /// <summary>
    /// "ula:5:0.08", "ula:8:0.5w", "uca:6:0.05" or a geometry file. Narrowband data without one is a half-wavelength line.
    /// </summary>
    public string? Array { get; init; }

    /// <summary>The channels to use, counted from 1: "13-20" or "1,2,5". By default all.</summary>
    public string? Channels { get; init; }

    /// <summary>The variable to read from a MAT or NPZ file that holds several.</summary>
    public string? Variable { get; init; }

    /// <summary>The wave's speed: by default 343 m/s for audio, and light's for narrowband data.</summary>
    public double? SpeedMetresPerSecond { get; init => field = value is { } speed ? Require.Positive(speed, "The speed") : null; }

    /// <summary>The frequency of narrowband data whose positions are in metres; by default a SigMF file's own.</summary>
    public double? FrequencyHz { get; init => field = value is { } hertz ? Require.Positive(hertz, "The frequency") : null; }

    /// <summary>The sample rate of audio in a file that has none, such as NPY, MAT or CSV. It marks real data as audio.</summary>
    public double? RateHz { get; init => field = value is { } hertz ? Require.Positive(hertz, "The sample rate") : null; }

    /// <summary>Whether the file holds a covariance matrix, the mean of xxᴴ, and not snapshots.</summary>
    public bool IsCovariance { get; init; }

    /// <summary>Whether dead and duplicated channels stay in use. They are still reported.</summary>
    public bool KeepFaultyChannels { get; init; }
}
