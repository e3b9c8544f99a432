using Kbf.Research.Arrays;
using Kbf.Research.Signals;

namespace Kbf.Research.Files;

/// <summary>Narrowband snapshots from a file, with their array.</summary>
public sealed class NarrowbandRecording : Recording
{
    internal NarrowbandRecording(IReadOnlyList<string> paths, InputSettings settings)
    {
        var name = paths[0];
        var array = settings.Array is null ? null : ArrayDescription.Parse(settings.Array);
        var data = Npy.Read(name);
        var (rows, columns) = InputFile.Named(name, () => data.TableSize);
        Require.That(data.Count > 0, $"{name} holds no values.");
        var count = array?.Geometry.Count;
        var sensorsInRows = columns != count && (rows == count || (Math.Min(rows, columns) == 1 ? columns == 1 : rows < columns));
        if (rows == columns)
            Warn($"{name} is square, so its rows are read as snapshots. Transpose it if they are sensors.");
        else if (array is null || sensorsInRows)
            Note($"{name} is {rows} × {columns}: its {(sensorsInRows ? "rows" : "columns")} are read as the sensors.");
        var matrix = sensorsInRows ? data.ToMatrix().Transpose() : data.ToMatrix();
        var channels = ChannelSelection.Parse(settings.Channels, matrix.ColumnCount);
        array ??= new(ArrayGeometry.Line(matrix.ColumnCount, 0.5).Select(channels), InWavelengths: true);
        var geometry = array.For(channels, matrix.ColumnCount, name);
        Require.That(array.InWavelengths || settings.FrequencyHz is not null,
            $"--array {settings.Array} is in metres, so narrowband data needs --frequency. Or give wavelengths, as in ula:8:0.5w.");
        Array = array.InWavelengths
            ? NarrowbandArray.InWavelengths(geometry)
            : geometry.AtFrequency(settings.FrequencyHz!.Value, settings.SpeedMetresPerSecond ?? ArrayGeometry.SpeedOfLight);
        Snapshots = InputFile.Named(name, () => new Snapshots(Matrix<Complex>.Build.DenseOfColumnVectors(channels.Select(c => matrix.Column(c - 1)))));
        Channels = channels;
    }

    /// <summary>The snapshots of the channels in use.</summary>
    public Snapshots Snapshots { get; }

    /// <summary>The channels in use, at the data's wavelength.</summary>
    public NarrowbandArray Array { get; }

    /// <inheritdoc/>
    public override ArrayGeometry Geometry => Array.Geometry;
}
