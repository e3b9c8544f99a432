using System.IO.Compression;
using System.Text.Json;
using Kbf.Research.Files;

namespace Kbf.Research.Filtering;

/// <summary>Reads a trace file, and checks that its parts fit together before anything uses them.</summary>
internal static class TraceReader
{
    private const string NoTrace = "This is not a trace file. Write one with trace.Save(path) or kbf run --trace.";
    private const string Cure = "The file is damaged: copy or save it again.";

    private static readonly string TooLarge = $"The trace needs more than {FileLimits.ArrayBytes >> 30} GiB of memory. Save fewer fields.";

    public static StoredTrace Read(Stream stream)
    {
        Require.That(stream.ReadByte() == 'P' && stream.ReadByte() == 'K', NoTrace);
        var header = ReadHeader(stream);
        var variables = Npz.Variables(stream).DistinctBy(variable => variable.Name).ToDictionary(variable => variable.Name);
        var bytes = 0L;

        var numbers = Load(TraceHeader.StepsArray).ToRealArray();
        int[] steps = [.. numbers.Select(step => (int)step)];
        Require.That(steps.Index()
            .All(s => s.Item == numbers[s.Index] && s.Item > (s.Index == 0 ? 0 : steps[s.Index - 1]) && s.Item <= header.StepCount),
            $"{TraceHeader.StepsArray} does not ascend from 1 to at most {header.StepCount}. {Cure}");
        Require.That(header.StepCount >= 0 && header.BlockLength >= 1 && header.Notes.All(note => note is not null)
            && header.Events.All(found => found is not null && Array.BinarySearch(steps, found.Step) >= 0 && found.LastStep >= found.Step)
            && header.Fields.All(field => field is not null)
            && header.Fields.DistinctBy(field => field.Name).Count() == header.Fields.Count,
            $"{TraceHeader.EntryName} contradicts itself or the arrays. {Cure}");

        var columns = header.Fields.Where(field => field.HasArray).ToDictionary(field => field.Name, field =>
            new Column(field, steps.Length, Load(field.Name), field.HasSizes ? Load(field.Name + TraceHeader.SizeSuffix) : null));
        StepField[] fields = [.. header.Fields.Where(field => field.Name is not (TraceContent.TrueDirections or TraceContent.TrueSinrDb))
            .Select(field => new StepField(field.Name, field.Equation is null ? null : new(field.Equation, field.EquationNumber ?? "")))];
        var content = new TraceContent(fields, steps, chosen => chosen.Select(step =>
            new StepValues(step, name => columns.GetValueOrDefault(name)?.At(Array.BinarySearch(steps, step)))))
        {
            BlockLength = header.BlockLength,
            PseudoMeasurement = header.PseudoMeasurement,
            Notes = header.Notes,
            Events = [.. header.Events.Select(e => new TraceEvent(e.Kind, e.Step, e.LastStep, e.Description) { Strength = e.Strength })],
        };
        return new(header.Name, header.Setup.ToSetup() with { Notes = header.Notes }, header.StepCount, content);

        NumericArray Load(string name)
        {
            var array = variables.GetValueOrDefault(name)?.Read?.Invoke()
                ?? throw new InvalidInputException($"The array {InputFile.Excerpt(name)} is missing or unreadable. {Cure}");
            Require.That((bytes += 8L * array.Parts.Length) <= FileLimits.ArrayBytes, TooLarge);
            return array;
        }
    }

    private static TraceHeader ReadHeader(Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var entry = archive.GetEntry(TraceHeader.EntryName) ?? throw new InvalidInputException(NoTrace);
        Require.That(entry.Length <= FileLimits.DescriptionBytes,
            $"{TraceHeader.EntryName} has more than {FileLimits.DescriptionBytes >> 20} MiB. {Cure}");
        Require.That(archive.Entries.Sum(part => (double)part.Length) <= FileLimits.ArrayBytes, TooLarge);
        var text = Crc32Stream.ReadChecked(entry, content => content.ReadBytes((int)entry.Length));
        try
        {
            // The version comes first, because a newer file may have any other layout.
            var json = JsonSerializer.Deserialize<JsonElement>(text);
            var stamp = json.Deserialize<Stamp>(TraceHeader.Json);
            Require.That(stamp is { Format: TraceHeader.FormatName, Version: >= 1 }, NoTrace);
            Require.That(stamp!.Version <= TraceHeader.CurrentVersion,
                $"The file has version {stamp.Version}, but this Kbf reads up to version {TraceHeader.CurrentVersion}. Update Kbf.");
            return json.Deserialize<TraceHeader>(TraceHeader.Json)!;
        }
        catch (JsonException error)
        {
            throw new InvalidInputException($"{TraceHeader.EntryName} cannot be read at {error.Path}. {Cure}", error);
        }
    }

    private sealed record Stamp(string Format, int Version);

    /// <summary>One field's array, with a row per step.</summary>
    private sealed class Column
    {
        private readonly FieldKind kind;
        private readonly NumericArray values;
        private readonly NumericArray? sizes;
        private readonly int rows, columns;

        public Column(TraceHeader.FieldEntry field, int stepCount, NumericArray values, NumericArray? sizes)
        {
            (kind, this.values, this.sizes) = (field.Kind, values, sizes);
            Require.That(values.Shape.Count is >= 1 and <= 3 && values.Shape[0] == stepCount,
                $"The array {InputFile.Excerpt(field.Name)} is {values.ShapeText}, but there are {stepCount} steps. {Cure}");
            (rows, columns) = (values.Shape.Count > 1 ? values.Shape[1] : 1, values.Shape.Count > 2 ? values.Shape[2] : 1);
            Require.That(sizes is null || (sizes.Shape.SequenceEqual([stepCount, 2]) && sizes.ToRealArray().Chunk(2).All(Fits)),
                $"The sizes of {InputFile.Excerpt(field.Name)} do not fit its array. {Cure}");
        }

        public FieldValue? At(int index)
        {
            var (height, width) = sizes is null ? (rows, columns) : ((int)sizes.Parts[2 * index], (int)sizes.Parts[2 * index + 1]);
            if (height < 0)
                return null;
            var padded = values.Slice(index).ToArray();
            Complex[] kept = (height, width) == (rows, columns)
                ? padded
                : [.. Enumerable.Range(0, height * width).Select(i => padded[i / width * columns + i % width])];
            return new(new[] { height, width }[..(values.Shape.Count - 1)], kept, values.IsComplex, kind);
        }

        private bool Fits(double[] size) => size is [-1, -1]
            || (size[0] >= (values.Shape.Count > 1 ? 0 : 1) && size[0] <= rows && size[1] >= (values.Shape.Count > 2 ? 0 : 1)
                && size[1] <= columns);
    }
}
