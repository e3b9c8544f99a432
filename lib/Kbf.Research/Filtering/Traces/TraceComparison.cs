using static System.FormattableString;

namespace Kbf.Research.Filtering;

/// <summary>Where two traces first part, if they do.</summary>
public sealed record TraceComparison
{
    private TraceComparison(int? step, string? field, string reading) => (Step, Field, Reading) = (step, field, reading);

    /// <summary>The first step that differs, counted from 1; null where the traces agree.</summary>
    public int? Step { get; }

    /// <summary>The first field of that step that differs, in the order of the equations; null where one trace just ends.</summary>
    public string? Field { get; }

    /// <summary>The finding in words.</summary>
    public string Reading { get; }

    /// <summary>Whether the traces are equally long and agree in every field that both have.</summary>
    public bool Agree => Step is null;

    /// <inheritdoc/>
    public override string ToString() => Reading;

    internal static TraceComparison Of(ITrace first, ITrace second, double tolerance)
    {
        Require.NonNegative(tolerance, "The tolerance");
        TraceContent a = first.Content, b = second.Content;
        string[] namesA = [.. a.Fields.Select(field => field.Name)], namesB = [.. b.Fields.Select(field => field.Name)];
        string[] shared = [.. namesA.Intersect(namesB)], others = [.. namesA.Union(namesB).Except(shared)];
        Require.That(shared.Length > 0, $"{first.Name} and {second.Name} have no field in common, so there is nothing to compare.");
        int[] steps = a.IsUnbroken && b.IsUnbroken ? [.. a.Steps.Take(b.Steps.Count)] : [.. a.Steps.Intersect(b.Steps)];
        var skipped = others is [] ? "" : $" Not compared, as only one trace has them: {string.Join(", ", others)}.";
        if (!(a.IsUnbroken && b.IsUnbroken))
            skipped += Invariant($" Only the {steps.Length:N0} steps that both hold were compared.");

        foreach (var (left, right) in a.Read(steps).Zip(b.Read(steps)))
        {
            foreach (var name in shared)
            {
                if (Difference(left[name], right[name], tolerance) is { } difference)
                    return new(left.Step, name, $"The traces part at step {left.Step}, in {name}{difference}.{skipped}");
            }
        }

        var shorter = first.StepCount < second.StepCount ? first : second;
        var agreement = Invariant($"The traces agree to a relative {tolerance:G3} in {shared.Length} fields");
        return first.StepCount == second.StepCount
            ? new(null, null, Invariant($"{agreement} over {first.StepCount:N0} steps.{skipped}"))
            : new(shorter.StepCount + 1, null, $"{agreement} until {shorter.Name} ends, after step {shorter.StepCount}.{skipped}");
    }

    private static string? Difference(FieldValue? left, FieldValue? right, double tolerance)
    {
        if (left is null || right is null)
            return left == right ? null : $": only the {(left is null ? "second" : "first")} has a value";
        if ((left.Rows, left.Columns) != (right.Rows, right.Columns))
            return $": {left.ShapeText} against {right.ShapeText}";

        double size = 0, largest = 0;
        var worst = 0;
        for (var i = 0; i < left.Values.Length; i++)
        {
            Complex x = left.Values[i], y = right.Values[i];
            var finite = Complex.IsFinite(x) && Complex.IsFinite(y);
            var gap = x.Equals(y) ? 0 : finite ? (x - y).Magnitude : double.PositiveInfinity;
            size = finite ? Math.Max(size, Math.Max(x.Magnitude, y.Magnitude)) : size;
            (largest, worst) = gap > largest ? (gap, i) : (largest, worst);
        }
        if (largest <= tolerance * size)
            return null;

        var element = left.Shape is [] ? ""
            : left.Shape is [_] ? $"[{worst + 1}]"
            : $"[{worst / left.Columns + 1},{worst % left.Columns + 1}]";
        var share = left.Kind is FieldKind.Flag or FieldKind.Integer ? "" : Invariant($", a relative difference of {largest / size:G2}");
        return $"{element}: {NumberText.Of(left, worst)} against {NumberText.Of(right, worst)}{share}";
    }
}
