using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;
using Simd = System.Runtime.Intrinsics.Vector256;

namespace Kbf.Research.Numerics;

/// <summary>
/// The largest eigenvalue of SSᴴ, several times faster than a decomposition: a reduction to a tridiagonal matrix that keeps no
/// vectors, then Laguerre's iteration from above. Unlike the power method it does not slow down on clustered eigenvalues.
/// </summary>
internal sealed class LargestEigenvalue
{
    private const double Tolerance = 1e-10;
    private const int Width = 4, MostIterations = 200;

    private readonly int size, blocks;
    private readonly Block[] matrix, reflector, product;
    private readonly Complex[] square;
    private readonly double[] diagonal, squaredSubdiagonal;

    public LargestEigenvalue(int size)
    {
        (this.size, blocks) = (size, (size + Width - 1) / Width);
        (matrix, reflector, product) = (new Block[size * blocks], new Block[blocks], new Block[blocks]);
        (square, diagonal, squaredSubdiagonal) = (new Complex[size * size + Width], new double[size], new double[size]);
    }

    /// <summary>The eigenvalue for a square column-major S. A guess just above it saves iterations; any other does no harm.</summary>
    public double OfSquare(ReadOnlySpan<Complex> root, double guessFromAbove)
    {
        var trace = Blas.SquaredNorm(root);
        if (!(trace > 0 && double.IsFinite(trace)))
            return trace;
        Square(root, 1 / trace);
        Tridiagonalise();

        // With unit trace, 1 is always above.
        const double Margin = 1 + Tolerance / 10;
        var x = Math.Min(guessFromAbove / trace, 1) * Margin;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            if (SumsOverEigenvalues(x) is not var (first, second))
            {
                if (iteration > 0)
                    break;
                x = Margin;
                continue;
            }

            // The distance to the eigenvalue lies between Laguerre's step and first / second.
            // Equal eigenvalues make the difference pure rounding, which must not lengthen the step.
            var step = size / (first + Math.Sqrt((size - 1) * Math.Abs(size * second * (1 + 1e-14) - first * first)));
            x -= step;
            if (first <= (step + Tolerance * x) * second)
                break;
        }
        return x * trace;
    }

    private void Square(ReadOnlySpan<Complex> root, double scale)
    {
        Array.Clear(square);
        Blas.AddOuterProducts(square, scale, root, size);

        // A last block runs on into the next column; no reflection reads those rows.
        for (int j = 0, at = 0; j < size; j++)
        {
            for (var b = 0; b < blocks; b++)
                matrix[at++] = Block.Of(square.AsSpan(j * size + b * Width, Width));
        }
    }

    // Householder reflections I − τvvᴴ clear the columns from the last, so the rows still in use always start at a block.
    private void Tridiagonalise()
    {
        Block[] v = reflector, p = product;
        for (var rows = size - 1; rows >= 0; rows--)
        {
            var column = matrix.AsSpan(rows * blocks, blocks);
            diagonal[rows] = Block.Real(column, rows);
            var used = (rows + Width - 1) / Width;
            Lanes squares = default;
            for (var b = 0; b < used; b++)
            {
                var inUse = Simd.LessThan(Lanes.Indices, Simd.Create((double)(rows - b * Width)));
                v[b] = new(column[b].Re & inUse, column[b].Im & inUse);
                squares += v[b].Re * v[b].Re + v[b].Im * v[b].Im;
            }
            var squaredNorm = squaredSubdiagonal[rows] = Simd.Sum(squares);
            if (rows < 2 || squaredNorm < 1e-60)
                continue;

            ref double pivotReal = ref Block.Real(v, rows - 1), pivotImaginary = ref Block.Imaginary(v, rows - 1);
            var (pivot, norm) = (Math.Sqrt(pivotReal * pivotReal + pivotImaginary * pivotImaginary), Math.Sqrt(squaredNorm));
            var growth = 1 + norm / pivot;
            (pivotReal, pivotImaginary) = pivot > 1e-20 * norm ? (growth * pivotReal, growth * pivotImaginary) : (norm, 0);
            Reflect(v, p, rows, used, 1 / (squaredNorm + norm * pivot));
        }
    }

    // A ← A − vpᴴ − pvᴴ, with p = τAv − (τ²/2)(vᴴAv)v.
    private void Reflect(Span<Block> v, Span<Block> p, int rows, int used, double tau)
    {
        var (a, stride) = (matrix, blocks);
        Lanes quadratic = default;
        for (var b = 0; b < used; b++)
        {
            Block sum = default;
            for (var j = 0; j < rows; j++)
                sum = sum.PlusTimesConjugate(a[j * stride + b], Block.Real(v, j), -Block.Imaginary(v, j));
            quadratic += sum.Re * v[b].Re + sum.Im * v[b].Im;
            p[b] = sum;
        }
        var along = tau * tau / 2 * Simd.Sum(quadratic);
        for (var b = 0; b < used; b++)
            p[b] = new(along * v[b].Re - tau * p[b].Re, along * v[b].Im - tau * p[b].Im);
        for (var b = 0; b < used; b++)
        {
            Block ownV = v[b], ownP = p[b];
            for (var j = 0; j < rows; j++)
            {
                ref var element = ref a[j * stride + b];
                element = element.PlusTimesConjugate(ownV, Block.Real(p, j), Block.Imaginary(p, j))
                    .PlusTimesConjugate(ownP, Block.Real(v, j), Block.Imaginary(v, j));
            }
        }
    }

    // Σ 1/(x − λ) and Σ 1/(x − λ)² from the pivots of xI − T and their derivatives; null unless x is above every λ.
    private (double First, double Second)? SumsOverEigenvalues(double x)
    {
        double reciprocal = 0, slope = 0, curvature = 0, first = 0, second = 0;
        for (var i = 0; i < size; i++)
        {
            var coupling = squaredSubdiagonal[i] * reciprocal;
            var pivot = x - diagonal[i] - coupling;
            if (!(pivot > 0))
                return null;
            reciprocal = 1 / pivot;
            curvature = coupling * (curvature - 2 * slope * slope) * reciprocal;
            slope = (1 + coupling * slope) * reciprocal;
            first += slope;
            second += slope * slope - curvature;
        }
        return (first, second);
    }

    /// <summary>Four consecutive elements of a column, real and imaginary parts apart.</summary>
    private readonly record struct Block(Lanes Re, Lanes Im)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Block Of(ReadOnlySpan<Complex> four) => new(
            Simd.Create(four[0].Real, four[1].Real, four[2].Real, four[3].Real),
            Simd.Create(four[0].Imaginary, four[1].Imaginary, four[2].Imaginary, four[3].Imaginary));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ref double Real(Span<Block> column, int row) =>
            ref Unsafe.Add(ref Unsafe.As<Block, double>(ref MemoryMarshal.GetReference(column)), (uint)(row + (row & -Width)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ref double Imaginary(Span<Block> column, int row) => ref Unsafe.Add(ref Real(column, row), Width);

        /// <summary>This plus other · (real − j imaginary).</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Block PlusTimesConjugate(in Block other, double real, double imaginary)
        {
            Lanes x = Simd.Create(real), y = Simd.Create(imaginary);
            return new(
                Simd.MultiplyAddEstimate(other.Im, y, Simd.MultiplyAddEstimate(other.Re, x, Re)),
                Simd.MultiplyAddEstimate(-other.Re, y, Simd.MultiplyAddEstimate(other.Im, x, Im)));
        }
    }
}
