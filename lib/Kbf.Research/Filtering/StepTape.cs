using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Kbf.Research.Numerics;

namespace Kbf.Research.Filtering;

/// <summary>Steps' values as plain numbers, one after another. Read them in the order and the lengths in which they were put.</summary>
internal sealed class StepTape
{
    // Larger arrays would go to the large object heap, whose memory comes fresh from the system.
    private const int FirstChunk = 512, LargestChunk = 8192;

    private readonly List<double[]> chunks = [new double[FirstChunk]];
    private double[] chunk;
    private int number, used;

    public StepTape() => chunk = chunks[0];

    /// <summary>Reads what is put from now on.</summary>
    public Reader FromHere() => new(chunks, number, used);

    /// <summary>Starts again, over the old values.</summary>
    public void Rewind() => (chunk, number, used) = (chunks[0], 0, 0);

    /// <summary>Room for complex values, all of which the caller fills.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Complex> Reserve(int length) => MemoryMarshal.Cast<double, Complex>(ReserveReals(2 * length));

    // A step's vectors are short, and a loop copies them faster than a call to CopyTo.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(ReadOnlySpan<Complex> values)
    {
        var target = Reserve(values.Length)[..values.Length];
        for (var i = 0; i < values.Length; i++)
            target[i] = values[i];
    }

    public void Put(params ReadOnlySpan<double> values) => values.CopyTo(ReserveReals(values.Length));

    /// <summary>An exactly Hermitian matrix, of which the lower triangle is kept.</summary>
    public void PutHermitian(ReadOnlySpan<Complex> matrix, int size)
    {
        var target = Reserve(size * (size + 1) / 2);
        for (int j = 0, at = 0; j < size; at += size - j++)
            matrix.Slice(j * size + j, size - j).CopyTo(target[at..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> ReserveReals(int length)
    {
        if (used + length > chunk.Length)
            MoveOn(length);
        used += length;
        return chunk.AsSpan(used - length, length);
    }

    private void MoveOn(int length)
    {
        do
        {
            if (++number == chunks.Count)
                chunks.Add(GC.AllocateUninitializedArray<double>(Math.Max(length, Math.Min(2 * chunk.Length, LargestChunk))));
            (chunk, used) = (chunks[number], 0);
        }
        while (length > chunk.Length);
    }

    /// <summary>A place on the tape, which moves on as it is read.</summary>
    public struct Reader(List<double[]> chunks, int number, int used)
    {
        public ReadOnlySpan<double> Reals(int length)
        {
            while (used + length > chunks[number].Length)
                (number, used) = (number + 1, 0);
            used += length;
            return chunks[number].AsSpan(used - length, length);
        }

        public (double, double, double, double) FourReals()
        {
            var values = Reals(4);
            return (values[0], values[1], values[2], values[3]);
        }

        public ReadOnlySpan<Complex> Values(int length) => MemoryMarshal.Cast<double, Complex>(Reals(2 * length));

        public Vector<Complex> Vector(int length) => Values(length).ToVector();

        public Matrix<Complex> Matrix(int rows, int columns) => Values(rows * columns).ToMatrix(rows);

        public Matrix<Complex> Hermitian(int size)
        {
            var source = Values(size * (size + 1) / 2);
            var matrix = new Complex[size * size];
            for (int j = 0, at = 0; j < size; at += size - j++)
                source.Slice(at, size - j).CopyTo(matrix.AsSpan(j * size + j));
            Blas.MirrorLower(matrix, size);
            return Matrix<Complex>.Build.Dense(size, size, matrix);
        }
    }
}
