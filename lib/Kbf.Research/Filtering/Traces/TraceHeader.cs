using System.Text.Json;
using System.Text.Json.Serialization;
using Kbf.Research.Arrays;
using Kbf.Research.Scenes;

namespace Kbf.Research.Filtering;

/// <summary>The entry trace.json of a trace file: everything but the arrays.</summary>
/// <remarks>The names of these properties and of the enums' members are the file's keys and words, which tests pin.</remarks>
internal sealed record TraceHeader(
    string Format, int Version, string Name, int StepCount, int BlockLength, string? PseudoMeasurement, IReadOnlyList<string> Notes,
    TraceHeader.SetupEntry Setup, IReadOnlyList<TraceHeader.FieldEntry> Fields, IReadOnlyList<TraceHeader.EventEntry> Events)
{
    public const string EntryName = "trace.json", FormatName = "kbf-trace", StepsArray = "Trace.Steps", SizeSuffix = ".Size";

    public const int CurrentVersion = 1;

    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    /// <summary>A field. One that no step has a value for has no array.</summary>
    public sealed record FieldEntry(string Name, FieldKind Kind, string? Equation, string? EquationNumber, bool HasArray, bool HasSizes);

    public sealed record EventEntry(TraceEventKind Kind, int Step, int LastStep, string Description, double Strength);

    /// <summary>Directions are [degrees from broadside] or [azimuth, elevation].</summary>
    public sealed record SetupEntry(
        double[][] PositionsMetres, double WavesPerMetre, double[][] Toward, double[][] Nulls, int? SourceCount, double? NoisePower)
    {
        public static SetupEntry Of(Setup setup) => new(
            [.. setup.Array.Geometry.Positions.Select(p => new[] { p.X, p.Y, p.Z })], setup.Array.WavesPerMetre,
            [.. setup.Toward.Select(Angles)], [.. setup.Nulls.Select(Angles)], setup.SourceCount, setup.NoisePower);

        public Setup ToSetup()
        {
            var geometry = new ArrayGeometry(PositionsMetres.Select(p =>
                p is [var x, var y, var z] ? new Point3(x, y, z) : throw new InvalidInputException("A position needs three coordinates.")));
            return new(new NarrowbandArray(geometry, Require.NonNegative(WavesPerMetre, "wavesPerMetre")))
            {
                Toward = [.. Toward.Select(ToDirection)],
                Nulls = [.. Nulls.Select(ToDirection)],
                SourceCount = SourceCount,
                NoisePower = NoisePower,
            };
        }

        private static double[] Angles(Direction d) => d.IsBroadside ? [d.Degrees] : [d.Degrees, d.Elevation.Degrees];

        private static Direction ToDirection(double[] angles) => angles switch
        {
            [var broadside] => Direction.FromBroadside(broadside),
            [var azimuth, var elevation] => Direction.FromAzimuth(azimuth, elevation),
            _ => throw new InvalidInputException("A direction needs one angle or two."),
        };
    }
}
