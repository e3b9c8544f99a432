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
    /// <summary>w ← weightFactor · w and P ← covarianceFactor · P + addedVariance · I.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Predict(ref T w, ref T p, nint n, in Propagation propagation)
    {
        T weightFactor = T.All(propagation.WeightFactor), factor = T.All(propagation.CovarianceFactor), added = T.All(propagation.AddedVariance);
        for (nint i = 0; i < 2 * n; i += 2)
        {
            Add(ref w, i) *= weightFactor;
            Add(ref w, i + 1) *= weightFactor;
            for (nint j = 0; j < i; j += 2, p = ref Add(ref p, 2))
            {
                p *= factor;
                Add(ref p, 1) *= factor;
            }
            p = T.MultiplyAdd(p, factor, added);
            p = ref Add(ref p, 1);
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
        ref var element = ref p;
        T errorRe = target, errorIm = default;
        for (nint i = 0; i < 2 * n; i += 2)
        {
            T hRe = Add(ref h, i), hIm = Add(ref h, i + 1), minusHRe = -hRe;
            T reRe = default, imIm = default, reIm = default, imRe = default;
            for (nint j = 0; j < i; j += 2, element = ref Add(ref element, 2))
            {
                T re = element, im = Add(ref element, 1), otherRe = Add(ref h, j), otherIm = Add(ref h, j + 1);
                reRe = T.MultiplyAdd(re, otherRe, reRe);
                imIm = T.MultiplyAdd(im, otherIm, imIm);
                reIm = T.MultiplyAdd(re, otherIm, reIm);
                imRe = T.MultiplyAdd(im, otherRe, imRe);
                Add(ref u, j) = T.MultiplyAdd(im, hIm, T.MultiplyAdd(re, hRe, Add(ref u, j)));
                Add(ref u, j + 1) = T.MultiplyAdd(im, minusHRe, T.MultiplyAdd(re, hIm, Add(ref u, j + 1)));
            }
            Add(ref u, i) = T.MultiplyAdd(element, hRe, reRe - imIm);
            Add(ref u, i + 1) = T.MultiplyAdd(element, hIm, reIm + imRe);
            element = ref Add(ref element, 1);
            errorRe -= T.MultiplyAdd(hRe, Add(ref w, i), hIm * Add(ref w, i + 1));
            errorIm += T.MultiplyAdd(minusHRe, Add(ref w, i + 1), hIm * Add(ref w, i));
        }

        // s = hᴴPh + variance.
        T fromRe = default, fromIm = default;
        for (nint i = 0; i < 2 * n; i += 2)
        {
            fromRe = T.MultiplyAdd(Add(ref h, i), Add(ref u, i), fromRe);
            fromIm = T.MultiplyAdd(Add(ref h, i + 1), Add(ref u, i + 1), fromIm);
        }
        var doubt = fromRe + fromIm;
        var reciprocal = T.All(1) / (doubt + variance);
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

        // With k = u/s: w ← w + k · error and P ← P − k uᴴ.
        for (nint i = 0; i < 2 * n; i += 2)
        {
            T uRe = Add(ref u, i), uIm = Add(ref u, i + 1), kRe = uRe * reciprocal, kIm = uIm * reciprocal, minusKRe = -kRe, minusKIm = -kIm;
            Add(ref w, i) = T.MultiplyAdd(minusKIm, errorIm, T.MultiplyAdd(kRe, errorRe, Add(ref w, i)));
            Add(ref w, i + 1) = T.MultiplyAdd(kIm, errorRe, T.MultiplyAdd(kRe, errorIm, Add(ref w, i + 1)));
            for (nint j = 0; j < i; j += 2, p = ref Add(ref p, 2))
            {
                T otherRe = Add(ref u, j), otherIm = Add(ref u, j + 1);
                p = T.MultiplyAdd(minusKIm, otherIm, T.MultiplyAdd(minusKRe, otherRe, p));
                Add(ref p, 1) = T.MultiplyAdd(kRe, otherIm, T.MultiplyAdd(minusKIm, otherRe, Add(ref p, 1)));
            }
            p = T.MultiplyAdd(minusKIm, uIm, T.MultiplyAdd(minusKRe, uRe, p));
            p = ref Add(ref p, 1);
        }
        return valid;
    }

    /// <summary>y = wᴴz.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Output(ref T w, nint n, ref T z, ref T y)
    {
        T reRe = default, imIm = default, reIm = default, imRe = default;
        for (nint i = 0; i < 2 * n; i += 2)
        {
            reRe = T.MultiplyAdd(Add(ref w, i), Add(ref z, i), reRe);
            imIm = T.MultiplyAdd(Add(ref w, i + 1), Add(ref z, i + 1), imIm);
            reIm = T.MultiplyAdd(Add(ref w, i), Add(ref z, i + 1), reIm);
            imRe = T.MultiplyAdd(Add(ref w, i + 1), Add(ref z, i), imRe);
        }
        y = reRe + imIm;
        Add(ref y, 1) = reIm - imRe;
    }
}
