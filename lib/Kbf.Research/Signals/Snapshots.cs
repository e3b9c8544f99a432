using Kbf.Research.Numerics;

namespace Kbf.Research.Signals;

/// <summary>Narrowband array data: rows are snapshots, columns are sensors, and every value is finite.</summary>
public sealed class Snapshots
{
    private readonly Complex[] values;

    /// <summary>Copies a matrix with one row per snapshot.</summary>
    public Snapshots(Matrix<Complex> rows)
        : this(rows.ToRowMajorArray(), rows.ColumnCount)
    {
    }

    /// <summary>Takes over row-major values.</summary>
    internal Snapshots(Complex[] values, int sensorCount)
    {
        Require.That(values.Length > 0, "There are no snapshots.");
        Require.That(values.Length % Require.AtLeast(sensorCount, 1, "The number of sensors") == 0, "The last snapshot is incomplete.");
        var bad = Blas.IndexOfNonFinite(values);
        Require.That(bad < 0, $"Snapshot {bad / sensorCount + 1}, sensor {bad % sensorCount + 1} is not finite: {values[bad]}.");
        (this.values, SensorCount) = (values, sensorCount);
    }

    /// <summary>The number of snapshots.</summary>
    public int Count => values.Length / SensorCount;

    /// <summary>The number of sensors.</summary>
    public int SensorCount { get; }

    internal ReadOnlySpan<Complex> Values => values;

    /// <summary>One snapshot. Snapshots count from 1.</summary>
    public Vector<Complex> At(int number) => Rows(Require.Between(number, 1, Count, "A snapshot's number") - 1, 1).ToVector();

    /// <summary>The snapshots from <paramref name="first"/> to <paramref name="last"/>, counted from 1.</summary>
    public Snapshots Between(int first, int last)
    {
        Require.That(1 <= first && first <= last && last <= Count, $"Snapshots {first} to {last} are not among the {Count} there are.");
        return new(Rows(first - 1, last - first + 1).ToArray(), SensorCount);
    }

    /// <summary>Every value times a factor.</summary>
    public Snapshots Scaled(double factor) => new(Array.ConvertAll(values, value => factor * value), SensorCount);

    /// <summary>A copy with one row per snapshot.</summary>
    public Matrix<Complex> ToMatrix() => Matrix<Complex>.Build.DenseOfRowMajor(Count, SensorCount, values);

    /// <summary>The sample covariance, the mean of xxᴴ.</summary>
    public Matrix<Complex> Covariance()
    {
        var sum = new Complex[SensorCount * SensorCount];
        Blas.AddOuterProducts(sum, 1.0 / Count, values, SensorCount);
        return Matrix<Complex>.Build.Dense(SensorCount, SensorCount, sum);
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Count} snapshots of {SensorCount} sensors");

    /// <summary>Consecutive snapshots, the first counted from 0.</summary>
    internal ReadOnlySpan<Complex> Rows(int start, int count) => values.AsSpan(start * SensorCount, count * SensorCount);
}
