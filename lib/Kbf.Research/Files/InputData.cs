using Kbf.Research.Signals;

namespace Kbf.Research.Files;

/// <summary>What a file holds, whatever its format. A long table stays on disk and is read as a stream of rows.</summary>
internal sealed record InputData(string Name, string Format, IReadOnlyList<long> Shape, bool IsComplex)
{
    private NumericArray? array;
    private Func<int, IAudioSource>? openRows;

    /// <summary>The sample rate, which recordings have and plain arrays lack.</summary>
    public double? RateHz { get; init; }

    public double? CentreFrequencyHz { get; init; }

    /// <summary>Whether rows are known to be time, as in WAV and SigMF.</summary>
    public bool IsRecording { get; init; }

    /// <summary>Whether the numbers came from text, where complex ones are often split over two columns.</summary>
    public bool IsText { get; init; }

    public bool IsStreamed => array is null;

    public (long Rows, int Columns) Size => array is null ? (Shape[0], (int)Shape[1]) : InputFile.Named(Name, () => array.TableSize);

    public static InputData Of(string name, string format, NumericArray array) =>
        new(name, format, [.. array.Shape.Select(n => (long)n)], array.IsComplex) { array = array };

    public static InputData Streamed(string path, string format, SampleLayout layout) =>
        new(path, format, [layout.FrameCount, layout.ChannelCount], layout.IsComplex)
        {
            IsRecording = !layout.IsRaw,
            openRows = rateHz => new SampleStream(path, InputFile.Open(path), layout with { RateHz = rateHz }),
        };

    /// <summary>Recordings side by side as one, as long as the shortest.</summary>
    public static InputData Merged(IReadOnlyList<InputData> files) => files[0] with
    {
        Name = $"{files[0].Name} and {files.Count - 1} more",
        Shape = [files.Min(file => file.Shape[0]), files.Sum(file => file.Shape[1])],
        openRows = _ => new MergedChannels([.. files.Select(file => file.OpenRows())]),
    };

    /// <summary>The table row by row. A complex column counts as two channels.</summary>
    public IAudioSource OpenRows()
    {
        var rateHz = (int)Math.Clamp(Math.Round(RateHz ?? 1), 1, int.MaxValue);
        return array is null ? openRows!(rateHz) : new ArrayRows(array, rateHz, Size.Columns * (IsComplex ? 2 : 1));
    }

    public NumericArray Load()
    {
        if (array is not null)
            return array;
        var parts = new double[(IsComplex ? 2 : 1) * InputFile.Named(Name, () => NumericArray.CheckedCount(Shape, IsComplex))];
        using var rows = OpenRows();
        rows.Read(parts);
        return new(parts, [(int)Shape[0], (int)Shape[1]], IsComplex);
    }

    public InputData Transposed() => Holding(Load().Reshaped((int)Size.Rows, Size.Columns).Transposed());

    /// <summary>Neighbouring real columns as the real and imaginary parts of one.</summary>
    public InputData Paired() => array is null
        ? this with { Shape = [Shape[0], Shape[1] / 2], IsComplex = true }
        : Holding(new(array.Parts.ToArray(), [(int)Size.Rows, Size.Columns / 2], isComplex: true));

    /// <summary>Some of the columns, counted from 1.</summary>
    public InputData Select(IReadOnlyList<int> columns)
    {
        if (columns.SequenceEqual(Enumerable.Range(1, Size.Columns)))
            return this;
        int[] numbers = IsComplex ? [.. columns.SelectMany(column => new[] { 2 * column - 1, 2 * column })] : [.. columns];
        return this with { Shape = [Size.Rows, columns.Count], array = null, openRows = _ => new ChannelSelection(OpenRows(), numbers) };
    }

    public InputData Holding(NumericArray values) =>
        this with { Shape = [.. values.Shape.Select(n => (long)n)], IsComplex = values.IsComplex, array = values };

    private sealed class ArrayRows(NumericArray array, int rateHz, int width) : IAudioSource
    {
        private int position;

        public int RateHz => rateHz;

        public int ChannelCount => width;

        public long FrameCount => array.Parts.Length / width;

        public int Read(Span<double> interleaved)
        {
            var frames = Math.Min(interleaved.Length, array.Parts.Length - position) / width;
            array.Parts.Slice(position, frames * width).CopyTo(interleaved);
            position += frames * width;
            return frames;
        }

        public void Rewind() => position = 0;

        public void Dispose()
        {
        }
    }
}
