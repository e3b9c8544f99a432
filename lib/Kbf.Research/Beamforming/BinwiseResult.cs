using Kbf.Research.Numerics;
using Kbf.Research.Signals;

namespace Kbf.Research.Beamforming;

/// <summary>A beamformer's results in every frequency bin. An output has one row per bin and one column per frame.</summary>
public sealed class BinwiseResult
{
    private readonly Lazy<Matrix<Complex>> frozen;
    private readonly Matrix<Complex>? output, priorOutput;

    internal BinwiseResult(
        Spectrogram input, Vector<Complex>[] weights, Matrix<Complex>? output = null, Matrix<Complex>? priorOutput = null)
    {
        (FinalWeights, this.output, this.priorOutput) = (weights, output, priorOutput);
        frozen = new(() =>
        {
            var outputs = new Complex[weights.Length * input.FrameCount];
            for (var bin = 0; bin < weights.Length; bin++)
            {
                for (var frame = 0; frame < input.FrameCount; frame++)
                    outputs[frame * weights.Length + bin] = Blas.Dot(weights[bin].AsArray(), input.Bins[bin].Rows(frame, 1));
            }
            return Matrix<Complex>.Build.Dense(weights.Length, input.FrameCount, outputs);
        });
    }

    /// <summary>Each bin's weights after the last frame.</summary>
    public IReadOnlyList<Vector<Complex>> FinalWeights { get; }

    /// <summary>The output as the algorithm defines it: for a Kalman filter, with weights that have just seen the frame.</summary>
    public Matrix<Complex> Output => output ?? FrozenOutput;

    /// <summary>The output with the weights from before each frame, not shrunk by γ, which still meet the constraints.</summary>
    public Matrix<Complex> PriorOutput => priorOutput ?? FrozenOutput;

    /// <summary>The output of the final weights on all frames.</summary>
    public Matrix<Complex> FrozenOutput => frozen.Value;

    /// <summary>The final ‖w‖, averaged over the bins.</summary>
    public double MeanWeightNorm => FinalWeights.Average(weights => weights.L2Norm());

    internal static void Check(Spectrogram input, IReadOnlyList<LinearConstraints> constraints) => Require.That(
        constraints.Count == input.Bins.Count && constraints.All(bin => bin.Vectors.RowCount == input.Bins[0].SensorCount),
        $"The constraints must be one set for each of {input.Bins.Count} bins, on {input.Bins[0].SensorCount} sensors.");
}
