using Kbf.Research.Filtering;
using Kbf.Research.Signals;

namespace Kbf.Research.Beamforming;

/// <summary>A beamformer with linear constraints that also runs in every frequency bin at once.</summary>
public interface IConstrainedBeamformer : IAlgorithm
{
    /// <summary>Runs in each bin of a sound, with that bin's constraints in place of any in the settings.</summary>
    BinwiseResult RunBins(Spectrogram input, IReadOnlyList<LinearConstraints> constraints);
}
