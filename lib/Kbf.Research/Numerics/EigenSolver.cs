using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Kbf.Research.Numerics;

/// <summary>
/// The eigenvalues and eigenvectors of Hermitian matrices of one size, without allocating: Householder reflections to a real
/// tridiagonal matrix, then the implicit QL iteration. Only the lower triangle is read, and no call depends on an earlier one.
/// </summary>
internal sealed class EigenSolver(int size)
{
    private const double Epsilon = 1.1102230246251565e-16;
    private const int MostSweeps = 60;

    private readonly Complex[] work = new Complex[size * size];
    private readonly Complex[] vectors = new Complex[size * size];
    private readonly Complex[] reflectorScales = new Complex[size];
    private readonly Complex[] product = new Complex[size];
    private readonly double[] diagonal = new double[size];
    private readonly double[] subdiagonal = new double[size];

    /// <summary>The eigenvalues, smallest first.</summary>
    public ReadOnlySpan<double> Values => diagonal;

    /// <summary>After <see cref="TryDecompose"/>, the orthonormal eigenvectors as columns, in the order of <see cref="Values"/>.</summary>
    public ReadOnlySpan<Complex> Vectors => vectors;

    /// <summary>One column of <see cref="Vectors"/>.</summary>
    public ReadOnlySpan<Complex> Vector(int index) => vectors.AsSpan(index * size, size);

    /// <summary>Finds the values and the vectors; false if the matrix is not finite.</summary>
    public bool TryDecompose(ReadOnlySpan<Complex> matrix) => TrySolve(matrix, withVectors: true);

    /// <summary>Finds the values alone, which is faster; false if the matrix is not finite.</summary>
    public bool TryFindValues(ReadOnlySpan<Complex> matrix) => TrySolve(matrix, withVectors: false);

    private bool TrySolve(ReadOnlySpan<Complex> matrix, bool withVectors)
    {
        matrix[..work.Length].CopyTo(work);
        Blas.MirrorLower(work, size);
        var largest = 0.0;
        for (var j = 0; j < size; j++)
        {
            foreach (var part in MemoryMarshal.Cast<Complex, double>(work.AsSpan(j * size + j, size - j)))
                largest = Math.Max(largest, Math.Abs(part));
        }
        if (!double.IsFinite(largest))
            return false;

        // A power of two scales exactly, and keeps the squares below from overflowing.
        var exponent = Math.Clamp(Math.ILogB(largest), -1022, 1022);
        Blas.Scale(work, Math.ScaleB(1, -exponent), work);
        Tridiagonalise();
        if (withVectors)
            MultiplyReflectors();
        if (!TryDiagonalise(withVectors))
            return false;
        Sort(withVectors);
        var scale = Math.ScaleB(1, exponent);
        for (var i = 0; i < size; i++)
            diagonal[i] *= scale;
        return true;
    }

    // Column k ends up holding v of the reflector I − τvvᴴ that cleared it.
    private void Tridiagonalise()
    {
        for (var k = 0; k < size; k++)
        {
            diagonal[k] = work[k * size + k].Real;
            var v = Tail(work, k, k + 1);
            var norm = Math.Sqrt(Blas.SquaredNorm(v));
            (subdiagonal[k], reflectorScales[k]) = (0, 0);
            if (norm < 1e-100)
                continue;

            var beta = subdiagonal[k] = -Math.CopySign(norm, v[0].Real);
            v[0] -= beta;
            var tau = reflectorScales[k] = -v[0] / (beta * v[0].SquaredMagnitude());
            var p = product.AsSpan(0, v.Length);
            for (var j = 0; j < v.Length; j++)
                p[j] = tau * Blas.Dot(Tail(work, k + 1 + j, k + 1), v);
            Blas.AddScaled(p, -0.5 * tau * Blas.Dot(p, v), v);
            for (var j = 0; j < v.Length; j++)
            {
                var column = Tail(work, k + 1 + j, k + 1);
                Blas.AddScaled(column, -Complex.Conjugate(p[j]), v);
                Blas.AddScaled(column, -Complex.Conjugate(v[j]), p);
            }
        }
    }

