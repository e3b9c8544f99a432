using System.Globalization;
using System.Runtime.CompilerServices;
using Kbf.Research.Signals;

namespace Kbf.Research.Files;

/// <summary>Some channels of a recording, counted from 1, in a given order and each less an offset.</summary>
internal sealed class ChannelSelection(IAudioSource source, IReadOnlyList<int> channels, double[]? offsets = null) : IAudioSource
{
    private readonly int[] indices = [.. channels.Select(channel => channel - 1)];
    private readonly double[] offsets = offsets ?? new double[channels.Count];
    private readonly double[] block = new double[Math.Max(1, 2048 / source.ChannelCount) * source.ChannelCount];

    public int RateHz => source.RateHz;

    public int ChannelCount => indices.Length;

    public long FrameCount => source.FrameCount;

    /// <summary>Reads a list such as "13-20" or "1,3,8-5"; none means every channel.</summary>
    public static int[] Parse(string? list, int available)
    {
        if (list is null)
            return [.. Enumerable.Range(1, available)];
        var channels = new List<int>();
        foreach (var item in list.Split(','))
        {
            var ends = item.Split('-', '–', ':').Select(Number).ToArray();
            Require.That(ends.Length <= 2, $"--channels {list}: write numbers and ranges, such as 1,3,13-20.");
            var step = ends[^1] < ends[0] ? -1 : 1;
            for (var channel = ends[0]; channel != ends[^1] + step; channel += step)
            {
                Require.That(!channels.Contains(channel), $"--channels {list} names channel {channel} twice.");
                channels.Add(channel);
            }
        }
        return [.. channels];

        int Number(string text)
        {
            Require.That(int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var number),
                $"--channels {list}: write numbers and ranges, such as 1,3,13-20.");
            Require.That(number >= 1 && number <= available,
                $"--channels {list}: there is no channel {number}; they count from 1 to {available}.");
            return number;
        }
    }

    /// <summary>Copies the first channel of one interleaved block into that of another, less an offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CopyChannel(ReadOnlySpan<double> from, int fromWidth, Span<double> to, int toWidth, int frames, double offset = 0)
    {
        for (var i = 0; i < frames; i++)
            to[i * toWidth] = from[i * fromWidth] - offset;
    }

    public int Read(Span<double> interleaved)
    {
        var (wanted, width, done) = (interleaved.Length / ChannelCount, source.ChannelCount, 0);
        while (done < wanted && source.Read(block.AsSpan(0, Math.Min(wanted - done, block.Length / width) * width)) is > 0 and var frames)
        {
            for (var m = 0; m < indices.Length; m++)
                CopyChannel(block.AsSpan(indices[m]), width, interleaved[(done * ChannelCount + m)..], ChannelCount, frames, offsets[m]);
            done += frames;
        }
        return done;
    }

    public void Rewind() => source.Rewind();

    public void Dispose() => source.Dispose();
}
