using System.Runtime.InteropServices;
using Kbf.Research.Filtering;
using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>The KFB or the APA on narrowband snapshots: a bank of one filter, so that it runs the same code as the bins do.</summary>
internal sealed class KfbFilter : TapedFilter<KfbStep>
{
    private readonly ConstrainedKalman settings;
    private readonly LinearConstraints constraints;
    private readonly KfbBank bank;

    // The columns of Fᴴ: the snapshot, then H.
    private readonly Complex[] measured;

    [FilterState]
    private readonly KalmanBank state;

    public KfbFilter(ConstrainedKalman settings, LinearConstraints constraints)
        : base(settings.Name, constraints.Vectors.RowCount)
    {
        (this.settings, this.constraints) = (settings, constraints);
        bank = new(settings, [constraints]);
        state = bank.Filters;
        measured = [.. new Complex[SensorCount], .. constraints.Vectors.ToColumnMajorArray()];
    }

    // In a bank of one, the lanes' layout is that of complex numbers.
    public override ReadOnlySpan<Complex> Weights => MemoryMarshal.Cast<double, Complex>(state.Weights.All);

    public override Complex? Output => new Complex(state.Outputs.All[0], state.Outputs.All[1]);

    public override KfbStep Read(StepTape.Reader tape)
    {
        int n = SensorCount, count = constraints.Count + 1;
        var (snapshot, priorWeights, prior) = (tape.Vector(n), tape.Vector(n), Covariance(tape.Reals(n * n)));

        // The filter takes its measurements in turn, so the joint e, S and K exist only for the record.
        snapshot.AsArray().CopyTo(measured, 0);
        Complex[] jacobian = new Complex[count * n], innovation = new Complex[count];
        Complex[] s = new Complex[count * count], gain = new Complex[n * count];
        for (var k = 0; k < count; k++)
        {
            Span<Complex> h = measured.AsSpan(k * n, n), cross = gain.AsSpan(k * n, n);
            for (var m = 0; m < n; m++)
                jacobian[m * count + k] = Complex.Conjugate(h[m]);
            innovation[k] = (k == 0 ? 0 : constraints.Responses[k - 1]) - Blas.Dot(h, priorWeights.AsArray());
            Blas.Multiply(cross, prior.AsColumnMajorArray(), h);
            Blas.MultiplyAdjoint(s.AsSpan(k * count, count), measured, cross);
            s[k * count + k] += k == 0 ? settings.OutputVariance : settings.ConstraintVariance;
        }
        Blas.MirrorLower(s, count);
        DivideOnTheRight(gain, s, count);
        return new(snapshot, priorWeights, prior, Matrix<Complex>.Build.Dense(count, n, jacobian), Vector<Complex>.Build.Dense(innovation),
            Matrix<Complex>.Build.Dense(count, count, s), Matrix<Complex>.Build.Dense(n, count, gain), tape.Vector(n),
            Covariance(tape.Reals(n * n)), -Complex.Conjugate(innovation[0]), tape.Values(1)[0]);
    }

    protected override void Advance(ReadOnlySpan<Complex> snapshots)
    {
        Load(snapshots);
        bank.Step(StepNumber);
    }

    protected override void AdvanceOnto(StepTape tape, ReadOnlySpan<Complex> snapshots)
    {
        Load(snapshots);
        bank.Predict();
        tape.Put(snapshots);
        tape.Put(Weights);
        tape.Put(state.Covariances.All);
        bank.Update(StepNumber);
        tape.Put(Weights);
        tape.Put(state.Covariances.All);
        tape.Put(state.Outputs.All);
    }

    // C ← C S⁻¹ by Gauss-Jordan column operations, which go on where a hard constraint leaves S too near singular for Cholesky.
    private void DivideOnTheRight(Span<Complex> c, ReadOnlySpan<Complex> s, int count)
    {
        var n = SensorCount;
        var rest = s.Length <= 256 ? stackalloc Complex[s.Length] : new Complex[s.Length];
        s.CopyTo(rest);
        for (var k = 0; k < count; k++)
        {
            Span<Complex> column = c.Slice(k * n, n), pivotColumn = rest.Slice(k * count, count);
            var reciprocal = 1 / pivotColumn[k].Real;
            Blas.Scale(column, reciprocal, column);
            Blas.Scale(pivotColumn, reciprocal, pivotColumn);
            for (var j = 0; j < count; j++)
            {
                if (j == k)
                    continue;
                var factor = -rest[j * count + k];
                Blas.AddScaled(c.Slice(j * n, n), factor, column);
                Blas.AddScaled(rest.Slice(j * count, count), factor, pivotColumn);
            }
        }
    }

    private void Load(ReadOnlySpan<Complex> snapshot)
    {
        // A checkpoint replaces the state with a copy.
        bank.Filters = state;
        bank.Snapshots.Set(0, snapshot);
    }

    private Matrix<Complex> Covariance(ReadOnlySpan<double> packed)
    {
        var covariance = new Complex[SensorCount * SensorCount];
        KalmanBank.Unpack(packed, SensorCount, stride: 1, covariance);
        return Matrix<Complex>.Build.Dense(SensorCount, SensorCount, covariance);
    }
}
