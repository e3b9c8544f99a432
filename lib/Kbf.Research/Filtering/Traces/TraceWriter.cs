using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using Kbf.Research.Files;
using static System.FormattableString;

namespace Kbf.Research.Filtering;

/// <summary>Writes a trace as an NPZ file with one array per field, in one pass over the run and in bounded memory.</summary>
internal static class TraceWriter
{
    // Half of what a reader accepts.
    private const long MostBytes = FileLimits.ArrayBytes / 2;

    // The same trace gives the same bytes.
    private static readonly DateTimeOffset EntryTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static string Write(ITrace trace, string path, string[] names, long mostBytes = MostBytes)
    {
        var content = trace.Content;
        StepField[] fields = names is [] ? [.. content.FieldsAndTruth] : StepField.Choose(content.Fields, names);
        var bytesPerStep = 8 + content.LargestStep(fields, value => value is null ? 0 : (value.IsComplex ? 16 : 8) * value.Values.Length);
        using var file = new AtomicFile(path);
        var choice = StepChoice.Of(content.Steps, trace.Events(), (int)Math.Min(mostBytes / bytesPerStep, int.MaxValue / 4));
        var spools = new List<Spool>();
        try
        {
            spools.AddRange(fields.Select(field => new Spool(field, file.Stream.Name + spools.Count)));
            foreach (var values in content.Read(choice.Steps))
                spools.ForEach(spool => spool.Add(values[spool.Field.Name]));
            using var archive = new ZipArchive(file.Stream, ZipArchiveMode.Create, leaveOpen: true);
            using (var entry = Open(archive, TraceHeader.EntryName))
                JsonSerializer.Serialize(entry, Header(trace, choice, spools), TraceHeader.Json);
            using (var entry = Open(archive, $"{TraceHeader.StepsArray}.npy"))
                Npy.Write(entry, new NumericArray([.. choice.Steps.Select(step => (double)step)]));
            spools.ForEach(spool => spool.WriteTo(archive, choice.Steps.Count));
        }
        finally
        {
            spools.ForEach(spool => spool.Dispose());
        }
        file.Commit();
        return choice.Note is null ? Invariant($"Saved {choice.Steps.Count:N0} steps.") : $"Saved. {choice.Note}";
    }

    private static TraceHeader Header(ITrace trace, StepChoice choice, List<Spool> spools) => new(
        TraceHeader.FormatName, TraceHeader.CurrentVersion, trace.Name, trace.StepCount, trace.Content.BlockLength,
        trace.Content.PseudoMeasurement, trace.Content.Noting([choice.Note]).Notes, TraceHeader.SetupEntry.Of(trace.Setup),
        [.. spools.Select(spool => spool.Entry)],
        [.. choice.Events.Select(e => new TraceHeader.EventEntry(e.Kind, e.Step, e.LastStep, e.Description, e.Strength))]);

    // Measured values hardly deflate, so they are stored as numpy.savez stores them.
    private static BufferedStream Open(ZipArchive archive, string name)
    {
        var entry = archive.CreateEntry(name, CompressionLevel.NoCompression);
        entry.LastWriteTime = EntryTime;
        return new(entry.Open(), 1 << 16);
    }

    /// <summary>One field's values in a temporary file, until the largest size is known to which the others are padded.</summary>
    private sealed class Spool(StepField source, string path) : IDisposable
    {
        private readonly FileStream file =
            new(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
        private FieldValue? first;
        private int rows, columns;
        private bool varies, isComplex;

        public StepField Field => source;

        public TraceHeader.FieldEntry Entry => new(
            Field.Name, first?.Kind ?? default, Field.Equation?.Latex, Field.Equation?.Number,
            HasArray: first is not null, HasSizes: first is not null && varies);

        public void Add(FieldValue? value)
        {
            file.Write(MemoryMarshal.AsBytes([value?.Rows ?? -1, value?.Columns ?? -1]));
            first ??= value;
            varies |= value is null || (value.Rows, value.Columns) != (first!.Rows, first.Columns);
            if (value is null)
                return;
            (rows, columns, isComplex) = (Math.Max(rows, value.Rows), Math.Max(columns, value.Columns), isComplex | value.IsComplex);
            file.Write(MemoryMarshal.AsBytes(value.Values.AsSpan()));
        }

        public void WriteTo(ZipArchive archive, int count)
        {
            if (first is null)
                return;
            var sizes = new double[varies ? 2 * count : 0];
            using (var entry = Open(archive, $"{Field.Name}.npy"))
            {
                NpyHeader.Write(entry, [count, .. new long[] { rows, columns }[..first.Shape.Length]], isComplex);
                file.Position = 0;
                var padded = new Complex[rows * columns];
                for (var step = 0; step < count; step++)
                {
                    var size = ReadInto(padded);
                    if (varies)
                        (sizes[2 * step], sizes[2 * step + 1]) = size;
                    Npy.WriteValues(entry, isComplex ? MemoryMarshal.Cast<Complex, double>(padded) : Array.ConvertAll(padded, z => z.Real));
                }
            }
            if (!varies)
                return;
            using var sizeEntry = Open(archive, $"{Field.Name}{TraceHeader.SizeSuffix}.npy");
            Npy.Write(sizeEntry, new NumericArray(sizes, count, 2));
        }

        public void Dispose() => file.Dispose();

        private (int Rows, int Columns) ReadInto(Complex[] padded)
        {
            Span<int> size = stackalloc int[2];
            file.ReadExactly(MemoryMarshal.AsBytes(size));
            Array.Fill(padded, Complex.NaN);
            for (var row = 0; row < size[0]; row++)
                file.ReadExactly(MemoryMarshal.AsBytes(padded.AsSpan(row * columns, size[1])));
            return (size[0], size[1]);
        }
    }
}
