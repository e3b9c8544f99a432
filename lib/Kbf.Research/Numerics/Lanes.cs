using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Kbf.Research.Numerics;

/// <summary>
/// One real number from each of several independent filters. Kernels are written once against this, and compiled for each width.
/// .NET has no public interface over its vector types, hence the four adapters.
/// </summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>False if any lane is zero, negative or NaN.</summary>
    bool AllPositive { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T All(double value);

    /// <summary>a · b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>c − a · b, fused where the processor can.</summary>
    static abstract T SubtractProduct(T a, T b, T c);

    /// <summary>The value in the lanes where the test is above zero, and zero in the others.</summary>
    static abstract T WherePositive(T test, T value);
}

internal readonly struct OneLane(double value) : ILanes<OneLane>
{
    private readonly double value = value;

    public bool AllPositive => value > 0;

    public static OneLane operator +(OneLane a, OneLane b) => new(a.value + b.value);

    public static OneLane operator -(OneLane a, OneLane b) => new(a.value - b.value);

    public static OneLane operator *(OneLane a, OneLane b) => new(a.value * b.value);

    public static OneLane operator /(OneLane a, OneLane b) => new(a.value / b.value);

    public static OneLane All(double value) => new(value);

    public static OneLane MultiplyAdd(OneLane a, OneLane b, OneLane c) => new(double.MultiplyAddEstimate(a.value, b.value, c.value));

    public static OneLane SubtractProduct(OneLane a, OneLane b, OneLane c) => new(double.MultiplyAddEstimate(-a.value, b.value, c.value));

    public static OneLane WherePositive(OneLane test, OneLane value) => test.AllPositive ? value : default;
}

internal readonly struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    private readonly Vector128<double> value = value;

    public bool AllPositive => Vector128.GreaterThanAll(value, Vector128<double>.Zero);

    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.value + b.value);

    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.value - b.value);

    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a.value * b.value);

    public static Lanes128 operator /(Lanes128 a, Lanes128 b) => new(a.value / b.value);

    public static Lanes128 All(double value) => new(Vector128.Create(value));

    public static Lanes128 MultiplyAdd(Lanes128 a, Lanes128 b, Lanes128 c) =>
        new(Vector128.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 SubtractProduct(Lanes128 a, Lanes128 b, Lanes128 c) => new(Fma.IsSupported
        ? Fma.MultiplyAddNegated(a.value, b.value, c.value)
        : Vector128.MultiplyAddEstimate(-a.value, b.value, c.value));

    public static Lanes128 WherePositive(Lanes128 test, Lanes128 value) =>
        new(Vector128.GreaterThan(test.value, Vector128<double>.Zero) & value.value);
}

internal readonly struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    private readonly Vector256<double> value = value;

    public bool AllPositive => Vector256.GreaterThanAll(value, Vector256<double>.Zero);

    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.value + b.value);

    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.value - b.value);

    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.value * b.value);

    public static Lanes256 operator /(Lanes256 a, Lanes256 b) => new(a.value / b.value);

    public static Lanes256 All(double value) => new(Vector256.Create(value));

    public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 SubtractProduct(Lanes256 a, Lanes256 b, Lanes256 c) => new(Fma.IsSupported
        ? Fma.MultiplyAddNegated(a.value, b.value, c.value)
        : Vector256.MultiplyAddEstimate(-a.value, b.value, c.value));

    public static Lanes256 WherePositive(Lanes256 test, Lanes256 value) =>
        new(Vector256.GreaterThan(test.value, Vector256<double>.Zero) & value.value);
}

internal readonly struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    private readonly Vector512<double> value = value;

    public bool AllPositive => Vector512.GreaterThanAll(value, Vector512<double>.Zero);

    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.value + b.value);

    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.value - b.value);

    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.value * b.value);

    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.value / b.value);

    public static Lanes512 All(double value) => new(Vector512.Create(value));

    public static Lanes512 MultiplyAdd(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 SubtractProduct(Lanes512 a, Lanes512 b, Lanes512 c) => new(Avx512F.IsSupported
        ? Avx512F.FusedMultiplyAddNegated(a.value, b.value, c.value)
        : Vector512.MultiplyAddEstimate(-a.value, b.value, c.value));

    public static Lanes512 WherePositive(Lanes512 test, Lanes512 value) =>
        new(Vector512.GreaterThan(test.value, Vector512<double>.Zero) & value.value);
}
