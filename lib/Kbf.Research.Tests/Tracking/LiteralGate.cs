using MathNet.Numerics.Statistics;

namespace Kbf.Research.Tests.Tracking;

/// <summary>Liao, Zhang and Chan's (21) and (25) with the paper's settings, from the whole history.</summary>
internal sealed class LiteralGate
{
    private readonly List<double> energies = [];

    public double Scale { get; private set; }

    public double Threshold => Math.Pow(1.96 * Math.Sqrt(Scale), 2);

    public bool Accepts(double energy)
    {
        energies.Add(energy);
        var estimate = 1.483 * (1 + 5.0 / 9) * energies.TakeLast(10).Median();
        Scale = energies.Count <= 10 ? estimate : 0.99 * Scale + 0.01 * estimate;
        return energies.Count <= 10 || energy < Threshold;
    }
}
