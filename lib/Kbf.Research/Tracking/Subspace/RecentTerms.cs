using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Kbf.Research.Tracking;

/// <summary>The last few of a series of vectors, and their sum, formed afresh each time so that an impulse leaves no rounding.</summary>
internal sealed class RecentTerms
{
    private const int MostValues = 1 << 26;

    // Terms are padded to whole blocks of four 256-bit registers, in which a block's sum stays.
    private const int Block = 8;

    private readonly Complex[] terms, sum;
    private readonly int width;
    private int newest;

    public RecentTerms(int capacity, int width)
    {
        var padded = (width + Block - 1L) / Block * Block;
        Require.That(capacity * padded <= MostValues,
            $"A window of {capacity} steps needs over 1 GiB for a state of this size: shorten it.");
        (terms, sum, this.width) = (new Complex[capacity * padded], new Complex[padded], width);
    }

    /// <summary>What <see cref="Sum"/> last gave.</summary>
    public ReadOnlySpan<Complex> LastSum => sum.AsSpan(0, width);

    /// <summary>Drops the oldest term, and returns the new one to fill in, all zero.</summary>
    public Span<Complex> Add()
    {
        newest = newest + sum.Length == terms.Length ? 0 : newest + sum.Length;
        var term = terms.AsSpan(newest, width);
        term.Clear();
        return term;
    }

    /// <summary>The sum of the newest terms, valid until the next call. Those not yet added count as zero.</summary>
    public ReadOnlySpan<Complex> Sum(int count)
    {
        var source = MemoryMarshal.Cast<Complex, Vector256<double>>(terms.AsSpan());
        var target = MemoryMarshal.Cast<Complex, Vector256<double>>(sum.AsSpan());
        for (var offset = 0; offset < target.Length; offset += 4)
        {
            Vector256<double> a = default, b = default, c = default, d = default;
            for (int k = 0, at = newest / 2 + offset; k < count; k++)
            {
                var block = source.Slice(at, 4);
                (a, b, c, d) = (a + block[0], b + block[1], c + block[2], d + block[3]);
                at -= target.Length;
                if (at < 0)
                    at += source.Length;
            }
            (target[offset], target[offset + 1], target[offset + 2], target[offset + 3]) = (a, b, c, d);
        }
        return LastSum;
    }
}
