using System.Text.Json;
using System.Text.Json.Serialization;
using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Metrics;
using Kbf.Research.Scenes;

namespace Kbf.Notebooks;

/// <summary>One trace as the JSON that the inspector's script reads, thinned until it fits a budget.</summary>
internal static class InspectedRun
{
    // A first guess at a packed number's characters; the real size decides.
    private const double BytesPerNumber = 3.2, FixedBytes = 6000;

    private const int MostSteps = 10_000, LeastSteps = 3;

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static double EstimatedBytes(ITrace trace, int steps) =>
        FixedBytes + Math.Min(steps, trace.StepCount) * BytesPerStep(trace.Content);

    public static string Json(ITrace trace, string? label, int focus, int budgetBytes)
    {
        var content = trace.Content;
        var diagnostics = trace.Diagnose().All.Select(test => new { test.Name, test.Outcome, test.Reading }).ToArray();
        var room = (int)Math.Clamp(budgetBytes / BytesPerStep(content), LeastSteps, MostSteps);
        while (true)
        {
            var choice = StepChoice.Of(content.Steps, trace.Events(), room, focus);
            var (fields, data) = Pack(content, choice.Steps);
            var json = JsonSerializer.Serialize(new
            {
                trace.Name,
                Label = label,
                trace.StepCount,
                FrameCount = choice.Steps.Count,
                content.BlockLength,
                Notes = choice.Note is null ? content.Notes : [choice.Note, .. content.Notes],
                Array = Describe(trace.Setup),
                Events = choice.Events,
                Diagnostics = diagnostics,
                Fields = fields,
                Data = "",
            }, Options);

            // Base64 goes in afterwards, because the serialiser would spell each + with six characters.
            var bytes = json.Length + data.Length;
            if (bytes <= budgetBytes || room == LeastSteps)
                return json.Insert(json.Length - "\"}".Length, data);
            room = Math.Max(LeastSteps, (int)(0.97 * Math.Min(room, choice.Steps.Count) * budgetBytes / bytes));
        }
    }

    private static double BytesPerStep(TraceContent content) =>
        BytesPerNumber * content.LargestStep(content.FieldsAndTruth, PackedField.CountOf);

    private static (object[] Fields, string Data) Pack(TraceContent content, IReadOnlyList<int> steps)
    {
        (StepField Field, bool IsRecorded, Func<StepValues, FieldValue?> Read)[] sources =
        [
            .. content.Fields.Select(field => (field, true, Named(field.Name))),
            Derived(TraceContent.TrueDirections, Named(TraceContent.TrueDirections)),
            Derived(TraceContent.TrueSinrDb, Named(TraceContent.TrueSinrDb)),
            Derived("Derived.PriorEigenvalues", values => FieldValue.Of(CovarianceSpectrum.Of(values["PriorCovariance"])?.Values)),
            Derived("Derived.PosteriorEigenvalues", values => FieldValue.Of(CovarianceSpectrum.Of(values["PosteriorCovariance"])?.Values)),
            Derived("Derived.Nis", values => content.PseudoMeasurement is null && WhitenedError.OfInnovation(values) is { } error
                ? FieldValue.Of(new[] { error.Energy, error.Quantile(0.025), error.Quantile(0.975) })
                : null),
        ];
        var packed = Array.ConvertAll(sources, _ => new PackedField());
        foreach (var values in content.Read(steps))
        {
            foreach (var (source, target) in sources.Zip(packed))
                target.Add(source.Read(values));
        }

        var present = sources.Zip(packed).Where(pair => pair.Second.First is not null).ToArray();
        var fields = present.Select(object (pair) => new
        {
            pair.First.Field.Name,
            pair.First.IsRecorded,
            pair.First.Field.Equation?.Latex,
            pair.First.Field.Equation?.Number,
            pair.Second.First!.Kind,
            pair.Second.First.IsComplex,
            Rank = pair.Second.First.Shape.Length,
        });
        return ([.. fields], PackedField.Encode(steps, [.. present.Select(pair => pair.Second)]));

        static Func<StepValues, FieldValue?> Named(string name) => values => values[name];

        static (StepField, bool, Func<StepValues, FieldValue?>) Derived(string name, Func<StepValues, FieldValue?> read) =>
            (new(name, null), false, read);
    }

    /// <summary>A sensor's phase towards an angle θ is c cos θ + s sin θ + z, and the script gets [c, s, z].</summary>
    private static object Describe(Setup setup)
    {
        var (geometry, wave) = (setup.Array.Geometry, 2 * Math.PI * setup.Array.WavesPerMetre);
        var elevation = geometry.IsLine || setup.Toward is [] ? default : setup.Toward[0].Elevation;
        var (up, flat) = Math.SinCos(elevation.Radians);
        return new
        {
            geometry.IsLine,
            AxisLabel = geometry.IsLine
                ? Direction.FromBroadside(0).AxisLabel
                : $"{Direction.FromAzimuth(0).AxisLabel}, at elevation {elevation}",
            Phases = geometry.Positions.Select(p => geometry.IsLine
                ? new[] { 0, wave * p.Dot(geometry.Axis), 0 }
                : [wave * flat * p.X, wave * flat * p.Y, wave * up * p.Z]),
            Toward = setup.Toward.Select(OnAxis),
            Nulls = setup.Nulls.Select(OnAxis),
        };

        double OnAxis(Direction direction) => geometry.IsLine ? geometry.AsSeen(direction).Degrees : direction.Azimuth.Degrees;
    }
}