    private void MultiplyReflectors()
    {
        Blas.SetIdentity(vectors, size);
        for (var k = size - 2; k >= 0; k--)
        {
            var v = Tail(work, k, k + 1);
            for (var j = k + 1; j < size; j++)
            {
                var column = Tail(vectors, j, k + 1);
                Blas.AddScaled(column, -reflectorScales[k] * Blas.Dot(v, column), v);
            }
        }
    }

    private bool TryDiagonalise(bool withVectors)
    {
        // Against the whole matrix, not an element's neighbours: at low rank those are rounding, which no sweep can shrink.
        var negligible = 0.0;
        for (var i = 0; i < size; i++)
            negligible = Math.Max(negligible, Epsilon * (Math.Abs(diagonal[i]) + Math.Abs(subdiagonal[i])));
        for (var first = 0; first < size; first++)
        {
            for (var sweep = 0; ; sweep++)
            {
                var last = first;
                while (last < size - 1 && Math.Abs(subdiagonal[last]) > negligible)
                    last++;
                if (last == first)
                    break;
                if (sweep == MostSweeps)
                    return false;
                Sweep(first, last, withVectors);
            }
        }
        return true;
    }

    // One QL step with Wilkinson's shift, chasing the bulge from the block's last row to its first.
    private void Sweep(int first, int last, bool withVectors)
    {
        double[] d = diagonal, e = subdiagonal;
        var g = (d[first + 1] - d[first]) / (2 * e[first]);
        g = d[last] - d[first] + e[first] / (g + Math.CopySign(Math.Sqrt(g * g + 1), g));
        double sine = 1, cosine = 1, shift = 0;
        for (var i = last - 1; i >= first; i--)
        {
            double f = sine * e[i], b = cosine * e[i];
            var radius = e[i + 1] = Math.Sqrt(f * f + g * g);
            if (radius < 1e-140)
            {
                d[i + 1] -= shift;
                (e[i + 1], e[last]) = (0, 0);
                return;
            }
            (sine, cosine) = (f / radius, g / radius);
            g = d[i + 1] - shift;
            var r = (d[i] - g) * sine + 2 * cosine * b;
            shift = sine * r;
            d[i + 1] = g + shift;
            g = cosine * r - b;
            if (withVectors)
                RotateColumns(i, cosine, sine);
        }
        d[first] -= shift;
        (e[first], e[last]) = (g, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RotateColumns(int left, double cosine, double sine)
    {
        ref var x = ref Unsafe.As<Complex, double>(ref vectors[left * size]);
        ref var y = ref Unsafe.As<Complex, double>(ref vectors[(left + 1) * size]);
        nuint i = 0, end = 2 * (nuint)size;
        for (; i + 4 <= end; i += 4)
        {
            Vector256<double> u = Vector256.LoadUnsafe(ref x, i), v = Vector256.LoadUnsafe(ref y, i);
            (cosine * u - sine * v).StoreUnsafe(ref x, i);
            (sine * u + cosine * v).StoreUnsafe(ref y, i);
        }
        if (i < end)
        {
            Vector128<double> u = Vector128.LoadUnsafe(ref x, i), v = Vector128.LoadUnsafe(ref y, i);
            (cosine * u - sine * v).StoreUnsafe(ref x, i);
            (sine * u + cosine * v).StoreUnsafe(ref y, i);
        }
    }

    private void Sort(bool withVectors)
    {
        for (var i = 0; i < size - 1; i++)
        {
            var least = i;
            for (var j = i + 1; j < size; j++)
                least = diagonal[j] < diagonal[least] ? j : least;
            (diagonal[i], diagonal[least]) = (diagonal[least], diagonal[i]);
            if (!withVectors || least == i)
                continue;
            Vector(i).CopyTo(product);
            Vector(least).CopyTo(Tail(vectors, i, 0));
            product.CopyTo(Tail(vectors, least, 0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Complex> Tail(Complex[] matrix, int column, int firstRow) => matrix.AsSpan(column * size + firstRow, size - firstRow);
}
