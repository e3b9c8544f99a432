using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Kbf.Research.Numerics;
using Kbf.Research.Signals;
using Lanes = System.Numerics.Vector<double>;

namespace Kbf.Research.Beamforming;

/// <summary>
/// The n² real numbers of zzᴴ for many snapshots, a row of snapshots for each number. Quadratic forms and weighted covariances
/// are then both plain sums along rows.
/// </summary>
internal sealed class OuterProducts
{
    private readonly int n;
    private readonly double[] rows;

    public OuterProducts(int n, int snapshotCount)
    {
        (this.n, Stride) = (n, (snapshotCount + Lanes.Count - 1) / Lanes.Count * Lanes.Count);
        rows = new double[n * n * Stride];
    }

    /// <summary>The length of a row: the number of snapshots, rounded up to whole vectors.</summary>
    public int Stride { get; }

    /// <summary>Takes snapshots that have a row of real parts and a row of imaginary parts for each sensor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(double[] snapshots)
    {
        for (var j = 0; j < n; j++)
        {
            for (var i = j; i < n; i++)
            {
                Span<Lanes> aRe = InLanes(snapshots, 2 * i), aIm = InLanes(snapshots, 2 * i + 1), real = InLanes(rows, j * n + i);
                Span<Lanes> bRe = InLanes(snapshots, 2 * j), bIm = InLanes(snapshots, 2 * j + 1), imaginary = InLanes(rows, i * n + j);

                // On the diagonal the two are one row, and the real part stays.
                for (var t = 0; t < real.Length; t++)
                {
                    imaginary[t] = aIm[t] * bRe[t] - aRe[t] * bIm[t];
                    real[t] = aRe[t] * bRe[t] + aIm[t] * bIm[t];
                }
            }
        }
    }

    /// <summary>zᴴA z for each snapshot and a Hermitian A.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void QuadraticForms(Span<double> forms, ReadOnlySpan<Complex> a)
    {
        forms.Clear();
        for (var j = 0; j < n; j++)
        {
            RealSpans.AddScaled(forms, a[j * n + j].Real, Row(rows, j * n + j));
            for (var i = j + 1; i < n; i++)
            {
                RealSpans.AddScaled(forms, 2 * a[j * n + i].Real, Row(rows, j * n + i));
                RealSpans.AddScaled(forms, 2 * a[j * n + i].Imaginary, Row(rows, i * n + j));
            }
        }
    }

    /// <summary>A ← A + Σ factor · zzᴴ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<Complex> a, ReadOnlySpan<double> factors)
    {
        for (var j = 0; j < n; j++)
        {
            for (var i = j; i < n; i++)
            {
                var imaginary = i == j ? 0 : RealSpans.Dot(factors, Row(rows, i * n + j));
                a[j * n + i] += new Complex(RealSpans.Dot(factors, Row(rows, j * n + i)), imaginary);
            }
        }
        Blas.MirrorLower(a, n);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(double[] values, int row) => values.AsSpan(row * Stride, Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Lanes> InLanes(double[] values, int row) => MemoryMarshal.Cast<double, Lanes>(Row(values, row));
}
