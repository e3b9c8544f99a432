namespace Kbf.Research.Numerics;

/// <summary>Welford's running mean and variance.</summary>
internal struct RunningMean
{
    private double squares;

    public int Count { get; private set; }

    public double Mean { get; private set; }

    /// <summary>The variance of the mean.</summary>
    public readonly double SquaredError => Count < 2 ? 0 : squares / (Count - 1) / Count;

    public void Add(double value)
    {
        var change = value - Mean;
        Mean += change / ++Count;
        squares += change * (value - Mean);
    }
}
