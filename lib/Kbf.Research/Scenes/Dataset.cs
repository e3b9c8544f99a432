using Kbf.Research.Signals;

namespace Kbf.Research.Scenes;

/// <summary>Snapshots, what an algorithm is told about them and, for a simulation, the truth.</summary>
public sealed class Dataset
{
    /// <summary>Checks that the snapshots fit the array.</summary>
    public Dataset(Snapshots snapshots, Setup setup, Truth? truth = null)
    {
        Require.That(snapshots.SensorCount == setup.Array.Count,
            $"The data has {snapshots.SensorCount} channels, but the array has {setup.Array.Count} sensors.");
        (Snapshots, Setup, Truth) = (snapshots, setup, truth);
    }

    /// <summary>The data.</summary>
    public Snapshots Snapshots { get; }

    /// <summary>What an algorithm is told.</summary>
    public Setup Setup { get; }

    /// <summary>The truth; null for a recording.</summary>
    public Truth? Truth { get; }

    /// <summary>The same data with another setup.</summary>
    public Dataset With(Setup setup) => new(Snapshots, setup, Truth);

    /// <inheritdoc/>
    public override string ToString() => Snapshots.ToString();
}
