using System.Runtime.InteropServices;
using Kbf.Research.Arrays;
using Kbf.Research.Numerics;
using Kbf.Research.Signals;

namespace Kbf.Research.Scenes;

/// <summary>Draws a scene's trials, sharing between them whatever is not random.</summary>
internal sealed class SceneSampler
{
    private const long MostValues = 1 << 28;
    private const int SnapshotsAtOnce = 32;

    private readonly Scene scene;
    private readonly Setup setup;
    private readonly SourceSampler[] sources;
    private readonly bool isStill;
    private readonly Truth faultless;

    public SceneSampler(Scene scene)
    {
        Require.That((long)scene.SnapshotCount * scene.Array.Count <= MostValues,
            $"{scene.SnapshotCount} snapshots of {scene.Array.Count} sensors are more than the {MostValues} values that a scene may have.");
        this.scene = scene;
        sources = [.. scene.Sources.Select(source => new SourceSampler(source, scene.Array, scene.SnapshotCount))];
        isStill = scene.Sources.All(source => source.Path.IsFixed);
        setup = new(scene.Array)
        {
            Toward = scene.Toward,
            Nulls = scene.Nulls,
            SourceCount = scene.PresumedSourceCount ?? (sources.Length > 0 ? sources.Length : null),
            NoisePower = scene.IsNoisePowerKnown && scene.NoisePower > 0 ? scene.NoisePower : null,
        };
        var (gains, noise) = SoundSensors();
        faultless = TruthFor(gains, noise);
    }

    public Dataset Draw(SeededRandom random)
    {
        // Each part has its own stream, so that adding bursts or a fault leaves the rest of the data as it was.
        SeededRandom forNoise = random.Split(), forFaults = random.Split(), forBursts = random.Split();
        var (gains, noise) = SoundSensors();
        foreach (var fault in scene.Faults)
            fault.Apply(gains, noise, forFaults);

        var sensors = scene.Array.Count;
        var values = new Complex[scene.SnapshotCount * sensors];
        var desired = scene.Sources is [{ Scattering: null }, ..] ? new Complex[scene.SnapshotCount] : null;
        for (var k = 0; k < sources.Length; k++)
            sources[k].AddTo(values, k == 0 ? desired : null, random.Split());
        PassThroughSensors(values, gains, noise, forNoise);

        var hits = scene.Impulses?.DrawHits(scene.SnapshotCount, forBursts) ?? [];
        foreach (var hit in hits)
        {
            for (var m = 0; m < sensors; m++)
                values[(hit - 1) * sensors + m] += forBursts.ComplexGaussian(gains[m] == 0 && noise[m] == 0 ? 0 : scene.Impulses!.Power);
        }

        var truth = scene.Faults.Count == 0 ? faultless : TruthFor(gains, noise);
        return new(new Snapshots(values, sensors), setup,
            truth with { DesiredSignal = desired is null ? null : Vector<Complex>.Build.Dense(desired), Impulses = hits });
    }

    private static void PassThroughSensors(Span<Complex> values, Complex[] gains, double[] noisePowers, SeededRandom random)
    {
        for (var m = 0; m < gains.Length; m++)
        {
            for (var i = gains[m] == 1 ? values.Length : m; i < values.Length; i += gains.Length)
                values[i] *= gains[m];
        }

        var length = 2 * gains.Length * SnapshotsAtOnce;
        double[] deviations = new double[length], noise = new double[length];
        for (var m = 0; m < gains.Length; m++)
            deviations[2 * m] = deviations[2 * m + 1] = Math.Sqrt(noisePowers[m] / 2);
        for (var i = 2 * gains.Length; i < length; i++)
            deviations[i] = deviations[i - 2 * gains.Length];
        for (var rest = MemoryMarshal.Cast<Complex, double>(values); !rest.IsEmpty; rest = rest[length..])
        {
            length = Math.Min(length, rest.Length);
            random.FillGaussian(noise.AsSpan(0, length));
            RealSpans.AddProduct(rest, noise.AsSpan(0, length), deviations);
        }
    }

    private (Complex[] Gains, double[] NoisePowers) SoundSensors() =>
        ([.. Enumerable.Repeat(Complex.One, scene.Array.Count)], [.. Enumerable.Repeat(scene.NoisePower, scene.Array.Count)]);

    private Truth TruthFor(Complex[] gains, double[] noisePowers)
    {
        var noise = Matrix<Complex>.Build.DenseOfDiagonalArray(Array.ConvertAll(noisePowers, power => (Complex)power));
        return new()
        {
            DirectionsAt = OnceIfStill<IReadOnlyList<Direction>>(DirectionsAt),
            Powers = [.. scene.Sources.Select(source => source.Power)],
            NoisePower = scene.NoisePower,
            SignalCovarianceAt = sources.Length == 0 ? null : OnceIfStill(t => Heard(sources[0], t)),
            InterferenceCovarianceAt = OnceIfStill(t => sources.Skip(1).Aggregate(noise, (sum, source) => sum + Heard(source, t))),
        };

        Matrix<Complex> Heard(SourceSampler source, int snapshot) =>
            source.CovarianceAt(snapshot).MapIndexed((i, j, value) => gains[i] * value * Complex.Conjugate(gains[j]));
    }

    private Direction[] DirectionsAt(int snapshot)
    {
        var directions = new Direction[sources.Length];
        for (var k = 0; k < directions.Length; k++)
            directions[k] = scene.Sources[k].Path.At(snapshot);
        return directions;
    }

    private Func<int, T> OnceIfStill<T>(Func<int, T> valueAt)
    {
        var once = new Lazy<T>(() => valueAt(1));
        return isStill ? _ => once.Value : valueAt;
    }
}
