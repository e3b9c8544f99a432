using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Numerics;
using Kbf.Research.Scenes;
using Kbf.Research.Signals;

namespace Kbf.Research.Papers;

/// <summary>One trial of Cherkassky and Gannot's scene, with the truth that their measures need.</summary>
public sealed class CherkasskyGannotTrial
{
    private readonly CherkasskyGannotScene scene;
    private readonly Audio[] images;
    private readonly Lazy<Matrix<Complex>[]>[] covariances;
    private readonly Matrix<Complex> desired;

    internal CherkasskyGannotTrial(CherkasskyGannotScene scene, Audio mixture, Audio[] images)
    {
        (this.scene, Mixture, this.images) = (scene, mixture, images);
        Input = scene.Stft.Analyse(mixture);
        covariances = Array.ConvertAll(images, image => new Lazy<Matrix<Complex>[]>(() => Covariances(image)));
        desired = Spectra(images[0]);
        Constraints = [.. Enumerable.Range(0, Input.Bins.Count).Select(bin => new LinearConstraints(
            Matrix<Complex>.Build.DenseOfColumnVectors(
                TransferFunction(CherkasskyGannotSource.Talker, bin), TransferFunction(CherkasskyGannotSource.Interferer, bin)),
            [1, 0]).WithoutCoinciding())];
    }

    /// <summary>What the microphones pick up.</summary>
    public Audio Mixture { get; }

    /// <summary>z(ℓ, k) of (1).</summary>
    public Spectrogram Input { get; }

    /// <summary>
    /// Each bin's constraints, from relative transfer functions: 1 for the talker and 0 for the interferer.
    /// The null is dropped in the lowest bins, where the two nearly coincide.
    /// </summary>
    public IReadOnlyList<LinearConstraints> Constraints { get; }

    /// <summary>One source alone at the microphones. The talker's first channel is d, the desired signal.</summary>
    public Audio Image(CherkasskyGannotSource source) => images[(int)source];

    /// <summary>The array at a bin's frequency, with the phase reference at the first microphone.</summary>
    public NarrowbandArray ArrayAt(int bin) =>
        scene.Microphones.RelativeToFirst().AtFrequency(Input.FrequenciesHz[Checked(bin)], scene.Room.SpeedMetresPerSecond);

    /// <summary>One bin as narrowband data, to trace or to give to any other algorithm.</summary>
    public Dataset Bin(int bin) => new(
        Input.Bins[Checked(bin)],
        new Setup(ArrayAt(bin)) { Toward = [scene.Talker], Nulls = [scene.Interferer] },
        new Truth { DesiredSignal = desired.Row(bin) });

    /// <summary>A source's relative transfer function: the principal eigenvector of its covariance, over its first element.</summary>
    public Vector<Complex> TransferFunction(CherkasskyGannotSource source, int bin)
    {
        var solver = new EigenSolver(Mixture.ChannelCount);
        Require.That(solver.TryDecompose(covariances[(int)source].Value[Checked(bin)].AsColumnMajorArray()),
            "The source's image is not finite.");
        var principal = solver.Vector(Mixture.ChannelCount - 1).ToVector();
        return principal / principal[0];
    }

    /// <summary>Runs a beamformer in every bin.</summary>
    public BinwiseResult Run(IConstrainedBeamformer beamformer) => beamformer.RunBins(Input, Constraints);

    /// <summary>Σ|y − d|² / Σ|d|² in dB, over all bins and frames.</summary>
    public double ErrorDb(Matrix<Complex> output)
    {
        Require.That((output.RowCount, output.ColumnCount) == (desired.RowCount, desired.ColumnCount),
            $"The output has {output.RowCount} bins of {output.ColumnCount} frames, "
            + $"but the trial has {desired.RowCount} of {desired.ColumnCount}.");
        return 10 * Math.Log10(Blas.SquaredNorm((output - desired).AsColumnMajorArray()) / Blas.SquaredNorm(desired.AsColumnMajorArray()));
    }

    /// <summary>The same error for an output given as sound.</summary>
    public double ErrorDb(Audio output)
    {
        Require.That(output.RateHz == Mixture.RateHz, $"The output is at {output.RateHz} Hz, but the trial at {Mixture.RateHz} Hz.");
        return ErrorDb(Spectra(output));
    }

    /// <summary>In each bin, a source's power through the final weights over its power at the first microphone, in dB.</summary>
    public IReadOnlyList<double> ResponseDb(BinwiseResult result, CherkasskyGannotSource source) =>
    [
        .. covariances[(int)source].Value.Zip(result.FinalWeights, (covariance, weights) =>
            10 * Math.Log10(Math.Max(Hermitian.QuadraticForm(covariance, weights) / covariance[0, 0].Real, 1e-30))),
    ];

    /// <summary>An output as sound.</summary>
    public Audio ToAudio(Matrix<Complex> output) => Input.ToAudio(output.EnumerateRows());

    private Matrix<Complex>[] Covariances(Audio image) => [.. scene.Stft.Analyse(image).Bins.Select(bin => bin.Covariance())];

    private Matrix<Complex> Spectra(Audio sound)
    {
        using var source = sound.Select(1).Open();
        var (reader, bins) = (new StftReader(source, scene.Stft), scene.Stft.BinCount);
        var values = new Complex[bins * reader.FrameCount];
        for (var at = 0; reader.Next(); at += bins)
            reader.Spectrum(0).CopyTo(values.AsSpan(at));
        return Matrix<Complex>.Build.Dense(bins, (int)reader.FrameCount, values);
    }

    private int Checked(int bin) => Require.Between(bin, 0, Input.Bins.Count - 1, "A bin's number");
}
