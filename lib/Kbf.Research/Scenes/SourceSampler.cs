using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Scenes;

/// <summary>Draws one source as a sum of spatial modes with independent waveforms; a point source has one, its steering vector.</summary>
internal sealed class SourceSampler
{
    private const int MostRememberedValues = 1 << 20;

    // Modes this far below the strongest are rounding.
    private const double NegligibleMode = 1e-14;

    private readonly Source source;
    private readonly NarrowbandArray array;
    private readonly Complex[]?[] remembered;

    public SourceSampler(Source source, NarrowbandArray array, int snapshotCount)
    {
        Require.That(source.Scattering is null || source.Memory == 0 || source.Path.IsFixed,
            "A source cannot be scattered, moving and Gauss-Markov all at once: drop one of the three.");
        (this.source, this.array) = (source, array);
        remembered = new Complex[]?[source.Path.IsFixed ? 1 : Math.Min(snapshotCount, MostRememberedValues / array.Count)];
    }

    public Matrix<Complex> CovarianceAt(int snapshot)
    {
        var modes = Dense.ToMatrix(ModesAt(snapshot), array.Count);
        return modes.ConjugateTransposeAndMultiply(modes) * source.Power;
    }

    /// <summary>Adds the source to row-major snapshots, and keeps its first mode's waveform where there is room for it.</summary>
    public void AddTo(Span<Complex> snapshots, Span<Complex> waveform, SeededRandom random)
    {
        var sensors = array.Count;
        var amplitudes = new Complex[sensors];
        var freshPower = source.Power * (1 - source.Memory.SquaredMagnitude());
        double first = Math.Sqrt(source.Power / 2), later = Math.Sqrt(freshPower / 2);
        for (var t = 0; t < snapshots.Length / sensors; t++)
        {
            var modes = ModesAt(t + 1);
            var deviation = t == 0 ? first : later;
            for (var k = 0; k * sensors < modes.Length; k++)
            {
                amplitudes[k] = source.Memory * amplitudes[k] + new Complex(deviation * random.Gaussian(), deviation * random.Gaussian());
                Blas.AddScaled(snapshots.Slice(t * sensors, sensors), amplitudes[k], modes.AsSpan(k * sensors, sensors));
            }
            if (!waveform.IsEmpty)
                waveform[t] = amplitudes[0];
        }
    }

    // Threads may fill a slot twice, with equal values.
    private Complex[] ModesAt(int snapshot)
    {
        var slot = source.Path.IsFixed ? 0 : snapshot - 1;
        return (uint)slot < remembered.Length ? remembered[slot] ??= Modes(snapshot) : Modes(snapshot);
    }

    private Complex[] Modes(int snapshot)
    {
        var direction = source.Path.At(snapshot);
        if (source.Scattering is null)
            return array.Steering(direction).AsArray();
        var (values, vectors) = Hermitian.Eigen(source.Scattering.Covariance(array, direction));
        var strong = Enumerable.Range(0, values.Count).Reverse().Where(k => values[k] > NegligibleMode * values.Maximum());
        return [.. strong.SelectMany(k => vectors.Column(k) * Math.Sqrt(values[k]))];
    }
}
