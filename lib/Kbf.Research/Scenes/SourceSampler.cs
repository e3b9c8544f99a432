using System.Runtime.InteropServices;
using Kbf.Research.Arrays;
using Kbf.Research.Numerics;

namespace Kbf.Research.Scenes;

/// <summary>Draws one source as a sum of spatial modes with independent waveforms; a point source has one, its steering vector.</summary>
internal sealed class SourceSampler
{
    private const int MostRememberedValues = 1 << 20, LongestRun = 128;

    // Modes this far below the strongest are rounding.
    private const double NegligibleMode = 1e-14;

    private readonly Source source;
    private readonly NarrowbandArray array;
    private readonly Complex[]?[] remembered;
    private ModesToward? latest;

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
        Complex[] buffer = new Complex[LongestRun * sensors], previous = new Complex[sensors];
        var (count, memory) = (snapshots.Length / sensors, source.Memory);
        double first = Math.Sqrt(source.Power / 2), later = Math.Sqrt(source.Power * (1 - memory.SquaredMagnitude()) / 2);
        var next = ModesAt(1);
        for (int t = 0, run; t < count; t += run)
        {
            // A run of snapshots with the same modes is one matrix product.
            var (modes, rank) = (next, next.Length / sensors);
            for (run = 1; t + run < count && (next = ModesAt(t + run + 1)) == modes && run < LongestRun;)
                run++;
            var amplitudes = buffer.AsSpan(0, run * rank);
            random.FillGaussian(MemoryMarshal.Cast<Complex, double>(amplitudes));
            Blas.Scale(amplitudes[..rank], t == 0 ? first : later, amplitudes);
            Blas.Scale(amplitudes[rank..], later, amplitudes[rank..]);
            if (memory != 0)
            {
                for (var i = 0; i < amplitudes.Length; i++)
                    amplitudes[i] += memory * (i < rank ? previous[i] : amplitudes[i - rank]);
                amplitudes[^rank..].CopyTo(previous);
            }
            Blas.AddProduct(snapshots[(t * sensors)..], 1, modes, amplitudes, sensors, rank, run);
            for (var i = 0; i < run && !waveform.IsEmpty; i++)
                waveform[t + i] = amplitudes[i * rank];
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
        return (latest = latest is { } known && known.Direction == direction ? known : new(direction, Modes(direction))).Modes;
    }

    private Complex[] Modes(Direction direction)
    {
        if (source.Scattering is null)
            return array.Steering(direction).AsArray();
        var (values, vectors) = Hermitian.Eigen(source.Scattering.Covariance(array, direction));
        var strong = Enumerable.Range(0, values.Count).Reverse().Where(k => values[k] > NegligibleMode * values.Maximum());
        return [.. strong.SelectMany(k => WithFixedPhase(vectors.Column(k)) * Math.Sqrt(values[k]))];
    }

    // An eigenvector's phase is the solver's choice, and a seed's data must not depend on that.
    private static Vector<Complex> WithFixedPhase(Vector<Complex> unit)
    {
        var reference = unit.First(value => value.SquaredMagnitude() > 0.1 / unit.Count);
        return unit * (reference.Magnitude / reference);
    }

    private sealed record ModesToward(Direction Direction, Complex[] Modes);
}
