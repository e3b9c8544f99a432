using System.Globalization;

namespace Kbf.Research.Files;

/// <summary>Any file that Kbf reads or writes. Input is recognised by its content, output by its extension.</summary>
public static class DataFile
{
    /// <summary>Reads a WAV, NPY, NPZ, MAT, SigMF, CSV or geometry file. A recording comes as frames × channels, full scale 1.</summary>
    /// <param name="path">The file.</param>
    /// <param name="variable">The variable to read from a MAT or NPZ file that holds several.</param>
    /// <param name="warn">Told of whatever looks wrong, such as a recording that is cut off.</param>
    public static NumericArray Read(string path, string? variable = null, Action<string>? warn = null) =>
        Remarks.Collect(warn, remarks => Open(path, variable, remarks).Load());

    /// <summary>Writes .npy, .csv, .tsv or .mat; a MAT file's variable is called data. The file appears only when it is whole.</summary>
    public static void Write(string path, NumericArray array) => Write(path, InputData.Of(path, "array", array), CancellationToken.None);

    internal static InputData Open(IReadOnlyList<string> paths, string? variable, Remarks remarks)
    {
        Require.That(paths.Count > 0, "Name a file to read.");
        var files = paths.Select(path => Open(path, variable, remarks)).ToArray();
        if (files.Length == 1)
            return files[0];
        foreach (var file in files)
        {
            Require.That(file.IsRecording, $"{file.Name} is not a recording. Only WAV or SigMF files are joined into one array.");
            Require.That(file.IsComplex == files[0].IsComplex, $"Of {files[0].Name} and {file.Name}, one is real and one complex.");
            Require.That(file.RateHz == files[0].RateHz,
                $"{files[0].Name} is at {files[0].RateHz} Hz, but {file.Name} at {file.RateHz} Hz. Resample them to one rate.");
            if (file.CentreFrequencyHz != files[0].CentreFrequencyHz)
                remarks.Warnings.Add($"{file.Name} does not have the centre frequency of {files[0].Name}, which is used for all.");
        }
        var merged = InputData.Merged(files);
        Require.Between(merged.Size.Columns, 1, FileLimits.Channels, "The number of channels");
        if (files.Any(file => file.Shape[0] != merged.Shape[0]))
        {
            remarks.Warnings.Add($"The files differ in length, so all are cut to the {merged.Shape[0]} frames of "
                + $"{files.MinBy(file => file.Shape[0])!.Name}. They must start at the same instant.");
        }
        var numbered = paths.OrderBy(path => path.Length).ThenBy(path => path, StringComparer.Ordinal);
        if (paths.Select(path => string.Concat(path.Where(c => !char.IsAsciiDigit(c)))).Distinct().Count() == 1
            && !numbered.SequenceEqual(paths))
            remarks.Warnings.Add("The files are used in the order given, which is not that of their numbers: a shell puts 10 before 2.");
        return merged;
    }

    internal static InputData Open(string path, string? variable, Remarks remarks) => InputFile.Read(path, stream =>
    {
        var start = stream.ReadBytes((int)Math.Min(stream.Length, 128));
        stream.Position = 0;
        // SigMF's samples have no header, so they may look like any other format's.
        var isSigMf = SigMf.Matches(path);
        if (!isSigMf && start is [(byte)'P', (byte)'K', 3 or 5, ..])
            return StoredVariable.Choose(path, "NPZ", Npz.Variables(stream), variable, remarks);
        if (!isSigMf && Mat.Variables(path, start, stream) is var (format, variables))
            return StoredVariable.Choose(path, format, variables, variable, remarks);
        if (variable is not null)
            remarks.Warnings.Add($"{path} has no named variables, so --variable {variable} is ignored.");
        if (isSigMf)
            return SigMf.Open(path, remarks);
        if (start.AsSpan().StartsWith(NpyHeader.Magic) || HasExtension(path, ".npy"))
            return Npy.Open(path, stream);
        if (ForeignFormat(start) is { } cure)
            throw new InvalidInputException(cure);
        if (WavHeader.Matches(start) || HasExtension(path, ".wav"))
        {
            var layout = WavHeader.Read(stream, warning => remarks.Warnings.Add($"{path}: {warning}"));
            return InputData.Streamed(path, "WAV", layout) with { RateHz = layout.RateHz };
        }
        if (GeometryFile.IsMarkup(stream))
            return InputData.Of(path, "geometry", GeometryFile.ToArray(GeometryFile.ReadMarkup(stream)));
        return InputData.Of(path, "text table", TextTable.Read(path, stream, remarks).ToArray()) with { IsText = true };
    });

    /// <summary>Writes a streamed input block by block, so that memory does not grow with its length.</summary>
    internal static void Write(string path, InputData data, CancellationToken cancellation)
    {
        var extension = Path.GetExtension(path).ToLower(CultureInfo.InvariantCulture);
        Require.That(extension is ".npy" or ".csv" or ".tsv" or ".mat",
            $"{path}: The extension chooses the format, and must be .npy, .csv, .tsv or .mat.");
        AtomicFile.Write(path, stream =>
        {
            if (extension is ".csv" or ".tsv")
                Csv.Write(stream, Blocks(data, cancellation), data.Size.Columns, data.IsComplex, extension == ".csv" ? ',' : '\t');
            else if (extension == ".mat")
                MatWriter.Write(stream, data, Blocks(data, cancellation));
            else if (!data.IsStreamed)
                Npy.Write(stream, data.Load());
            else
            {
                NpyHeader.Write(stream, data.Shape, data.IsComplex);
                foreach (var block in Blocks(data, cancellation))
                    Npy.WriteValues(stream, block.Span);
            }
        });
    }

    /// <summary>Whole rows at a time. Each block is valid until the next is asked for.</summary>
    internal static IEnumerable<ReadOnlyMemory<double>> Blocks(InputData data, CancellationToken cancellation, int? rowCount = null)
    {
        if (data.Shape.Contains(0))
            yield break;
        using var rows = data.OpenRows();
        var block = new double[Math.Clamp(rowCount ?? (1 << 17) / rows.ChannelCount, 1, rows.FrameCount) * rows.ChannelCount];
        for (int frames; (frames = rows.Read(block)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return block.AsMemory(0, frames * rows.ChannelCount);
        }
    }

    internal static bool HasExtension(string path, string extension) => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static string? ForeignFormat(ReadOnlySpan<byte> start) => start switch
    {
        _ when start.StartsWith("fLaC"u8) || start.StartsWith("OggS"u8)
            || start is [0x49, 0x44, 0x33, < 5, ..] or [0x46, 0x4F, 0x52, 0x4D, 0, ..] =>
            "FLAC, Ogg, MP3 and AIFF are not read. Convert the file to WAV with sox or ffmpeg.",
        [0x89, 0x48, 0x44, 0x46, ..] => "HDF5 is read only as MATLAB saves it. Save the array as NPY or MAT.",
        [0x80, >= 2 and <= 5, ..] => "This is a Python pickle, which is never loaded. Save the array with numpy.save.",
        [0x1F, 0x8B, ..] => "This is a gzip file. Unpack it first.",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "This is a spreadsheet. Save it as CSV.",
        _ => null,
    };
}
