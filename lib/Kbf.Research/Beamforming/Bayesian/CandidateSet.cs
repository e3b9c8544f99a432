using Kbf.Research.Arrays;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>The directions that the desired signal may come from, with their prior probabilities.</summary>
internal sealed class CandidateSet
{
    public const int Most = 10_000;

    private readonly bool wasPriorScaled;

    public CandidateSet(Setup setup, IReadOnlyList<Direction>? chosen, IReadOnlyList<double>? prior)
    {
        Require.That(chosen is not null || setup.Toward.Count > 0 || setup.Array.Geometry.IsLine,
            "The paper's candidates are for a line array. Give each candidate direction, with --toward on the command line.");
        Directions = chosen ?? (setup.Toward.Count > 0 ? setup.Toward : Printed);
        var count = Require.Between(Directions.Count, 1, Most, "The number of candidates");
        prior ??= [.. Enumerable.Repeat(1.0 / count, count)];
        Require.That(prior.Count == count, $"The prior has {prior.Count} values, but there are {count} candidates: give one for each.");
        var (largest, total) = (prior.Max(), prior.Sum());
        var relativeTotal = prior.Sum(q => q / largest);
        Prior = [.. prior.Select(q => q / largest / relativeTotal)];
        wasPriorScaled = Math.Abs(total - 1) > 1e-9;

        // With the reference at one end, a mixture of candidates would also mix phases.
        Array = setup.Array.RelativeToCentre();
    }

    /// <summary>The paper's six, as sines of the angle from broadside.</summary>
    public static IReadOnlyList<double> PrintedSines { get; } = [-0.167, -0.1, -0.033, 0.033, 0.1, 0.167];

    public IReadOnlyList<Direction> Directions { get; }

    public double[] Prior { get; }

    /// <summary>The array with its phase reference at the centre.</summary>
    public NarrowbandArray Array { get; }

    public int Count => Directions.Count;

    private static IReadOnlyList<Direction> Printed { get; } = [.. PrintedSines.Select(Direction.FromSine)];

    public static Complex CheckedMemory(Complex memory)
    {
        Require.That(memory.Magnitude < 1, $"The signal's memory must be below 1 in magnitude, but is {memory.Magnitude}.");
        return memory;
    }

    public static IReadOnlyList<double>? CheckedPrior(IReadOnlyList<double>? prior)
    {
        double[]? values = prior?.Select(q => Require.NonNegative(q, "A prior probability")).ToArray();
        Require.That(values is null || values.Any(q => q > 0), "The prior must give some candidate a probability above 0.");
        return values;
    }

    /// <summary>The setup with a note on each thing here that could surprise its user.</summary>
    public Setup Noted(Setup setup, Truth? truth)
    {
        if (wasPriorScaled)
            setup = setup.Noting("The prior did not sum to 1, and was divided by its sum.");
        return truth?.DesiredSignal is not null && setup.Array.Geometry.Centre.Length > 1e-9 * setup.Array.Wavelength
            ? setup.Noting("The output is the signal at the array's centre, but the scene's true signal is at another point. "
                + "To compare the two, give the scene Array.RelativeToCentre().")
            : setup;
    }
}
