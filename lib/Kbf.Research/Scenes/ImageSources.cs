using Kbf.Research.Arrays;
using Kbf.Research.Signals;
using MathNet.Numerics;

namespace Kbf.Research.Scenes;

/// <summary>Sums a room's image sources into impulse responses, reusing its buffers.</summary>
internal sealed class ImageSources
{
    /// <summary>The samples before time 0 with which a response starts: half the fractional-delay filter.</summary>
    public const int Lead = 32;

    // Echoes fall on a grid this much finer than the samples, so the delay filter runs once per cell and not once per echo.
    private const int Phases = 16;
    private static readonly double[][] DelayFilters = [.. Enumerable.Range(0, Phases).Select(phase => DelayFilter((double)phase / Phases))];

    private readonly Room room;
    private readonly int rateHz;
    private readonly double reflection;
    private readonly double reachMetres;
    private readonly double[] grid;
    private readonly double[] response;

    public ImageSources(Room room, int rateHz)
    {
        (this.room, this.rateHz, reflection) = (room, rateHz, room.Reflection);
        reachMetres = room.Size.Length + room.PossibleT60() * room.SpeedMetresPerSecond;
        var samples = (int)(reachMetres * SamplesPerMetre) + 2;
        grid = new double[samples * Phases];
        response = new double[samples + 2 * Lead];
    }

    public int Length => response.Length;

    private double SamplesPerMetre => rateHz / room.SpeedMetresPerSecond;

    /// <summary>The response from <see cref="Lead"/> samples before time 0, valid until the next call.</summary>
    public double[] Response(Point3 source, Point3 microphone)
    {
        Array.Clear(response);
        if (reflection > 0)
            AddEchoes(source, microphone);
        var distance = (source - microphone).Length;
        var delay = distance * SamplesPerMetre;
        RealSpans.AddScaled(response.AsSpan((int)delay), 1 / (4 * Math.PI * distance), DelayFilter(delay - (int)delay));
        return response;
    }

    // A Hann-windowed sinc that delays by Lead + fraction samples.
    private static double[] DelayFilter(double fraction) => [.. Enumerable.Range(-Lead, 2 * Lead + 1).Select(n => n - fraction)
        .Select(t => Math.Abs(t) < Lead ? Trig.Sinc(t) * (0.5 + 0.5 * double.CosPi(t / Lead)) : 0)];

    private void AddEchoes(Point3 source, Point3 microphone)
    {
        Array.Clear(grid);
        var alongX = Mirrored(source.X, microphone.X, room.Size.X);
        var alongY = Mirrored(source.Y, microphone.Y, room.Size.Y);
        var alongZ = Mirrored(source.Z, microphone.Z, room.Size.Z);
        var (limit, cellsPerMetre, cells) = (reachMetres * reachMetres, Phases * SamplesPerMetre, grid);
        foreach (var x in alongX)
        {
            foreach (var y in alongY)
            {
                var (flat, flatGain, flatOrder) = (x.Square + y.Square, x.Gain * y.Gain / (4 * Math.PI), x.Order + y.Order);
                foreach (var z in alongZ)
                {
                    if (flat + z.Square > limit)
                        break;
                    if (flatOrder + z.Order == 0)
                        continue;
                    var distance = Math.Sqrt(flat + z.Square);
                    var (gain, position) = (flatGain * z.Gain / distance, distance * cellsPerMetre);
                    var cell = double.ConvertToIntegerNative<int>(position);
                    var later = gain * (position - cell);
                    cells[cell] += gain - later;
                    cells[cell + 1] += later;
                }
            }
        }
        for (var cell = 0; cell < cells.Length; cell++)
        {
            if (cells[cell] != 0)
                RealSpans.AddScaled(response.AsSpan(cell / Phases), cells[cell], DelayFilters[cell % Phases]);
        }
        if (room.HighPass)
            RemoveRumble();
    }

    // The source's images along one axis, nearest first: squared offset from the microphone, gain, and number of reflections.
    private (double Square, double Gain, int Order)[] Mirrored(double source, double microphone, double side)
    {
        var most = (int)(reachMetres / side) + 1;
        return [.. from order in Enumerable.Range(-most, 2 * most + 1)
                   let offset = order * side + (order % 2 == 0 ? source : side - source) - microphone
                   orderby offset * offset
                   select (offset * offset, Math.Pow(reflection, Math.Abs(order)), Math.Abs(order))];
    }

    // Allen and Berkley's second-order high-pass at 100 Hz.
    private void RemoveRumble()
    {
        var corner = 2 * Math.PI * 100 / rateHz;
        var radius = Math.Exp(-corner);
        var (feedback, last, beforeLast) = (2 * radius * Math.Cos(corner), 0.0, 0.0);
        foreach (ref var sample in response.AsSpan())
        {
            var state = sample + feedback * last - radius * radius * beforeLast;
            sample = state - (1 + radius) * last + radius * beforeLast;
            (last, beforeLast) = (state, last);
        }
    }
}
