using Kbf.Research.Arrays;
using Kbf.Research.Filtering;
using Kbf.Research.Scenes;

namespace Kbf.Research.Beamforming;

/// <summary>What the Capon beamformers read from a setup.</summary>
internal static class CaponSetup
{
    public static Direction Look(Setup setup, string algorithm)
    {
        Require.That(setup.Toward.Count == 1,
            $"{algorithm} needs one presumed direction of the source, but got {setup.Toward.Count}: give --toward once, or set Toward.");
        return setup.Toward[0];
    }

    public static double NoisePower(Setup setup, string algorithm) => setup.NoisePower
        ?? throw new InvalidInputException($"{algorithm} works in units of the noise power: set NoisePower, or let Prepare estimate it.");

    /// <summary>A scattered source fills several eigenvalues, so the number of sources does not say which ones are noise.</summary>
    public static Setup WithNoisePower(Dataset data) => data.Setup.NoisePower is not null
        ? data.Setup
        : NoisePowerEstimate.Complete(data.With(data.Setup with { SourceCount = null })) with { SourceCount = data.Setup.SourceCount };
}
