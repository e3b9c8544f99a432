using System.Runtime.InteropServices;
using Kbf.Research.Arrays;
using Kbf.Research.Numerics;
using Kbf.Research.Signals;
using static System.FormattableString;

namespace Kbf.Research.Files;

/// <summary>Narrowband snapshots or a covariance matrix from a file, with their array.</summary>
public sealed class NarrowbandRecording : Recording
{
    private readonly InputData data;

    internal NarrowbandRecording(InputData data, InputSettings settings, Remarks remarks, CancellationToken cancellation)
        : base(data.Name, remarks)
    {
        Require.That(data.IsComplex || data.RateHz is null || settings.IsCovariance,
            $"{Name} is wideband audio, but narrowband snapshots are needed here. For audio there are kbf enhance and kbf locate.");
        var array = settings.Array is null ? null : ArrayDescription.Parse(settings.Array, remarks);
        IsCovariance = settings.IsCovariance;
        data = Paired(data, array, settings, remarks);
        data = IsCovariance ? CovarianceInput.AsSnapshots(data) : Oriented(data, array?.Geometry.Count, remarks);
        if (!IsCovariance && data.Size is ( > 1, _) && data.Size.Rows == data.Size.Columns
            && CovarianceInput.IsHermitian(data.Load().ToMatrix()))
            remarks.Warnings.Add($"{Name} is Hermitian. If it is a covariance matrix, give --covariance to kbf locate.");
        if (!data.IsComplex && !IsCovariance)
            remarks.Warnings.Add($"{Name} holds real numbers, which cannot tell an angle from its negative. If it is audio, give --rate.");

        var channels = ChannelSelection.Parse(settings.Channels, data.Size.Columns);
        array ??= new(ArrayGeometry.Line(data.Size.Columns, 0.5).Select(channels), InWavelengths: true);
        var geometry = array.For(channels, data.Size.Columns, Name);
        var frequencyHz = settings.FrequencyHz ?? data.CentreFrequencyHz;
        Require.That(array.InWavelengths || frequencyHz is not null,
            $"--array {settings.Array} is in metres, so narrowband data needs --frequency. Or give wavelengths, as in ula:8:0.5w.");
        if (array.InWavelengths && settings.FrequencyHz is not null)
            remarks.Warnings.Add("The array is given in wavelengths, so --frequency is ignored. Give --array in metres to use it.");

        this.data = data.Select(channels);
        var places = Accept(Checked(channels, cancellation), geometry, settings);
        this.data = this.data.Select(places);
        Array = array.InWavelengths
            ? NarrowbandArray.InWavelengths(geometry.Remaining(places))
            : geometry.Remaining(places).AtFrequency(frequencyHz!.Value, settings.SpeedMetresPerSecond ?? ArrayGeometry.SpeedOfLight);
        ReportGeometry(array.InWavelengths ? null : frequencyHz);
    }

    /// <summary>The snapshots of the channels in use. For a covariance matrix: made-up ones whose covariance it is.</summary>
    public Snapshots Snapshots => field ??= new(data.Load().ToArray(), data.Size.Columns);

    /// <summary>The channels in use, at the data's wavelength.</summary>
    public NarrowbandArray Array { get; }

    /// <inheritdoc/>
    public override ArrayGeometry Geometry => Array.Geometry;

    /// <summary>Whether the file held a covariance matrix.</summary>
    public bool IsCovariance { get; }

    /// <summary>The number of snapshots.</summary>
    public long SnapshotCount => data.Size.Rows;

    /// <summary>Snapshots per second, where the file or the settings give it.</summary>
    public double? RateHz => data.RateHz;

    /// <summary>Opens a file from a half-wavelength line, and checks its health.</summary>
    public static NarrowbandRecording Open(string path) => Open([path], new());

    /// <summary>Opens a file and checks its health.</summary>
    public static NarrowbandRecording Open(string path, InputSettings settings) => Open([path], settings);

    /// <summary>Opens several SigMF recordings, such as one per antenna, as one array.</summary>
    public static NarrowbandRecording Open(IEnumerable<string> paths, InputSettings settings)
    {
        var remarks = new Remarks();
        return new(OpenData([.. paths], settings, remarks), settings, remarks, CancellationToken.None);
    }

