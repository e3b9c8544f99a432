using System.Runtime.CompilerServices;
using Kbf.Research.Numerics;
using static System.Runtime.CompilerServices.Unsafe;

namespace Kbf.Research.Beamforming;

/// <summary>
/// The Kalman arithmetic for one group of filters, one per lane. A vector is n pairs of real and imaginary parts. P is its lower
/// triangle by rows, each row its complex elements and then its real diagonal: n² numbers, Hermitian by construction.
/// </summary>
internal static class KalmanLanes<T>
    where T : unmanaged, ILanes<T>
{
    // Loops count in bytes, which an address takes as they are. This is one complex number's.
    private static nint Pair => 2 * SizeOf<T>();

    /// <summary>w ← weightFactor · w and P ← covarianceFactor · P + addedVariance · I.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Predict(ref T w, ref T p, nint n, in Propagation propagation)
    {
        T weightFactor = T.All(propagation.WeightFactor), factor = T.All(propagation.CovarianceFactor);
        var added = T.All(propagation.AddedVariance);
        for (nint i = 0; i < n * Pair; i += Pair)
        {
            Re(ref w, i) *= weightFactor;
            Im(ref w, i) *= weightFactor;
            for (nint j = 0; j < i; j += Pair)
            {
                Re(ref p, j) *= factor;
                Im(ref p, j) *= factor;
            }
            Re(ref p, i) = T.MultiplyAdd(Re(ref p, i), factor, added);
            p = ref Im(ref p, i);
        }
    }

    /// <summary>
    /// The update for the scalar measurement target = hᴴw + noise.
    /// False if P is not finite, or is negative along h by more than <paramref name="rounding"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Measure(ref T w, ref T p, nint n, ref T h, ref T target, ref T variance, ref T u, double rounding)
    {
        // u = Ph, from each stored element and its mirror image.
        ref var row = ref p;
        var end = n * Pair;
        for (nint i = 0; i < end; i += Pair)
        {
            T hRe = Re(ref h, i), hIm = Im(ref h, i), sumRe = Re(ref row, i) * hRe, sumIm = Re(ref row, i) * hIm;
            for (nint j = 0; j < i; j += Pair)
            {
                T re = Re(ref row, j), im = Im(ref row, j);
                AddProduct(ref sumRe, ref sumIm, re, im, Re(ref h, j), Im(ref h, j));
                AddConjugateProductAt(ref AddByteOffset(ref u, j), re, im, hRe, hIm);
            }
            Re(ref u, i) = sumRe;
            Im(ref u, i) = sumIm;
            row = ref Im(ref row, i);
        }

        // s = hᴴPh + variance, and the error is target − hᴴw.
        T fromRe = default, fromIm = default, seenRe = default, seenIm = default;
        for (nint i = 0; i < end; i += Pair)
        {
            T hRe = Re(ref h, i), hIm = Im(ref h, i);
            fromRe = T.MultiplyAdd(hRe, Re(ref u, i), fromRe);
            fromIm = T.MultiplyAdd(hIm, Im(ref u, i), fromIm);
            AddConjugateProduct(ref seenRe, ref seenIm, hRe, hIm, Re(ref w, i), Im(ref w, i));
        }
        var doubt = fromRe + fromIm;
        var reciprocal = T.All(-1) / (doubt + variance);
        var valid = doubt.AllPositive;
        if (!valid)
        {
            // Repeating a hard constraint drives hᴴPh to rounding. Were it negative, each update would make it more so: skip those.
            var allowed = variance;
            for (nint i = 0; i < 2 * n; i++)
                allowed = T.MultiplyAdd(Add(ref h, i) * T.All(rounding), Add(ref h, i), allowed);
            valid = (doubt + allowed).AllPositive;
            reciprocal = T.WherePositive(doubt, reciprocal);
        }

        // With k = −u/s: w ← w − k · error and P ← P + k uᴴ.
        seenRe -= target;
        for (nint i = 0; i < end; i += Pair)
        {
            T uRe = Re(ref u, i), uIm = Im(ref u, i), kRe = uRe * reciprocal, kIm = uIm * reciprocal;
            AddProduct(ref Re(ref w, i), ref Im(ref w, i), kRe, kIm, seenRe, seenIm);
            for (nint j = 0; j < i; j += Pair)
                AddConjugateProductAt(ref AddByteOffset(ref p, j), Re(ref u, j), Im(ref u, j), kRe, kIm);
            Re(ref p, i) = T.MultiplyAdd(kIm, uIm, T.MultiplyAdd(kRe, uRe, Re(ref p, i)));
            p = ref Im(ref p, i);
        }
        return valid;
    }

    /// <summary>y = wᴴz.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Output(ref T w, nint n, ref T z, ref T y)
    {
        T re = default, im = default;
        for (nint i = 0; i < n * Pair; i += Pair)
            AddConjugateProduct(ref re, ref im, Re(ref w, i), Im(ref w, i), Re(ref z, i), Im(ref z, i));
        y = re;
        Add(ref y, 1) = im;
    }

    // For a sum in memory: going through locals saves computing a second address.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddConjugateProductAt(ref T sum, T aRe, T aIm, T bRe, T bIm)
    {
        T re = sum, im = Add(ref sum, 1);
        AddConjugateProduct(ref re, ref im, aRe, aIm, bRe, bIm);
        sum = re;
        Add(ref sum, 1) = im;
    }

    // sum ← sum + a · b.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProduct(ref T re, ref T im, T aRe, T aIm, T bRe, T bIm)
    {
        re = T.SubtractProduct(aIm, bIm, T.MultiplyAdd(aRe, bRe, re));
        im = T.MultiplyAdd(aRe, bIm, T.MultiplyAdd(aIm, bRe, im));
    }

    // sum ← sum + conj(a) · b.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddConjugateProduct(ref T re, ref T im, T aRe, T aIm, T bRe, T bIm)
    {
        re = T.MultiplyAdd(aIm, bIm, T.MultiplyAdd(aRe, bRe, re));
        im = T.SubtractProduct(aIm, bRe, T.MultiplyAdd(aRe, bIm, im));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T Re(ref T values, nint offset) => ref AddByteOffset(ref values, offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T Im(ref T values, nint offset) => ref Add(ref AddByteOffset(ref values, offset), 1);
}
