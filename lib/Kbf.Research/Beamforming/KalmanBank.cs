using System.Runtime.CompilerServices;
using Kbf.Research.Numerics;

namespace Kbf.Research.Beamforming;

/// <summary>
/// Independent Kalman filters on beamformer weights, such as one per frequency bin, stepped side by side in SIMD lanes.
/// Measurement noise is uncorrelated, so measurements are taken one at a time, with no inverse. Nothing here allocates.
/// A bank belongs to one thread: give each core a bank of its own bins.
/// </summary>
internal abstract class KalmanBank
{
    // How far below zero rounding may take an eigenvalue of P.
    private readonly double rounding;

    private KalmanBank(int filterCount, int sensorCount, double initialVariance, int width)
    {
        (SensorCount, rounding) = (sensorCount, 1e-10 * initialVariance);
        Weights = new(filterCount, 2 * sensorCount, width);
        Outputs = new(filterCount, 2, width);
        Covariances = new(filterCount, sensorCount * sensorCount, width);
        for (var filter = 0; filter < Weights.GroupCount * width; filter++)
        {
            for (var i = 0; i < sensorCount; i++)
                Covariances[filter, i * i + 2 * i] = initialVariance;
        }
    }

    public int FilterCount => Weights.FilterCount;

    public int SensorCount { get; }

    public int Width => Weights.Width;

    public LaneBuffer Weights { get; }

    /// <summary>Each P, packed as <see cref="KalmanLanes{T}"/> describes.</summary>
    public LaneBuffer Covariances { get; }

    /// <summary>Each filter's wᴴz from the last <see cref="Step"/> or <see cref="Apply"/>, as element 0.</summary>
    public LaneBuffer Outputs { get; }

    /// <summary>Filters that start at w = 0 and P = initialVariance · I, by default in the widest vectors the machine has.</summary>
    public static KalmanBank Create(int filterCount, int sensorCount, double initialVariance, int? width = null) =>
        (width ?? (filterCount == 1 ? 1 : LaneBuffer.WidestVector)) switch
        {
            1 => new InLanes<OneLane>(filterCount, sensorCount, initialVariance),
            2 => new InLanes<Lanes128>(filterCount, sensorCount, initialVariance),
            4 => new InLanes<Lanes256>(filterCount, sensorCount, initialVariance),
            8 => new InLanes<Lanes512>(filterCount, sensorCount, initialVariance),
            _ => throw new ArgumentOutOfRangeException(nameof(width)),
        };

    /// <summary>
    /// For every filter: the prediction if any, the measurements in turn, then the output for the snapshots if any.
    /// False if some filter's P has stopped being positive semi-definite or finite.
    /// </summary>
    public abstract bool Step(Propagation? propagation, ReadOnlySpan<BankMeasurement> measurements, LaneBuffer? snapshots);

    /// <summary>The outputs of the present weights.</summary>
    public void Apply(LaneBuffer snapshots) => Step(null, [], snapshots);

    /// <summary>P, column-major, from one filter's part of <see cref="Covariances"/>, whose numbers are a stride apart.</summary>
    public static void Unpack(ReadOnlySpan<double> packed, int n, int stride, Span<Complex> covariance)
    {
        for (int i = 0, at = 0; i < n; i++, at += stride)
        {
            for (var j = 0; j < i; j++, at += 2 * stride)
            {
                covariance[j * n + i] = new(packed[at], packed[at + stride]);
                covariance[i * n + j] = Complex.Conjugate(covariance[j * n + i]);
            }
            covariance[i * n + i] = packed[at];
        }
    }

    /// <summary>One filter's P, column-major.</summary>
    public void GetCovariance(int filter, Span<Complex> covariance) =>
        Unpack(Covariances.All[Covariances.Offset(filter)..], SensorCount, Width, covariance);

    private sealed class InLanes<T>(int filterCount, int sensorCount, double initialVariance)
        : KalmanBank(filterCount, sensorCount, initialVariance, Unsafe.SizeOf<T>() / sizeof(double))
        where T : unmanaged, ILanes<T>
    {
        private readonly LaneBuffer scratch = new(1, 2 * sensorCount, Unsafe.SizeOf<T>() / sizeof(double));

        public override bool Step(Propagation? propagation, ReadOnlySpan<BankMeasurement> measurements, LaneBuffer? snapshots)
        {
            foreach (var measurement in measurements)
                CheckLayout(measurement.Vectors);
            CheckLayout(snapshots ?? Weights);

            Span<T> weights = Weights.As<T>(), packed = Covariances.As<T>(), outputs = Outputs.As<T>();
            var z = (snapshots ?? Weights).As<T>();
            ref var u = ref scratch.As<T>()[0];
            var (n, valid, prediction) = (SensorCount, true, propagation.GetValueOrDefault());

            // A group goes through its whole step while it is in the fastest cache.
            for (var group = 0; 2 * group < outputs.Length; group++)
            {
                ref T w = ref weights[2 * n * group], p = ref packed[n * n * group];
                if (propagation.HasValue)
                    KalmanLanes<T>.Predict(ref w, ref p, n, prediction);
                foreach (var m in measurements)
                {
                    valid &= KalmanLanes<T>.Measure(
                        ref w, ref p, n, ref m.Vectors.At<T>(2 * n * group), ref m.Targets.At<T>(group), ref m.Variances.At<T>(group),
                        ref u, rounding);
                }
                if (snapshots is not null)
                    KalmanLanes<T>.Output(ref w, n, ref z[2 * n * group], ref outputs[2 * group]);
            }
            return valid;
        }

        // The kernels do not check bounds.
        private void CheckLayout(LaneBuffer vectors)
        {
            if (vectors.FilterCount != FilterCount || vectors.Length != Weights.Length || vectors.Width != Width)
                throw new ArgumentException("The vectors were laid out for another bank.", nameof(vectors));
        }
    }
}