    /// <summary>The mean of xxᴴ. A long file is streamed, not loaded.</summary>
    public Matrix<Complex> Covariance(CancellationToken cancellation = default) =>
        Blocks(1024, cancellation).Select(block => block.Covariance() * ((double)block.Count / SnapshotCount)).Aggregate((a, b) => a + b);

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {(IsCovariance ? "the covariance" : $"{SnapshotCount} snapshot(s)")} of {Array}";

    /// <summary>The snapshots a block at a time, so that memory does not grow with their number.</summary>
    internal IEnumerable<Snapshots> Blocks(int length, CancellationToken cancellation) =>
        DataFile.Blocks(data, cancellation, length).Select(block => new Snapshots(
            data.IsComplex ? MemoryMarshal.Cast<double, Complex>(block.Span).ToArray() : [.. block.ToArray().Select(x => (Complex)x)],
            data.Size.Columns));

    /// <summary>Reads real columns as re, im pairs where the array says so, and refuses to guess where it does not.</summary>
    internal static InputData Paired(InputData data, ArrayDescription? array, InputSettings settings, Remarks remarks)
    {
        var (rows, columns) = data.Size;
        if (data.IsComplex || data.IsRecording || columns % 2 == 1 || columns == array?.Geometry.Count)
            return data;
        var fits = settings.IsCovariance ? columns == 2 * rows : columns == 2 * array?.Geometry.Count;
        if (fits && (settings.Channels is null || ChannelSelection.Parse(settings.Channels, columns).Length != array?.Geometry.Count))
        {
            remarks.Warnings.Add($"{data.Name} has {columns} real columns for {columns / 2} sensors, and they are read as pairs: "
                + "re1, im1, re2, im2, … For another order, name the columns so in a header.");
            return data.Paired();
        }
        Require.That(!data.IsText || settings.IsCovariance || (array is not null && !fits),
            $"{data.Name} has {columns} real columns, which is ambiguous: {columns} real sensors, or {columns / 2} as re, im pairs? "
            + $"Name them re1, im1, … in a header, or give the whole --array.");
        return data;
    }

    private ChannelHealth[] Checked(int[] channels, CancellationToken cancellation)
    {
        var health = HealthCheck.Run(data, channels, isAudio: false, cancellation);
        if (health.Any(channel => channel.CopyOf is not null))
        {
            // Without noise, sensors that see the same phase are equal by right.
            int[] others = [.. Enumerable.Range(0, health.Length).Where(m => health[m] is { CopyOf: null, IsDead: false })];
            var covariance = Covariance(cancellation);
            var values = Hermitian.Eigen(Matrix<Complex>.Build.Dense(others.Length, others.Length,
                (i, k) => covariance[others[i], others[k]])).Values;
            if (others.Length < 2 || values[0] < 1e-10 * values[^1])
                health = [.. health.Select(channel => channel with { CopyOf = null })];
        }
        if (IsCovariance)
            return [.. health.Select(channel => channel with { Offset = 0, ClippedShare = 0 })];
        if (health.Where(channel => channel.Offset != 0).ToArray() is [_, ..] shifted)
            Remarks.Notes.Add($"{Name}: A constant offset in {HealthCheck.List(shifted)}. It is kept: a steady source looks the same.");
        return health;
    }

    private void ReportGeometry(double? frequencyHz)
    {
        const double ImplausibleGap = 20, ImplausibleAperture = 0.01;
        if (Geometry.Count < 2)
            return;
        // At a speed of one wavelength a second, the aliasing frequency is a multiple of the data's.
        var aliasing = Geometry.AliasingFrequencyHz(Array.Wavelength);
        var (gap, aperture) = (0.5 / aliasing, Geometry.Aperture / Array.Wavelength);
        if (gap > ImplausibleGap || aperture < ImplausibleAperture)
        {
            Remarks.Warnings.Add(Invariant($"An aperture of {aperture:G4} wavelengths is implausible. ")
                + "Positions are in metres, not millimetres; the frequency is in Hz; the speed is light's unless --speed is given.");
        }
        else if (gap > 0.505)
        {
            var limit = frequencyHz is null ? "" : Invariant($" (the aliasing frequency is {frequencyHz * aliasing:G4} Hz)");
            Remarks.Warnings.Add(Invariant($"The closest sensors are {gap:0.##} wavelengths apart{limit}, so directions may alias."));
        }
    }
}
